//! What an error says: its kind, its path, its position and its message.

mod caught_panics;
mod error_type;
mod from_visitors;
mod reading;
mod saved_files;
mod writing;
