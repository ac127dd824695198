//! Skips values that no visitor reads, and validates them as fully as reading them would.
//!
//! A visitor may ask to skip a value, with `IgnoredAny`. But it may also return without touching its deserializer, or
//! fail halfway through a list. One rule keeps the lexer in step in all such cases: *when a deserializer's method
//! returns, the lexer is at the end of the value, or still at its start, or has rejected the document.*
//!
//! - A value is *unread* if the lexer is still at its start. The enclosing cursor skips it when it next advances.
//! - A list or map whose visitor fails halfway is *abandoned*: the lexer returns to its start, which makes it unread.
//!   The error nearly always ends the whole call, and then the rest of the value is never scanned.
//!
//! # Example
//!
//! A visitor reads each element of `[[1,"x",3],[4]]` as a `Vec<u8>`, and ignores the elements that fail:
//!
//! ```text
//! [[1,"x",3],[4]]
//!  ^                 1. The outer cursor records that its element starts here.
//!        ^           2. `"x"` is not a `u8`, so the visitor of the `Vec<u8>` fails.
//!  ^                 3. The inner list is abandoned, and the error reaches the outer visitor, which ignores it.
//!           ^         4. The outer cursor finds its element unread, and skips all of it.
//!            ^        5. The next element, `[4]`, is read as usual.
//! ```

use super::context::ReadContext;
use super::list_cursor::ListCursor;
use super::map_cursor::MapCursor;
use super::rules::{Rules, ValueKind};
use super::value::{ValueDeserializer, combine_results};
use crate::error::Result;
use crate::marker::Link;
use crate::text::timestamp;

impl<S> ReadContext<'_, S> {
    /// Gives up on a list or map whose visitor has failed, by moving the lexer back to the value's `start` as if it had
    /// not been read. Returns `false` if it did not move back. The caller must then read on to the end of the value.
    pub(crate) fn abandon_value(&mut self, start: usize) -> bool {
        // Do not move back once any visitor has ignored an error or a value. Such a visitor may ignore an error at
        // every level of nesting, and moving back each time would read the innermost value again for every level.
        if self.has_skipped_unread {
            return false;
        }
        self.lexer.seek(start);
        true
    }
}

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Validates the value and moves past it, without building anything. This accepts exactly the same text as
    /// deserializing into a `Value` does.
    pub fn skip(mut self) -> Result<()> {
        let kind = self.valid_kind()?;
        let lexer = &mut self.context.lexer;
        match kind {
            ValueKind::List | ValueKind::Set => self.skip_list(),
            ValueKind::Map => self.skip_map(),
            ValueKind::Null => self.null(),
            ValueKind::Bool => lexer.boolean().map(drop),
            ValueKind::Number => self.number().map(drop),
            ValueKind::String => lexer.skip_string(),
            ValueKind::Timestamp => lexer.parse_string(timestamp::parse).map(drop),
            ValueKind::Bytes => self.bytes().map(drop),
            ValueKind::Link => self.skip_link(),
        }
    }

    #[inline(never)]
    fn skip_list(self) -> Result<()> {
        let mut list = ListCursor::open(self)?;
        while list.advance()? {
            list.read(|element| element.skip())?;
        }
        Ok(())
    }

    #[inline(never)]
    fn skip_map(self) -> Result<()> {
        let mut map = MapCursor::open(self)?;
        while map.advance()? {
            map.read(|value| value.skip())?;
        }
        Ok(())
    }

    #[inline(never)]
    fn skip_link(self) -> Result<()> {
        self.context.value(self.rules).link()?;
        if let Some(links) = &mut self.context.links {
            links.push(Link::from_checked(&self.context.decoded_bytes));
        }
        Ok(())
    }

    /// Calls `read` on a value, and makes sure that invalid text is rejected even if `read` ignores the value or an
    /// error in it. This is needed for a value such as a whole document. For other values, the code that reads the
    /// enclosing list or map makes the same check.
    #[inline]
    pub(crate) fn read_and_validate<T>(
        self,
        read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>,
    ) -> Result<T> {
        let start = self.context.lexer.position();
        let mut result = read(self.context.value(self.rules));
        let lexer = &self.context.lexer;
        if result.is_ok() && (lexer.failure().is_some() || lexer.position() == start) {
            combine_results(&mut result, self.skip_unread());
        }
        result
    }

    /// Validates and skips a value that its visitor left unread. If the document has already been rejected, this
    /// returns that error again.
    #[cold]
    pub(crate) fn skip_unread(self) -> Result<()> {
        self.context.has_skipped_unread = true;
        match self.context.lexer.failure() {
            Some(failure) => Err(failure.duplicate()),
            None => self.skip(),
        }
    }
}
