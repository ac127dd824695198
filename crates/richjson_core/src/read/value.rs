//! One value of a document: finding its kind, skipping it, and saying why it does not fit.

use alloc::{string::String, vec::Vec};

use serde::de::{Error as _, Expected, Unexpected};

use super::{Elements, Kind, Lookahead, Members, Reader, Rules, Text};
use crate::error::{Error, ErrorExt, Result};
use crate::marker::Link;
use crate::text::{Number, timestamp};

/// Everything that lasts from one value of a document to the next.
pub struct Context<'de, R: Rules> {
    /// The text.
    pub reader: Reader<'de>,
    /// The format's own memory.
    pub state: R::State,
    /// The last bytes or link that nobody needed to own.
    pub(super) binary: Vec<u8>,
    /// Where skipped links go, if anywhere.
    pub(super) links: Option<Vec<Link>>,
    /// The start of the last list or map that was read whole as no type in particular, as serde's buffer reads.
    pub(super) last_untyped: usize,
}

/// The `serde::Deserializer` for the value that comes next.
///
/// When a method returns, with an error or not, the whole value has been read or the reader has failed for good.
pub struct ValueReader<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut Context<'de, R>,
    /// What the format knows of this value.
    pub rules: R,
}

impl<'de, R: Rules> Context<'de, R> {
    /// The value that comes next, to be read by `rules`.
    #[inline]
    pub fn value(&mut self, rules: R) -> ValueReader<'_, 'de, R> {
        ValueReader { context: self, rules }
    }

    /// Gives its position and the format's advice to an `error` from the value at `start`.
    #[cold]
    pub fn place(&self, error: &mut Error, start: usize, rules: R) {
        let is_vague = error.offset().is_none() && self.last_untyped == start;
        if error.path().is_empty() {
            rules.advise(error, Lookahead::new(self.reader.input.get(start..).unwrap_or_default()));
        }
        if is_vague {
            error.blur();
        }
        error.locate(start);
    }
}

impl<'a, 'de, R: Rules> ValueReader<'a, 'de, R> {
    /// The value's kind, or `None` if it is not valid.
    #[inline]
    pub fn kind(&self) -> Option<Kind> {
        let reader = &self.context.reader;
        self.rules.kind(reader.first(), reader)
    }

    /// The value's kind.
    #[inline]
    pub fn valid_kind(&mut self) -> Result<Kind> {
        self.kind().ok_or_else(|| self.rules.no_value(&mut self.context.reader))
    }

    /// Reads a null.
    #[inline]
    pub fn null(self) -> Result<()> {
        self.rules.null(&mut self.context.reader)
    }

    /// Reads a boolean.
    #[inline]
    pub fn boolean(self) -> Result<bool> {
        self.context.reader.boolean()
    }

    /// Reads a number.
    #[inline]
    pub fn number(self) -> Result<Number> {
        match self.rules.short_number(&mut self.context.reader) {
            Some(short) => Ok(short.into()),
            None => self.rules.number(&mut self.context.reader),
        }
    }

    /// Reads bytes.
    pub fn bytes(self) -> Result<&'a [u8]> {
        self.rules.bytes(&mut self.context.reader, &mut self.context.binary)?;
        Ok(&self.context.binary)
    }

    pub(super) fn byte_buf(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.rules.bytes(&mut self.context.reader, &mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn link(self) -> Result<&'a [u8]> {
        self.rules.link(&mut self.context.reader, &mut self.context.binary)?;
        Ok(&self.context.binary)
    }

    /// Checks a timestamp, and returns its text.
    pub(super) fn timestamp_text(self) -> Result<Text<'de, 'a>> {
        let reader = &mut self.context.reader;
        let start = reader.position;
        reader.parse_string(timestamp::parse)?;
        reader.seek(start);
        reader.string()
    }

    /// Moves past the value, checking it as fully as reading it would.
    #[inline(never)]
    pub fn skip(self) -> Result<()> {
        self.skip_inline()
    }

    /// [`skip`](Self::skip) for the loops that skip many values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip_inline(mut self) -> Result<()> {
        match self.valid_kind()? {
            Kind::List if self.context.reader.levels_left() > 0 && self.context.reader.eat(b"[]") => Ok(()),
            Kind::List | Kind::Set => self.skip_list(),
            Kind::Map => self.skip_map(),
            Kind::String => self.context.reader.skip_string(),
            Kind::Number if self.context.reader.skip_short_number(R::HAS_BARE_FLOATS) => Ok(()),
            Kind::Number if self.rules.short_number(&mut self.context.reader).is_some() => Ok(()),
            Kind::Null => self.null(),
            Kind::Bool => self.boolean().map(drop),
            kind => self.skip_other(kind),
        }
    }

    #[inline(never)]
    fn skip_list(self) -> Result<()> {
        Elements::open(self)?.skip_rest()
    }

    #[inline(never)]
    fn skip_map(self) -> Result<()> {
        Members::open(self)?.skip_all()
    }

    #[inline(never)]
    fn skip_other(self, kind: Kind) -> Result<()> {
        match kind {
            Kind::Timestamp => self.context.reader.parse_string(timestamp::parse).map(drop),
            Kind::Bytes => self.bytes().map(drop),
            Kind::Link => {
                self.context.value(self.rules).link()?;
                if let Some(links) = &mut self.context.links {
                    links.push(Link::from_checked(&self.context.binary));
                }
                Ok(())
            }
            _ => self.rules.number(&mut self.context.reader).map(drop),
        }
    }

    /// Moves past the value, and says that it is not what was `expected`, unless it is not even valid.
    #[cold]
    #[inline(never)]
    pub fn mismatch(self, expected: &dyn Expected) -> Error {
        let start = self.context.reader.position;
        let mut error = self.describe(expected).unwrap_or_else(|invalid| invalid);
        error.locate(start);
        error
    }

    fn describe(mut self, expected: &dyn Expected) -> Result<Error> {
        let text;
        let found = match self.valid_kind()? {
            Kind::Bool => Unexpected::Bool(self.boolean()?),
            Kind::Number => self.number()?.unexpected(),
            Kind::String => {
                text = String::from(&*self.context.reader.string()?);
                Unexpected::Str(&text)
            }
            kind => {
                self.skip()?;
                match kind {
                    Kind::Timestamp => Unexpected::Other("a timestamp"),
                    Kind::Bytes => Unexpected::Bytes(&[]),
                    Kind::Link => Unexpected::NewtypeStruct,
                    Kind::List => Unexpected::Seq,
                    Kind::Set => Unexpected::Other("a set"),
                    Kind::Map => Unexpected::Map,
                    _ => Unexpected::Unit,
                }
            }
        };
        Ok(Error::invalid_type(found, expected))
    }
}

/// Puts an error from what was read `afterwards` in the place of a good `result`.
///
/// A result that is changed in place is not copied, which would stall on the stores that have just made it.
#[inline]
pub(super) fn and_also<T>(result: &mut Result<T>, afterwards: Result<()>) {
    if let (Ok(_), Err(error)) = (&result, afterwards) {
        *result = Err(error);
    }
}
