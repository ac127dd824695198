//! The spellings of scalars, in both directions.

mod base;
mod base32;
mod base58;
pub mod cid;
mod digits;
mod float;
mod fraction;
mod layout;
mod number;
pub mod timestamp;

pub use base::Base;
pub use digits::{write_i64, write_u64};
pub use float::{WholeFloat, require_float_spelling, with_float_text, write_finite_float, write_float};
pub use number::{Number, NumberFault, narrow_float, parse_integer, scan_float, scan_number};
