//! Reads the outside of a *wrapper*: a JSON object with one member that encodes a value which JSON lacks, such as the
//! link `{"/":"bafy…"}` or the float `{"float":"1.5"}`.
//!
//! A format first recognizes the wrapper with a `Lookahead`. It then calls these methods to move into and out of it.

use alloc::vec::Vec;

use super::lexer::Lexer;
use crate::error::{Error, ErrorKind, Result};

impl Lexer<'_> {
    /// Moves past the `{`, the key and the colon of a one-member object whose key the caller has already checked.
    ///
    /// `compact_opening` is that text without whitespace or escapes, such as `{"float":`, which is tried first.
    #[inline]
    pub fn open_wrapper<const N: usize>(&mut self, compact_opening: &[u8; N]) -> Result<()> {
        if !self.eat(compact_opening) {
            return self.open_wrapper_slow_path();
        }
        self.peek();
        Ok(())
    }

    #[cold]
    fn open_wrapper_slow_path(&mut self) -> Result<()> {
        if !self.eat(b"{") {
            return Err(self.unexpected("`{`"));
        }
        self.peek();
        self.string()?;
        self.colon()
    }

    /// Moves past the `}` of an object that must have only one member. If a second member follows, the document is
    /// rejected with `extra_member_message`.
    #[inline]
    pub fn close_wrapper(&mut self, extra_member_message: &'static str) -> Result<()> {
        if self.peek() != b'}' {
            return Err(self.unclosed_wrapper_error(extra_member_message));
        }
        self.advance(1);
        Ok(())
    }

    /// Reads the rest of a one-member object whose value is encoded binary data: the string, which `decode` decodes
    /// into `out`, and the `}`. If a second member follows, the document is rejected with `extra_member_message`.
    #[inline]
    pub fn decode_wrapped_string(
        &mut self,
        out: &mut Vec<u8>,
        extra_member_message: &'static str,
        decode: impl Fn(&str, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        if self.decode_string_fast_path(out, &decode) {
            return self.close_wrapper(extra_member_message);
        }

        let start = self.position();
        let decoded = decode(&self.string()?, out);
        // If decoding failed and a second member follows, the author probably meant a plain map. The error about the
        // second member explains that better than the decoding error, so it comes first.
        if decoded.is_ok() || self.lookahead().token(b',').is_some() {
            self.close_wrapper(extra_member_message)?;
        }
        decoded.map_err(|error| self.reject(start, error))
    }

    #[cold]
    fn unclosed_wrapper_error(&mut self, extra_member_message: &str) -> Error {
        let comma_offset = self.position();
        if !self.eat(b",") {
            return self.unexpected("`}`");
        }
        if self.peek() != b'"' {
            return self.unexpected("a key");
        }
        self.fail(comma_offset, ErrorKind::InvalidWrapper, extra_member_message)
    }
}
