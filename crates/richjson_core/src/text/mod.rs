//! The spellings of scalars, in both directions.

mod base;
mod base32;
mod base58;
pub mod cid;
mod decimal;
mod digits;
mod float;
mod narrow;
mod number;
mod pointer;
mod shortest;
pub mod timestamp;

pub use base::Base;
pub use digits::{write_i64, write_u64};
pub use float::{WholeFloat, require_canonical_float, with_float_text, write_finite_float, write_float};
pub use narrow::SmallNumber;
pub use number::{Number, NumberError, narrow_float, parse_integer, scan_float, scan_number};
pub(crate) use pointer::pointer_steps;
pub use pointer::tuple_index;
pub(crate) use {
    decimal::Decimal,
    digits::{digit_run, digits_and_others, value_of_first},
};

/// Appends `true` or `false`.
#[inline]
pub fn write_bool(boolean: bool, out: &mut crate::kernel::Buffer) {
    let (text, len) = if boolean { (b"true    ", 4) } else { (b"false   ", 5) };
    out.extend_from_block(*text, len);
}
