//! Builds the error for a value that is not of the kind that the Rust type asked for.
//!
//! The value is first read to its end. That lets the message quote it, and it ensures that invalid text is reported as
//! invalid, whichever type it is read into.

use serde::de::{Error as _, Expected, Unexpected};

use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::read::walk::{Rules, ValueDeserializer, ValueKind};

/// A hint that is added to the error when a type calls `deserialize_bytes` or `deserialize_byte_buf` and the value is
/// not bytes. Some such types say that they expect "a string", so without the hint the message could be just "expected
/// a string, found the string …".
pub(crate) const ASKED_FOR_BYTES: &str = "the type asked for bytes";

impl<R: Rules> ValueDeserializer<'_, '_, R> {
    /// Consumes a value of the wrong type, and returns the error "expected X, found Y" for it. If the value's text is
    /// itself invalid, this returns that error instead.
    #[cold]
    #[inline(never)]
    pub fn mismatch(self, expected: &dyn Expected) -> Error {
        let start = self.context.lexer.position();
        let (Ok(mut error) | Err(mut error)) = self.try_mismatch(expected);
        error.set_offset_if_unset(start);
        error
    }

    /// Reads the value and builds the error "expected X, found Y" for it. That error is the intended result, so it is
    /// returned in `Ok`. `Err` is returned only if the value's text is itself invalid.
    fn try_mismatch(mut self, expected: &dyn Expected) -> Result<Error> {
        let string;
        let found = match self.valid_kind()? {
            ValueKind::Bool => Unexpected::Bool(self.context.lexer.boolean()?),
            ValueKind::Number => self.number()?.unexpected(),
            ValueKind::String => {
                string = self.context.lexer.string()?;
                Unexpected::Str(&string)
            }
            kind => {
                self.skip()?;
                match kind {
                    ValueKind::Timestamp => Unexpected::Other("a timestamp"),
                    ValueKind::Bytes => Unexpected::Bytes(&[]),
                    // Serde's `Unexpected` has no variant for links. Visitors receive a link as a newtype struct, so
                    // our `Error` type prints `NewtypeStruct` as "a link".
                    ValueKind::Link => Unexpected::NewtypeStruct,
                    ValueKind::List => Unexpected::Seq,
                    ValueKind::Set => Unexpected::Other("a set"),
                    ValueKind::Map => Unexpected::Map,
                    _ => Unexpected::Unit,
                }
            }
        };
        Ok(Error::invalid_type(found, expected))
    }

    /// Moves past a value that is not bytes, and returns the error for a type that asked for bytes.
    #[cold]
    pub(super) fn bytes_mismatch(self, expected: &dyn Expected) -> Error {
        let mut error = self.mismatch(expected);
        if error.kind() == ErrorKind::Mismatch {
            error.add_hint(ASKED_FOR_BYTES);
        }
        error
    }

    /// Moves past a value that is not a list, and returns the error for a type that asked for a sequence. If the value
    /// is bytes, the type is probably a `Vec<u8>`, so the error suggests `serde_bytes`.
    #[cold]
    pub(super) fn list_mismatch(self, expected: &dyn Expected) -> Error {
        match self.kind() {
            Some(ValueKind::Bytes) => self.skip().err().unwrap_or_else(|| Error::bytes_for_list(expected)),
            _ => self.mismatch(expected),
        }
    }
}
