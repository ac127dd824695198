//! Reads the start and the end of a *wrapper*: a JSON object with one member that encodes a type which JSON lacks, such
//! as the link `{"/":"bafy…"}` or the float `{"float":"1.5"}`.
//!
//! A format first recognizes a wrapper by peeking at the text with a `Lookahead`. It then calls these methods to move
//! past the text before and after the wrapper's value.

use alloc::vec::Vec;

use super::lexer::Lexer;
use crate::error::{Error, ErrorKind, Result};

impl Lexer<'_> {
    /// Moves past the `{`, the key and the colon of a one-member object whose key the caller has already checked.
    ///
    /// `compact_opening` is the usual form of that text, without whitespace or escapes, such as `{"float":`. As a fast
    /// path, the input is first compared with it directly.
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

    /// Reads the string and the closing `}` of a one-member object that holds encoded binary data, such as
    /// `{"/":"bafy…"}`. `decode` decodes the string into `out`. If a second member follows, the document is rejected
    /// with `extra_member_message`.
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
        // If decoding failed and the object has a second member, report the second member and not the decoding error.
        // The author probably meant an ordinary map, so that message is more helpful.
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
