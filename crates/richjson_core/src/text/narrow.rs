//! Numbers of 64 bits.

use super::Number;

/// A [`Number`] of 64 bits, which is passed in two registers.
#[derive(Clone, Copy)]
pub enum SmallNumber {
    /// An integer with no sign.
    Unsigned(u64),
    /// An integer with a sign.
    Signed(i64),
    /// The bits of a float.
    Float(u64),
}

impl SmallNumber {
    /// The integer, unless it is `-0` or too low.
    #[inline]
    pub(crate) fn integer(is_negative: bool, magnitude: u64) -> Option<Self> {
        match magnitude.cast_signed().wrapping_neg() {
            _ if !is_negative => Some(Self::Unsigned(magnitude)),
            negative @ ..0 => Some(Self::Signed(negative)),
            _ => None,
        }
    }

    /// Whether this is no float.
    #[inline]
    pub fn is_integer(self) -> bool {
        !matches!(self, Self::Float(_))
    }

    /// The nearest float.
    #[inline]
    pub fn to_float(self) -> f64 {
        match self {
            Self::Float(bits) => f64::from_bits(bits),
            Self::Unsigned(integer) => integer as f64,
            Self::Signed(integer) => integer as f64,
        }
    }
}

impl From<SmallNumber> for Number {
    #[inline]
    fn from(narrow: SmallNumber) -> Self {
        match narrow {
            SmallNumber::Unsigned(integer) => Self::Unsigned(integer),
            SmallNumber::Signed(integer) => Self::Signed(integer),
            SmallNumber::Float(bits) => Self::Float(f64::from_bits(bits)),
        }
    }
}
