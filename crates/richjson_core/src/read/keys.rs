//! The keys of the open maps, and the proof that those of each are unique.

use alloc::{string::String, vec::Vec};
use core::cmp::Ordering;

use super::cursor::Reader;
use super::string::Text;
use crate::error::{Error, Quoted, Result};
use crate::interner::Interner;
use crate::order::KeyOrder;

/// A map with up to this many keys is checked with a filter, and a search when the filter is in doubt.
const FEW: usize = 64;

/// Where a key's text is: in the input or, counting on past the input's end, among the keys that had escapes.
#[derive(Clone, Copy, Default)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The length in bytes.
    pub len: usize,
}

/// Stacks that all open maps share, so that a map allocates nothing.
#[derive(Default)]
pub(super) struct Keys {
    names: Vec<Span>,
    unescaped: String,
    /// One for each open map that is both large and out of order.
    tables: Vec<Interner>,
}

/// One map's share of [`Keys`].
pub(super) struct Scope {
    first_name: usize,
    first_unescaped: usize,
    /// A bit for each name's fingerprint: a name whose bit is clear is new.
    filter: [u64; 4],
    has_table: bool,
}

impl<'de> Reader<'de> {
    /// Reads a key. Its text stays at hand until its map closes.
    #[inline(always)]
    pub(super) fn key(&mut self) -> Result<Span> {
        let start = self.position + 1;
        match self.plain_string() {
            Some(text) => Ok(Span { start, len: text.len() }),
            None => self.escaped_key(),
        }
    }

    #[cold]
    fn escaped_key(&mut self) -> Result<Span> {
        if self.peek() != b'"' {
            return Err(self.unexpected("a key in double quotes"));
        }
        self.string()?;
        let key = core::mem::take(&mut self.scratch);
        let span = self.stash(&key);
        self.scratch = key;
        Ok(span)
    }

    /// Keeps `text` as if it were a key of the innermost open map.
    pub fn stash(&mut self, text: &str) -> Span {
        let start = self.text.len() + self.keys.unescaped.len();
        self.keys.unescaped.push_str(text);
        Span { start, len: text.len() }
    }

    /// The text of a key.
    #[inline(always)]
    pub fn key_text(&self, Span { start, len }: Span) -> Text<'de, '_> {
        match start.checked_sub(self.text.len()) {
            None => Text::Borrowed(self.text.get(start..start + len).unwrap_or_default()),
            Some(start) => Text::Transient(self.keys.unescaped.get(start..start + len).unwrap_or_default()),
        }
    }

    /// The bytes of a key.
    #[inline(always)]
    pub fn key_bytes(&self, span: Span) -> &[u8] {
        bytes_of(span, self.text, &self.keys.unescaped)
    }

    /// The bytes from `start`, which is within a key, to the key's end and maybe beyond.
    #[inline(always)]
    pub fn key_bytes_from(&self, start: usize) -> &[u8] {
        match start.checked_sub(self.text.len()) {
            None => self.text.as_bytes().get(start..),
            Some(start) => self.keys.unescaped.as_bytes().get(start..),
        }
        .unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn open_scope(&self) -> Scope {
        let (first_name, first_unescaped) = (self.keys.names.len(), self.keys.unescaped.len());
        Scope { first_name, first_unescaped, filter: [0; 4], has_table: false }
    }

    #[inline(always)]
    pub(super) fn close_scope(&mut self, scope: &Scope) {
        self.keys.names.truncate(scope.first_name);
        if scope.has_table || self.keys.unescaped.len() != scope.first_unescaped {
            self.close_unusual_scope(scope);
        }
    }

    #[cold]
    fn close_unusual_scope(&mut self, scope: &Scope) {
        self.keys.unescaped.truncate(scope.first_unescaped);
        if scope.has_table {
            self.keys.tables.pop();
        }
    }

    /// Adds `name`, whose key stands at `offset`, to its map, unless it is there already.
    #[inline(always)]
    pub(super) fn admit<O: KeyOrder>(&mut self, scope: &mut Scope, name: Span, offset: usize) -> Result<()> {
        let print = fingerprint(self.key_bytes(name));
        let (word, bit) = (&mut scope.filter[usize::from(print / 64)], 1 << (print % 64));
        let is_in_doubt = *word & bit != 0;
        *word |= bit;
        if is_in_doubt || self.is_canonical || self.keys.names.len() - scope.first_name >= FEW {
            return self.admit_with_care::<O>(scope, name, offset);
        }
        self.keys.names.push(name);
        Ok(())
    }

    #[inline(never)]
    fn admit_with_care<O: KeyOrder>(&mut self, scope: &mut Scope, name: Span, offset: usize) -> Result<()> {
        let Keys { names, unescaped, tables } = &mut self.keys;
        let bytes = |span: &Span| bytes_of(*span, self.text, unescaped);
        let (earlier, new) = (&names[scope.first_name..], bytes(&name));
        let order_with_last = || earlier.last().map_or(Ordering::Less, |last| O::compare(bytes(last), new));

        let is_new = if self.is_canonical {
            match order_with_last() {
                Ordering::Greater if !earlier.iter().any(|other| bytes(other) == new) => {
                    return Err(self.out_of_order(name, offset));
                }
                order => order.is_lt(),
            }
        } else if earlier.len() < FEW {
            !earlier.iter().any(|other| other.len == name.len && bytes(other) == new)
        } else {
            // While a large map stays in order, one comparison proves a key unique.
            let was_in_order =
                || earlier.len() > FEW || earlier.is_sorted_by(|a, b| O::compare(bytes(a), bytes(b)).is_lt());
            let is_in_order = !scope.has_table && order_with_last().is_lt() && was_in_order();
            if !is_in_order && !scope.has_table {
                let mut table: Interner = Interner::default();
                for other in earlier {
                    table.intern(bytes(other));
                }
                tables.push(table);
                scope.has_table = true;
            }
            tables.last_mut().filter(|_| scope.has_table).is_none_or(|table| table.intern(new).1)
        };
        if !is_new {
            let error = Error::duplicate_key(&self.key_text(name));
            return Err(self.reject(offset, error));
        }
        if !scope.has_table {
            names.push(name);
        }
        Ok(())
    }

    #[cold]
    fn out_of_order(&mut self, name: Span, offset: usize) -> Error {
        let last = self.keys.names.last().copied().unwrap_or_default();
        let cause = alloc::format!(
            "the key {} must come before {}",
            Quoted(&self.key_text(name)),
            Quoted(&self.key_text(last))
        );
        self.not_canonical(offset, cause)
    }
}

#[inline(always)]
fn bytes_of<'a>(Span { start, len }: Span, input: &'a str, unescaped: &'a str) -> &'a [u8] {
    match start.checked_sub(input.len()) {
        None => input.as_bytes().get(start..start + len),
        Some(start) => unescaped.as_bytes().get(start..start + len),
    }
    .unwrap_or_default()
}

/// Eight bits from a name's length and three of its bytes.
#[inline(always)]
fn fingerprint(name: &[u8]) -> u8 {
    let (Some(&first), Some(&last)) = (name.first(), name.last()) else { return 0 };
    let sample = u32::from_le_bytes([name.len() as u8, first, name[name.len() / 2], last]);
    (sample.wrapping_mul(0x9e37_79b1) >> 24) as u8
}
