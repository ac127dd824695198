//! Converts scalar values to and from text: numbers, binary data, CIDs and timestamps.
//!
//! The serializers and deserializers of DAG-JSON, MemoDB JSON and TJSON call this module. It handles only the text of
//! one value. The caller handles the syntax around that text, such as the quotes or the `{"/":…}` around a CID, and
//! adds the position to any error.

mod base;
mod base58;
pub mod cid;
mod decimal;
mod digits;
mod float;
mod number;
mod pointer;
pub mod timestamp;

pub use base::Base;
pub(crate) use decimal::Decimal;
pub(crate) use digits::{classify_digits, parse_digit_run, parse_first_digits};
pub use digits::{write_i64, write_u64};
pub use float::{WholeFloat, require_canonical_float, with_float_text, write_finite_float, write_float};
pub use number::{Number, NumberError, SmallNumber, narrow_float, parse_integer, scan_float, scan_number};
pub use pointer::parse_index;
pub(crate) use pointer::pointer_steps;

/// Appends `true` or `false` to `out`.
#[inline]
pub fn write_bool(boolean: bool, out: &mut crate::kernel::Buffer) {
    // Pad `true` and `false` to eight bytes, so that one store instruction can copy either of them without a branch.
    // Only the first `len` bytes are kept.
    let (text, len) = if boolean { (b"true    ", 4) } else { (b"false   ", 5) };
    out.extend_from_block(*text, len);
}
