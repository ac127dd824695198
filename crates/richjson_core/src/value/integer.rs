//! An integer of any Rust type.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use serde::{Serialize, Serializer};

use crate::text::Number;

/// An integer from `i128::MIN` to `u128::MAX`, which compares by value.
///
/// It also remembers whether it came from an unsigned Rust type or TJSON's `u`, and then goes to TJSON as `u`.
/// Any other goes as `i` where it fits.
///
/// ```
/// use richjson_core::Integer;
///
/// assert_eq!(Integer::from(7u8), Integer::from(7i64));
/// assert!(Integer::from(-1) < Integer::from(u128::MAX));
/// assert_eq!(Integer::from(-1).as_u64(), None);
/// ```
#[derive(Clone, Copy)]
pub struct Integer {
    /// The high and low halves of the two's complement; a `u128` would make `Value` larger by its alignment.
    bits: [u64; 2],
    sign: Sign,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Negative,
    /// Not negative, though its type could be.
    Signed,
    Unsigned,
}

impl Integer {
    fn new(bits: u128, sign: Sign) -> Self {
        Self { bits: [(bits >> 64) as u64, bits as u64], sign }
    }

    /// From a format that has only one type of integer.
    pub(super) fn untyped(integer: u128) -> Self {
        Self::new(integer, Sign::Signed)
    }

    fn bits(self) -> u128 {
        u128::from(self.bits[0]) << 64 | u128::from(self.bits[1])
    }

    /// The integer as an `i64`, if it fits.
    #[must_use]
    pub fn as_i64(self) -> Option<i64> {
        self.as_i128()?.try_into().ok()
    }

    /// The integer as a `u64`, if it fits.
    #[must_use]
    pub fn as_u64(self) -> Option<u64> {
        self.as_u128()?.try_into().ok()
    }

    /// The integer as an `i128`, if it fits.
    #[must_use]
    pub fn as_i128(self) -> Option<i128> {
        if self.sign == Sign::Negative { Some(self.bits() as i128) } else { self.bits().try_into().ok() }
    }

    /// The integer as a `u128`, if it is not negative.
    #[must_use]
    pub fn as_u128(self) -> Option<u128> {
        (self.sign != Sign::Negative).then(|| self.bits())
    }

    pub(super) fn nearest_f64(self) -> f64 {
        self.as_u128().map_or(self.bits() as i128 as f64, |integer| integer as f64)
    }

    pub(super) fn is_unsigned_type(self) -> bool {
        self.sign == Sign::Unsigned
    }

    #[inline]
    pub(super) fn to_number(self) -> Number {
        match (self.sign, self.bits[0], self.bits[1].cast_signed()) {
            (Sign::Signed, 0, signed @ 0..) | (Sign::Negative, u64::MAX, signed @ ..0) => Number::Signed(signed),
            (Sign::Negative, ..) => Number::WideSigned(self.bits() as i128),
            (_, 0, low) => Number::Unsigned(low.cast_unsigned()),
            _ => Number::WideUnsigned(self.bits()),
        }
    }

    #[inline]
    pub(super) fn write<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_number() {
            Number::Signed(integer) => integer.serialize(serializer),
            Number::Unsigned(integer) => integer.serialize(serializer),
            _ => match self.as_i128() {
                Some(integer) => integer.serialize(serializer),
                None => self.bits().serialize(serializer),
            },
        }
    }

    /// Orders as the value does.
    fn key(self) -> (bool, [u64; 2]) {
        (self.sign != Sign::Negative, self.bits)
    }
}

macro_rules! from_primitives {
    (signed: $($signed:ty)*; unsigned: $($unsigned:ty)*) => {
        $(impl From<$signed> for Integer {
            fn from(integer: $signed) -> Self {
                Self::new(integer as i128 as u128, if integer < 0 { Sign::Negative } else { Sign::Signed })
            }
        })*
        $(impl From<$unsigned> for Integer {
            fn from(integer: $unsigned) -> Self {
                Self::new(integer as u128, Sign::Unsigned)
            }
        })*
    };
}

from_primitives!(signed: i8 i16 i32 i64 i128 isize; unsigned: u8 u16 u32 u64 u128 usize);

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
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
        self.key().cmp(&other.key())
    }
}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_u128() {
            Some(integer) => integer.fmt(f),
            None => (self.bits() as i128).fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
