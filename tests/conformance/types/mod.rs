//! Derived types in all three formats, with their exact text.

mod adjacent;
mod any_marker;
mod borrowed;
mod exceptions;
mod markers;
mod scalars;
mod serde_buffer;
mod table;
mod time_types;
