//! The values that the benchmark writes and reads.
//!
//! Structs declare their fields in a natural order rather than a sorted one, and own their strings, as users' do.

pub mod everyday;
mod items;
pub mod other;
pub mod real;
pub mod rich;

pub use items::Items;
