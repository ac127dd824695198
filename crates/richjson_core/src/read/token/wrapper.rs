//! Wrappers: objects of one member that stand for a value of another kind.

use alloc::vec::Vec;

use super::cursor::Lexer;
use crate::error::{Error, ErrorKind, Result};

impl Lexer<'_> {
    /// Moves up to the value of a wrapper that is known to come next. `usual` is its compact text so far.
    #[inline]
    pub fn open_wrapper<const N: usize>(&mut self, usual: &[u8; N]) -> Result<()> {
        if !self.eat(usual) {
            return self.open_unusual_wrapper();
        }
        self.peek();
        Ok(())
    }

    #[cold]
    fn open_unusual_wrapper(&mut self) -> Result<()> {
        if !self.eat(b"{") {
            return Err(self.unexpected("`{`"));
        }
        self.string()?;
        self.colon()
    }

    /// Moves past the `}` of a wrapper, which must have no second member. `rule` is the message if it does.
    #[inline]
    pub fn close_wrapper(&mut self, rule: &'static str) -> Result<()> {
        if self.peek() != b'}' {
            return Err(self.wrapper_goes_on(rule));
        }
        self.advance(1);
        Ok(())
    }

    /// Reads the string of an open wrapper as [`decode_string`](Self::decode_string) does, and closes the wrapper.
    #[inline]
    pub fn wrapped_string(
        &mut self,
        out: &mut Vec<u8>,
        rule: &'static str,
        decode: impl Fn(&str, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        if self.decode_plain_string(out, &decode) {
            return self.close_wrapper(rule);
        }
        // A second member comes first as the cause: most likely this was meant to be a plain map.
        let start = self.position();
        let decoded = decode(&self.string()?, out);
        if decoded.is_ok() || self.lookahead().token(b',').is_some() {
            self.close_wrapper(rule)?;
        }
        decoded.map_err(|error| self.reject(start, error))
    }

    #[cold]
    fn wrapper_goes_on(&mut self, rule: &str) -> Error {
        let comma = self.position();
        if !self.eat(b",") {
            return self.unexpected("`}`");
        }
        if self.peek() != b'"' {
            return self.unexpected("a key");
        }
        self.fail(comma, ErrorKind::InvalidWrapper, rule)
    }
}
