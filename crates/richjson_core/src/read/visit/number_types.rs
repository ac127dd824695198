//! Offers a number to the visitor of a Rust type, changing nothing silently.

use serde::de::{Error as _, Expected, Unexpected, Visitor};

use crate::error::{Cause, Error, ErrorExt, ErrorKind, Result};
use crate::read::walk::{Kind, Rules, ValueDeserializer};
use crate::text::{Number, SmallNumber};

const I128_MAX: u128 = i128::MAX.cast_unsigned();

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    #[inline]
    pub(super) fn visit_integer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.rules.short_number(&mut self.context.lexer) {
            Some(SmallNumber::Unsigned(integer)) => Integer::Unsigned(integer),
            Some(SmallNumber::Signed(integer)) => Integer::Signed(integer),
            other => self.unusual_integer(other, &visitor)?,
        }
        .visit(visitor)
    }

    #[cold]
    #[inline(never)]
    fn unusual_integer(self, read: Option<SmallNumber>, expected: &dyn Expected) -> Result<Integer> {
        Integer::of(read.map_or_else(|| self.integer_of_any_width(expected), |float| Ok(float.into()))?, expected)
    }

    /// Reads a number for an integer type, which no advice about floats can help.
    pub(super) fn integer_of_any_width(self, expected: &dyn Expected) -> Result<Number> {
        self.expect_number(expected).map_err(|error| error.because(Cause::Other))
    }

    #[inline]
    pub(super) fn f64(self, expected: &dyn Expected) -> Result<f64> {
        match self.rules.short_number(&mut self.context.lexer) {
            Some(short) => Ok(short.to_float()),
            None => self.expect_number(expected).map(Number::to_float),
        }
    }

    pub(super) fn f32(self, expected: &dyn Expected) -> Result<f32> {
        let Self { context, rules } = self;
        let start = context.lexer.position();
        let number = match rules.short_number(&mut context.lexer) {
            Some(short) => short.into(),
            None => context.value(rules).expect_number(expected)?,
        };
        // Rounding twice goes wrong only next to the point where two `f32`s meet; there the digits decide.
        if let Number::Float(float) = number
            && float.is_finite()
            && float.next_down() as f32 != float.next_up() as f32
        {
            let end = context.lexer.position();
            context.lexer.seek(start);
            let narrow = rules.narrow_float(&mut context.lexer);
            context.lexer.seek(end);
            if let Some(narrow) = narrow.filter(|narrow| narrow.is_finite()) {
                return Ok(narrow);
            }
        }
        to_f32(number, expected)
    }

    #[inline(never)]
    fn expect_number(self, expected: &dyn Expected) -> Result<Number> {
        match self.kind() {
            Some(Kind::Number) => self.number(),
            _ => Err(self.mismatch(expected)),
        }
    }
}

/// Offers `number` to a visitor that takes any.
#[inline]
pub fn visit_number<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    match number {
        Number::Unsigned(integer) => visitor.visit_u64(integer),
        Number::Signed(integer) => visitor.visit_i64(integer),
        Number::Float(float) => visitor.visit_f64(float),
        // `Ipld` knows `i128` only.
        Number::WideUnsigned(integer @ ..=I128_MAX) => visitor.visit_i128(integer.cast_signed()).map_err(too_wide),
        Number::WideUnsigned(integer) => visitor.visit_u128(integer).map_err(too_wide),
        Number::WideSigned(integer) => visitor.visit_i128(integer).map_err(too_wide),
    }
}

#[cold]
fn too_wide(mut refusal: Error) -> Error {
    refusal.advise("an integer past 64 bits fits few types, and cannot pass `flatten` or a tagged or untagged enum");
    refusal.because(Cause::WideInteger)
}

/// For an integer of up to 64 bits.
#[inline]
pub(crate) fn visit_integer<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    Integer::of(number, &visitor)?.visit(visitor)
}

/// An integer of up to 64 bits.
pub(super) enum Integer {
    Unsigned(u64),
    Signed(i64),
}

impl Integer {
    #[inline]
    pub(super) fn of(number: Number, expected: &dyn Expected) -> Result<Self> {
        match number {
            Number::Unsigned(integer) => Ok(Self::Unsigned(integer)),
            Number::Signed(integer) => Ok(Self::Signed(integer)),
            Number::WideUnsigned(integer) => Err(Error::out_of_range(&integer, expected)),
            Number::WideSigned(integer) => Err(Error::out_of_range(&integer, expected)),
            Number::Float(float) => Err(Error::invalid_type(Unexpected::Float(float), expected)),
        }
    }

    /// As from `serde_json`, only a negative one comes as an `i64`.
    #[inline]
    pub(super) fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Signed(integer @ ..0) => visitor.visit_i64(integer),
            Self::Signed(integer) => visitor.visit_u64(integer.cast_unsigned()),
            Self::Unsigned(integer) => visitor.visit_u64(integer),
        }
    }
}

/// For an `i128`, whose visitor may know no other type.
pub(crate) fn visit_i128<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    match number {
        Number::Unsigned(integer) => visitor.visit_i128(integer.into()),
        Number::Signed(integer) => visitor.visit_i128(integer.into()),
        Number::WideSigned(integer) => visitor.visit_i128(integer),
        Number::WideUnsigned(integer) if integer.cast_signed() >= 0 => visitor.visit_i128(integer.cast_signed()),
        other => visit_misfit(other, visitor),
    }
}

/// For a `u128`, whose visitor may know no other type.
pub(crate) fn visit_u128<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    match number {
        Number::Unsigned(integer) => visitor.visit_u128(integer.into()),
        Number::Signed(integer @ 0..) => visitor.visit_u128(integer.cast_unsigned().into()),
        Number::WideUnsigned(integer) => visitor.visit_u128(integer),
        other => visit_misfit(other, visitor),
    }
}

/// For a number that is not of the 128-bit type that was asked for.
fn visit_misfit<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    let (out_of_range, result) = match number {
        Number::WideUnsigned(integer) => (Error::out_of_range(&integer, &visitor), visitor.visit_u128(integer)),
        Number::WideSigned(integer) => (Error::out_of_range(&integer, &visitor), visitor.visit_i128(integer)),
        narrow => return visit_integer(narrow, visitor),
    };
    // Serde reports a 128-bit integer of the wrong sign as a value of some other type.
    result.map_err(|error: Error| if error.kind() == ErrorKind::Mismatch { out_of_range } else { error })
}

/// For an `f64`.
pub(crate) fn visit_f64<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    visitor.visit_f64(number.to_float())
}

/// For an `f32`.
pub(crate) fn visit_f32<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    let float = to_f32(number, &visitor)?;
    visitor.visit_f32(float)
}

#[inline]
fn to_f32(number: Number, expected: &dyn Expected) -> Result<f32> {
    let narrow = match number {
        Number::Float(float) => float as f32,
        Number::Unsigned(integer) => integer as f32,
        Number::Signed(integer) => integer as f32,
        Number::WideUnsigned(integer) => integer as f32,
        Number::WideSigned(integer) => integer as f32,
    };
    match number {
        _ if narrow.is_finite() => Ok(narrow),
        Number::Float(float) if float.is_finite() => Err(Error::out_of_range(&format_args!("{float:e}"), expected)),
        Number::WideUnsigned(integer) => Err(Error::out_of_range(&integer, expected)),
        _ => Ok(narrow),
    }
}
