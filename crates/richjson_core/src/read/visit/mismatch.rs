//! Says why a value does not fit the type that was asked for.

use serde::de::{Error as _, Expected, Unexpected};

use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::read::walk::{Kind, Rules, ValueDeserializer};

/// The hint for a type that calls `deserialize_bytes` or `deserialize_byte_buf` and finds another kind of value. Its
/// visitor may say that it expects a string, and "expected a string, found the string" would explain nothing.
pub(crate) const ASKED_FOR_BYTES: &str = "the type asked for bytes";

impl<R: Rules> ValueDeserializer<'_, '_, R> {
    /// Moves past the value, and says that it is not what was `expected`, unless it is not even valid.
    #[cold]
    #[inline(never)]
    pub fn mismatch(self, expected: &dyn Expected) -> Error {
        let start = self.context.lexer.position();
        let mut error = self.describe(expected).unwrap_or_else(|invalid| invalid);
        error.locate(start);
        error
    }

    fn describe(mut self, expected: &dyn Expected) -> Result<Error> {
        let found = match self.valid_kind()? {
            Kind::Bool => Unexpected::Bool(self.context.lexer.boolean()?),
            Kind::Number => self.number()?.unexpected(),
            Kind::String => return Ok(Error::invalid_type(Unexpected::Str(&self.context.lexer.string()?), expected)),
            kind => self.skip().map(|()| match kind {
                Kind::Timestamp => Unexpected::Other("a timestamp"),
                Kind::Bytes => Unexpected::Bytes(&[]),
                Kind::Link => Unexpected::NewtypeStruct,
                Kind::List => Unexpected::Seq,
                Kind::Set => Unexpected::Other("a set"),
                Kind::Map => Unexpected::Map,
                _ => Unexpected::Unit,
            })?,
        };
        Ok(Error::invalid_type(found, expected))
    }

    #[cold]
    pub(super) fn not_bytes(self, expected: &dyn Expected) -> Error {
        let mut error = self.mismatch(expected);
        if error.kind() == ErrorKind::Mismatch {
            error.advise(ASKED_FOR_BYTES);
        }
        error
    }

    #[cold]
    pub(super) fn not_a_list(self, expected: &dyn Expected) -> Error {
        match self.kind() {
            Some(Kind::Bytes) => self.skip().err().unwrap_or_else(|| Error::bytes_for_list(expected)),
            _ => self.mismatch(expected),
        }
    }
}
