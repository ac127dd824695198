//! Derived types in all three formats, with their exact text.

mod borrowed;
mod buffer;
mod marked;
mod markers;
mod scalars;
mod table;
