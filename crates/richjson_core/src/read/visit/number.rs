//! Passes a number to the visitor of a Rust type.
//!
//! The methods of `ValueDeserializer` in this file read the number from JSON text. The free functions accept a `Number`
//! that is already parsed, so map keys and `from_value` can share them. The rules are the same for all: a float is
//! never read as an integer, and a number that is too large for the type is an error.

use serde::de::{Error as _, Expected, Unexpected, Visitor};

use crate::error::{Cause, Error, ErrorExt, ErrorKind, Result};
use crate::read::walk::{Rules, ValueDeserializer, ValueKind};
use crate::text::{Number, SmallNumber};

const I128_MAX: u128 = i128::MAX.cast_unsigned();

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Implements the `deserialize_*` methods for the integer types of up to 64 bits.
    #[inline]
    pub(super) fn visit_integer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let integer = match self.rules.number_fast_path(&mut self.context.lexer) {
            Some(SmallNumber::Unsigned(integer)) => Integer64::Unsigned(integer),
            Some(SmallNumber::Signed(integer)) => Integer64::Signed(integer),
            other => self.integer_slow_path(other, &visitor)?,
        };
        integer.visit(visitor)
    }

    /// Reads an integer when `number_fast_path` has not returned one. If it returned a float, `float` holds it, and the
    /// result is an error. If it read nothing, `float` is `None`, and the number is read here.
    #[cold]
    #[inline(never)]
    fn integer_slow_path(self, float: Option<SmallNumber>, expected: &dyn Expected) -> Result<Integer64> {
        let number = match float {
            Some(float) => float.into(),
            None => self.read_number_for_integer(expected)?,
        };
        Integer64::from_number(number, expected)
    }

    /// Reads a number for a Rust integer type.
    ///
    /// The error for an integer that exceeds 128 bits normally gets the hint to read it as a float. That cannot help an
    /// integer type, so this sets the error's cause to `Other`, which suppresses the hint.
    pub(super) fn read_number_for_integer(self, expected: &dyn Expected) -> Result<Number> {
        self.read_number(expected).map_err(|error| error.with_cause(Cause::Other))
    }

    #[inline]
    pub(super) fn read_f64(self, expected: &dyn Expected) -> Result<f64> {
        match self.rules.number_fast_path(&mut self.context.lexer) {
            Some(number) => Ok(number.to_float()),
            None => self.read_number(expected).map(Number::to_float),
        }
    }

    pub(super) fn read_f32(self, expected: &dyn Expected) -> Result<f32> {
        let start = self.context.lexer.position();
        let number = self.context.value(self.rules).read_number(expected)?;

        // Parse the digits again, directly as an `f32`, if casting the `f64` might give the wrong result. The cast
        // rounds a second time, which matters only at or next to the midpoint between two `f32`s. In that case the
        // `f64`s just below and just above `float` are cast to different `f32`s.
        if let Number::Float(float) = number
            && float.is_finite()
            && float.next_down() as f32 != float.next_up() as f32
        {
            let lexer = &mut self.context.lexer;
            let end = lexer.position();
            lexer.seek(start);
            let rounded_once = self.rules.narrow_float(lexer);
            lexer.seek(end);
            if let Some(float) = rounded_once.filter(|float| float.is_finite()) {
                return Ok(float);
            }
        }
        to_f32(number, expected)
    }

    /// Reads the value if it is a number, and otherwise returns the error "expected X, found Y".
    #[inline(never)]
    fn read_number(self, expected: &dyn Expected) -> Result<Number> {
        match self.kind() {
            Some(ValueKind::Number) => self.number(),
            _ => Err(self.mismatch(expected)),
        }
    }
}

/// Passes `number` to a visitor that called `deserialize_any`, and returns the visitor's result.
#[inline]
pub fn visit_number<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    match number {
        Number::Unsigned(integer) => visitor.visit_u64(integer),
        Number::Signed(integer) => visitor.visit_i64(integer),
        Number::Float(float) => visitor.visit_f64(float),
        // Prefer `i128` to `u128`, because the visitor of `ipld_core::ipld::Ipld` accepts only `i128`.
        Number::WideUnsigned(integer @ ..=I128_MAX) => {
            visitor.visit_i128(integer.cast_signed()).map_err(add_128_bit_hint)
        }
        Number::WideUnsigned(integer) => visitor.visit_u128(integer).map_err(add_128_bit_hint),
        Number::WideSigned(integer) => visitor.visit_i128(integer).map_err(add_128_bit_hint),
    }
}

#[cold]
fn add_128_bit_hint(mut error: Error) -> Error {
    error.add_hint("an integer past 64 bits fits few types, and cannot pass `flatten` or a tagged or untagged enum");
    error.with_cause(Cause::WideInteger)
}

