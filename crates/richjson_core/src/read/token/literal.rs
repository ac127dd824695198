//! The tokens that have one spelling: `null`, `true`, `false`, a comma, a colon, and the end of the input.

use alloc::format;

use super::cursor::Lexer;
use crate::error::{Cause, Error, Result};

impl Lexer<'_> {
    /// Reads `null`.
    #[inline]
    pub fn null(&mut self) -> Result<()> {
        if self.eat(b"null") { Ok(()) } else { Err(self.misspelt("null")) }
    }

    /// Reads `true` or `false`.
    #[inline]
    pub fn boolean(&mut self) -> Result<bool> {
        if self.eat(b"true") {
            Ok(true)
        } else if self.eat(b"false") {
            Ok(false)
        } else {
            Err(self.misspelt(if self.first() == b't' { "true" } else { "false" }))
        }
    }

    #[cold]
    fn misspelt(&mut self, word: &str) -> Error {
        if word.as_bytes().starts_with(self.rest()) {
            self.advance(self.rest().len());
        }
        self.unexpected_in_token(&format!("`{word}`"))
    }

    /// Moves past a comma that no whitespace follows, if one comes next.
    #[inline]
    pub(crate) fn eat_bare_comma(&mut self) -> bool {
        let is_next = matches!(self.text().as_bytes().get(self.position()..), Some([b',', b'!'..=u8::MAX, ..]));
        is_next.then(|| self.advance(1)).is_some()
    }

    /// Moves past the colon after a key, and up to the value.
    pub fn colon(&mut self) -> Result<()> {
        if self.peek() != b':' {
            return Err(self.unexpected("`:`"));
        }
        self.advance(1);
        self.peek();
        Ok(())
    }

    /// Checks that nothing but whitespace is left.
    #[inline]
    pub(crate) fn end(&mut self) -> Result<()> {
        if self.position() < self.input().len() {
            self.peek();
        }
        if self.position() == self.input().len() && self.failure().is_none() { Ok(()) } else { Err(self.not_at_end()) }
    }

    #[cold]
    fn not_at_end(&mut self) -> Error {
        let cause = if b"\"[{tfn-0123456789".contains(&self.peek()) { Cause::SecondDocument } else { Cause::Other };
        self.unexpected("the end of the input after the document").because(cause)
    }

    /// What the next value is as plain JSON, for a message that it is the wrong thing. A scalar is read, so text
    /// that only begins like one is a syntax error.
    #[cold]
    pub fn describe_next(&mut self) -> Result<&'static str> {
        match self.peek() {
            b'n' => self.null().map(|()| "null"),
            b't' | b'f' => self.boolean().map(|_| "a boolean"),
            b'-' | b'0'..=b'9' => self.float().map(|_| "a number"),
            b'"' => self.string().map(|_| "a string"),
            b'[' => Ok("an array"),
            b'{' => Ok("an object"),
            _ => Err(self.unexpected("a value")),
        }
    }
}
