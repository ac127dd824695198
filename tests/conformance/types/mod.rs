//! Derived types in all three formats, with their exact text.

mod adjacent;
mod borrowed;
mod buffer;
mod exceptions;
mod instants;
mod marked;
mod markers;
mod scalars;
mod table;