/// Passes `number` to a visitor that asked for an integer of up to 64 bits.
#[inline]
pub(crate) fn visit_integer<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    Integer64::from_number(number, &visitor)?.visit(visitor)
}

/// An integer that fits in a `u64` or an `i64`.
enum Integer64 {
    Unsigned(u64),
    Signed(i64),
}

impl Integer64 {
    #[inline]
    fn from_number(number: Number, expected: &dyn Expected) -> Result<Self> {
        match number {
            Number::Unsigned(integer) => Ok(Self::Unsigned(integer)),
            Number::Signed(integer) => Ok(Self::Signed(integer)),
            Number::WideUnsigned(integer) => Err(Error::out_of_range(&integer, expected)),
            Number::WideSigned(integer) => Err(Error::out_of_range(&integer, expected)),
            Number::Float(float) => Err(Error::invalid_type(Unexpected::Float(float), expected)),
        }
    }

    /// Calls `visit_i64` for a negative integer and `visit_u64` for any other, as `serde_json` does.
    #[inline]
    fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Signed(integer @ ..0) => visitor.visit_i64(integer),
            Self::Signed(integer) => visitor.visit_u64(integer.cast_unsigned()),
            Self::Unsigned(integer) => visitor.visit_u64(integer),
        }
    }
}

/// Passes `number` to a visitor that asked for an `i128`. Every integer in that range goes to `visit_i128`, since the
/// visitor may implement no other method.
pub(crate) fn visit_i128<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    match number {
        Number::Unsigned(integer) => visitor.visit_i128(integer.into()),
        Number::Signed(integer) => visitor.visit_i128(integer.into()),
        Number::WideSigned(integer) => visitor.visit_i128(integer),
        Number::WideUnsigned(integer @ ..=I128_MAX) => visitor.visit_i128(integer.cast_signed()),
        other => visit_outside_128_bit_type(other, visitor),
    }
}

/// Passes `number` to a visitor that asked for a `u128`. Every integer in that range goes to `visit_u128`, since the
/// visitor may implement no other method.
pub(crate) fn visit_u128<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    match number {
        Number::Unsigned(integer) => visitor.visit_u128(integer.into()),
        Number::Signed(integer @ 0..) => visitor.visit_u128(integer.cast_unsigned().into()),
        Number::WideUnsigned(integer) => visitor.visit_u128(integer),
        other => visit_outside_128_bit_type(other, visitor),
    }
}

/// Handles a `number` that does not fit the 128-bit type that the visitor asked for, such as a negative number for a
/// `u128`. The visitor is still called, because a hand-written one may accept the number.
fn visit_outside_128_bit_type<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    let (out_of_range, result) = match number {
        Number::WideUnsigned(integer) => (Error::out_of_range(&integer, &visitor), visitor.visit_u128(integer)),
        Number::WideSigned(integer) => (Error::out_of_range(&integer, &visitor), visitor.visit_i128(integer)),
        other => return visit_integer(other, visitor),
    };
    // Replace a "wrong type" error with the more precise "out of range". Serde's own visitors report the former for a
    // 128-bit integer that does not fit.
    result.map_err(|error: Error| if error.kind() == ErrorKind::Mismatch { out_of_range } else { error })
}

/// Passes the `f64` that is nearest to `number` to `visitor`.
pub(crate) fn visit_f64<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    visitor.visit_f64(number.to_float())
}

/// Passes the `f32` that is nearest to `number` to `visitor`. Fails if a finite number is too large for an `f32`.
pub(crate) fn visit_f32<'de, V: Visitor<'de>>(number: Number, visitor: V) -> Result<V::Value> {
    let float = to_f32(number, &visitor)?;
    visitor.visit_f32(float)
}

#[inline]
fn to_f32(number: Number, expected: &dyn Expected) -> Result<f32> {
    // Integers are converted directly, because going through an `f64` would round twice.
    let rounded = match number {
        Number::Float(float) => float as f32,
        Number::Unsigned(integer) => integer as f32,
        Number::Signed(integer) => integer as f32,
        Number::WideUnsigned(integer) => integer as f32,
        Number::WideSigned(integer) => integer as f32,
    };
    // Fail if a finite number has overflowed to an infinity. A NaN or an infinity that was in the input, which MemoDB
    // JSON allows, is accepted.
    match number {
        _ if rounded.is_finite() => Ok(rounded),
        Number::Float(float) if float.is_finite() => Err(Error::out_of_range(&format_args!("{float:e}"), expected)),
        Number::WideUnsigned(integer) => Err(Error::out_of_range(&integer, expected)),
        _ => Ok(rounded),
    }
}
