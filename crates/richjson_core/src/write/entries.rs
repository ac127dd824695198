//! The entries of a map, which are sorted only if they came out of order.

use core::ops::Range;

use serde::Serialize;

use super::sort::sort_entries;
use super::written_key::WrittenKey;
use super::{KeyWriter, Writer, write_escaped};
use crate::error::{Error, Result};
use crate::order::KeyOrder;

/// What comes before a key's text: the comma and the opening quote.
pub(super) const KEY_OPEN: &[u8] = b",\"";

/// Where in the output a key's text is.
struct KeyPlace {
    text: Range<usize>,
    has_escape: bool,
}

impl KeyPlace {
    #[inline(always)]
    fn key<'a>(&self, writer: &'a Writer) -> WrittenKey<'a> {
        WrittenKey { text: &writer.out[self.text.clone()], has_escape: self.has_escape }
    }
}

/// Tracks the entries of one map.
pub struct Entries {
    start: usize,
    first: usize,
    /// The key that waits for its value.
    pending: Option<KeyPlace>,
    last: Option<KeyPlace>,
    is_in_order: bool,
}

impl Entries {
    /// Opens a map.
    #[inline]
    pub fn open(writer: &mut Writer) -> Result<Self> {
        let (start, first) = (writer.enter()?, writer.entry_offsets.len());
        Ok(Self { start, first, pending: None, last: None, is_in_order: true })
    }

    /// Where the map starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Writes a comma, an opening quote, the text of `key`, and then `after`.
    #[inline]
    pub fn key<K: ?Sized + Serialize>(&mut self, writer: &mut Writer, key: &K, after: &[u8]) -> Result<()> {
        if self.pending.is_some() {
            return Err(writer.fail(Error::unpaired_entry()));
        }
        writer.out.extend(KEY_OPEN);
        let start = writer.out.len();
        let written = key.serialize(KeyWriter(|text: &str| write_escaped(text, &mut writer.out)));
        let has_escape = written.map_err(|error| writer.fail(error))?;
        self.pending = Some(KeyPlace { text: start..writer.out.len(), has_escape });
        writer.out.extend(after);
        Ok(())
    }

    /// Finishes the entry once its value has been `written`. If that is `false`, the entry is taken back.
    #[inline]
    pub fn value<O: KeyOrder>(&mut self, writer: &mut Writer, written: Result<bool>) -> Result<()> {
        let Some(place) = self.pending.take() else {
            return Err(writer.fail(Error::unpaired_entry()));
        };
        let start = place.text.start - KEY_OPEN.len();
        match written {
            Ok(true) => {}
            Ok(false) => {
                writer.out.truncate(start);
                return Ok(());
            }
            Err(error) => return Err(writer.fail_at_key(error, &place.key(writer).unescaped())),
        }
        writer.check()?;
        if self.is_in_order {
            self.is_in_order =
                self.last.as_ref().is_none_or(|last| last.key(writer).compare::<O>(place.key(writer)).is_lt());
            self.last = Some(place);
        }
        // This wraps in a map of over 4 GiB, where the offsets are never used.
        writer.entry_offsets.push((start - self.start) as u32);
        Ok(())
    }

    /// Sorts the entries, which must be unique, and puts braces around them.
    #[inline]
    pub fn close<O: KeyOrder>(self, writer: &mut Writer) -> Result<()> {
        if self.pending.is_some() {
            return Err(writer.fail(Error::unpaired_entry()));
        }
        if !self.is_in_order {
            writer.check()?;
            sort_entries::<O>(writer, self.start, self.first).map_err(|error| writer.fail(error))?;
        }
        writer.entry_offsets.truncate(self.first);
        writer.bracket(self.start, b'{', b'}');
        Ok(())
    }
}
