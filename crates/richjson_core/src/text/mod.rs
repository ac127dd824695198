//! The spellings of scalars, in both directions.

mod base;
pub mod cid;
mod float;
mod number;
pub mod timestamp;

pub use base::Base;
pub use float::{WholeFloat, require_float_spelling, with_float_text, write_finite_float};
pub use number::{Number, NumberFault, narrow_float, parse_integer, scan_float, scan_number, write_i64, write_u64};
