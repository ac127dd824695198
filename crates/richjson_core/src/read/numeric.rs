//! Reads the next value as a number of the type that was asked for.

use serde::de::Expected;

use super::number::{Integer, to_f32};
use super::{Kind, Rules, ValueReader};
use crate::error::Result;
use crate::text::{Narrow, Number};

impl<R: Rules> ValueReader<'_, '_, R> {
    #[inline]
    pub(super) fn integer(self, expected: &dyn Expected) -> Result<Integer> {
        match self.rules.short_number(&mut self.context.reader) {
            Some(Narrow::Unsigned(integer)) => Ok(Integer::Unsigned(integer)),
            Some(Narrow::Signed(integer)) => Ok(Integer::Signed(integer)),
            other => self.unusual_integer(other, expected),
        }
    }

    #[cold]
    #[inline(never)]
    fn unusual_integer(self, read: Option<Narrow>, expected: &dyn Expected) -> Result<Integer> {
        Integer::of(read.map_or_else(|| self.expect_number(expected), |float| Ok(float.into()))?, expected)
    }

    #[inline]
    pub(super) fn f64(self, expected: &dyn Expected) -> Result<f64> {
        match self.rules.short_number(&mut self.context.reader) {
            Some(Narrow::Float(bits)) => Ok(f64::from_bits(bits)),
            other => self.unusual_f64(other, expected),
        }
    }

    #[inline(never)]
    fn unusual_f64(self, read: Option<Narrow>, expected: &dyn Expected) -> Result<f64> {
        read.map_or_else(|| self.expect_number(expected).map(Number::to_float), |integer| Ok(integer.to_float()))
    }

    pub(super) fn f32(self, expected: &dyn Expected) -> Result<f32> {
        let Self { context, rules } = self;
        let start = context.reader.position;
        let float = match rules.short_number(&mut context.reader) {
            Some(Narrow::Float(bits)) => f64::from_bits(bits),
            Some(integer) => return to_f32(integer.into(), expected),
            None => match context.value(rules).expect_number(expected)? {
                Number::Float(float) => float,
                integer => return to_f32(integer, expected),
            },
        };
        // Rounding twice goes wrong only next to the point where two `f32`s meet; there the digits decide.
        if float.is_finite() && float.next_down() as f32 != float.next_up() as f32 {
            let end = context.reader.position;
            context.reader.seek(start);
            let narrow = rules.narrow_float(&mut context.reader);
            context.reader.seek(end);
            if let Some(narrow) = narrow.filter(|narrow| narrow.is_finite()) {
                return Ok(narrow);
            }
        }
        to_f32(Number::Float(float), expected)
    }

    #[inline(never)]
    pub(super) fn expect_number(self, expected: &dyn Expected) -> Result<Number> {
        match self.kind() {
            Some(Kind::Number) => self.rules.number(&mut self.context.reader),
            _ => Err(self.mismatch(expected)),
        }
    }
}
