//! Reads the tokens whose text is fixed: `null`, `true`, `false`, the colon and the comma. It also checks for the end
//! of the input. Callers use these methods when they already know which token must come next.

use alloc::format;

use super::lexer::Lexer;
use crate::error::{Cause, Error, Result};

impl Lexer<'_> {
    /// Reads `null`, and rejects the document if anything else comes next.
    #[inline]
    pub fn null(&mut self) -> Result<()> {
        if self.eat(b"null") { Ok(()) } else { Err(self.invalid_keyword("null")) }
    }

    /// Reads `true` or `false`, and rejects the document if anything else comes next.
    #[inline]
    pub fn boolean(&mut self) -> Result<bool> {
        if self.eat(b"true") {
            Ok(true)
        } else if self.eat(b"false") {
            Ok(false)
        } else {
            Err(self.invalid_keyword(if self.next_byte() == b't' { "true" } else { "false" }))
        }
    }

    #[cold]
    fn invalid_keyword(&mut self, keyword: &str) -> Error {
        // If the text ends within the keyword, as in `[tru`, move to the end so that the error is of the kind `Eof`.
        if keyword.as_bytes().starts_with(self.rest()) {
            self.advance(self.rest().len());
        }
        self.unexpected_in_token(&format!("`{keyword}`"))
    }

    /// Moves past a comma that is directly followed by a byte other than whitespace, and returns whether it did.
    #[inline]
    pub(crate) fn eat_compact_comma(&mut self) -> bool {
        let is_next = matches!(self.text().as_bytes().get(self.position()..), Some([b',', b'!'..=u8::MAX, ..]));
        if is_next {
            self.advance(1);
        }
        is_next
    }

    /// Moves past the colon after a key, and past the whitespace on both sides. Rejects the document if there is no
    /// colon.
    pub fn colon(&mut self) -> Result<()> {
        if self.peek() != b':' {
            return Err(self.unexpected("`:`"));
        }
        self.advance(1);
        self.peek();
        Ok(())
    }

    /// Checks that only whitespace is left in the input, and that the document has not been rejected earlier.
    #[inline]
    pub(crate) fn end(&mut self) -> Result<()> {
        if self.position() < self.input().len() {
            self.peek();
        }
        let is_at_end = self.position() == self.input().len();
        if is_at_end && self.failure().is_none() { Ok(()) } else { Err(self.trailing_text_error()) }
    }

    #[cold]
    fn trailing_text_error(&mut self) -> Error {
        let starts_a_value = b"\"[{tfn-0123456789".contains(&self.peek());
        let cause = if starts_a_value { Cause::SecondDocument } else { Cause::Other };
        self.unexpected("the end of the input after the document").with_cause(cause)
    }

    /// Returns the JSON type of the next value, such as "a string", for use in an error message.
    ///
    /// A scalar is read completely, so malformed text such as `nul` causes a syntax error and is not described as
    /// "null".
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
