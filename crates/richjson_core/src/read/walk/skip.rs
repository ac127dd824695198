//! Moves past what nobody reads, checking it as fully as reading it would.

use super::elements::ListCursor;
use super::members::MapCursor;
use super::rules::{Kind, Rules};
use super::value::{ValueDeserializer, combine_results};
use crate::error::Result;
use crate::marker::Link;
use crate::text::timestamp;

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Moves past the value.
    #[inline(never)]
    pub fn skip(self) -> Result<()> {
        self.skip_inline()
    }

    /// For the loops that skip many values, which with the step past `[]` gains an eighth on "citm_catalog ignored".
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_inline(mut self) -> Result<()> {
        let kind = self.valid_kind()?;
        let lexer = &mut self.context.lexer;
        match kind {
            Kind::List if lexer.levels_left() > 0 && lexer.eat(b"[]") => Ok(()),
            Kind::List | Kind::Set => self.skip_list(),
            Kind::Map => self.skip_map(),
            Kind::String => lexer.skip_string(),
            Kind::Number if lexer.skip_short_number(R::HAS_BARE_FLOATS) => Ok(()),
            Kind::Number if self.rules.short_number(lexer).is_some() => Ok(()),
            Kind::Null => self.null(),
            Kind::Bool => lexer.boolean().map(drop),
            kind => self.skip_other(kind),
        }
    }

    #[inline(never)]
    fn skip_list(self) -> Result<()> {
        let mut elements = ListCursor::open(self)?;
        while elements.advance()? {
            elements.read(|element| element.skip_inline())?;
        }
        Ok(())
    }

    #[inline(never)]
    fn skip_map(self) -> Result<()> {
        let mut members = MapCursor::open(self)?;
        while members.advance()? {
            members.read(|value| value.skip_inline())?;
        }
        Ok(())
    }

    #[inline(never)]
    fn skip_other(self, kind: Kind) -> Result<()> {
        match kind {
            Kind::Timestamp => self.context.lexer.parse_string(timestamp::parse).map(drop),
            Kind::Bytes => self.bytes().map(drop),
            Kind::Link => {
                self.context.value(self.rules).link()?;
                if let Some(links) = &mut self.context.links {
                    links.push(Link::from_checked(&self.context.binary));
                }
                Ok(())
            }
            _ => self.rules.number(&mut self.context.lexer).map(drop),
        }
    }

    /// Has `read` read the value, and makes sure that ignoring it, or an error in it, does not pass bad text.
    #[inline]
    pub(crate) fn read_whole<T>(self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let start = self.context.lexer.position();
        let mut result = read(self.context.value(self.rules));
        let lexer = &self.context.lexer;
        if result.is_ok() && (lexer.failure().is_some() || lexer.position() == start) {
            combine_results(&mut result, self.skip_unread());
        }
        result
    }

    /// Moves past a value that its visitor has left unread.
    #[cold]
    pub(crate) fn skip_unread(self) -> Result<()> {
        self.context.has_skipped_unread = true;
        match self.context.lexer.failure() {
            Some(failure) => Err(failure.duplicate()),
            None => self.skip(),
        }
    }
}
