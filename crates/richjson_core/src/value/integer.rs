//! [`Integer`], the type inside `Value::Integer`, which holds a value of any Rust integer type.
//!
//! No primitive type covers the range from `i128::MIN` to `u128::MAX`, so an `Integer` stores 128 bits together with a
//! `Signedness` that says how to read them. For example, all bits set is -1 if `Negative`, and `u128::MAX` otherwise.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::text::Number;

/// An integer from `i128::MIN` to `u128::MAX`.
///
/// An `Integer` converts from any Rust integer type, and compares by its numeric value alone.
///
/// TJSON has separate type tags for signed integers (`i`) and unsigned integers (`u`). An `Integer` that came from an
/// unsigned Rust type, or from the tag `u`, is written with the tag `u`. Any other is written with the tag `i` if it
/// fits in an `i64`.
///
/// # Examples
///
/// Compare integers of different types, and convert one back:
///
/// ```
/// # use richjson_core::Integer;
/// assert_eq!(Integer::from(7u8), Integer::from(7i64));
/// assert!(Integer::from(-1) < Integer::from(u128::MAX));
/// assert_eq!(Integer::from(-1).as_u64(), None);
/// ```
#[derive(Clone, Copy)]
// Lower the alignment to 8, so that this struct takes 24 bytes. A `u128`'s usual alignment of 16 would pad it to 32.
#[repr(Rust, packed(8))]
pub struct Integer {
    /// The number, in two's complement if it is negative.
    bits: u128,
    signedness: Signedness,
}

#[derive(Clone, Copy, PartialEq)]
enum Signedness {
    /// The number is below zero.
    Negative,
    /// The number is zero or more, and came from a signed type or from a format that has only one integer type.
    NonNegative,
    /// The number came from an unsigned Rust type, or from a TJSON value that is tagged as an unsigned integer.
    Unsigned,
}

impl Integer {
    pub(super) fn signed(integer: i128) -> Self {
        let signedness = if integer < 0 { Signedness::Negative } else { Signedness::NonNegative };
        Self { bits: integer.cast_unsigned(), signedness }
    }

    pub(super) fn unsigned(bits: u128) -> Self {
        Self { bits, signedness: Signedness::Unsigned }
    }

    /// Creates a non-negative integer that was read from a format that does not distinguish signed from unsigned.
    pub(super) fn untyped(bits: u128) -> Self {
        Self { bits, signedness: Signedness::NonNegative }
    }

    /// Returns the integer as an `i64`, or `None` if it does not fit.
    #[must_use]
    pub fn as_i64(self) -> Option<i64> {
        self.as_i128()?.try_into().ok()
    }

    /// Returns the integer as a `u64`, or `None` if it does not fit.
    #[must_use]
    pub fn as_u64(self) -> Option<u64> {
        self.as_u128()?.try_into().ok()
    }

    /// Returns the integer as an `i128`, or `None` if it is greater than `i128::MAX`.
    #[must_use]
    pub fn as_i128(self) -> Option<i128> {
        if self.is_negative() { Some(self.bits.cast_signed()) } else { self.bits.try_into().ok() }
    }

    /// Returns the integer as a `u128`, or `None` if it is negative.
    #[must_use]
    pub fn as_u128(self) -> Option<u128> {
        if self.is_negative() { None } else { Some(self.bits) }
    }

    fn is_negative(self) -> bool {
        self.signedness == Signedness::Negative
    }

    /// Returns whether the integer came from an unsigned Rust type, or from a TJSON value that is tagged as unsigned.
    pub(super) fn is_unsigned_type(self) -> bool {
        self.signedness == Signedness::Unsigned
    }

    /// Converts the integer to a `Number`, using a 64-bit variant if it fits and a 128-bit (`Wide…`) variant otherwise.
    /// An integer that fits both `i64` and `u64` is `Unsigned` if it came from an unsigned type, and `Signed` if not.
    #[inline]
    pub(super) fn to_number(self) -> Number {
        if self.is_negative() {
            let wide = self.bits.cast_signed();
            return wide.try_into().map_or(Number::WideSigned(wide), Number::Signed);
        }
        match i64::try_from(self.bits) {
            Ok(signed) if !self.is_unsigned_type() => Number::Signed(signed),
            _ => self.bits.try_into().map_or(Number::WideUnsigned(self.bits), Number::Unsigned),
        }
    }

    /// Returns a key that sorts integers in numeric order. The `bool` is `false` for negative numbers, which puts them
    /// first. Among numbers of the same sign, the two's complement bits are already in numeric order.
    fn sort_key(self) -> (bool, u128) {
        (!self.is_negative(), self.bits)
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        self.sort_key() == other.sort_key()
    }
}

impl Eq for Integer {}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.sort_key().hash(state);
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_u128() {
            Some(non_negative) => non_negative.fmt(f),
            None => self.bits.cast_signed().fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
