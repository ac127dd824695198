//! The keys of the open maps, and the proof that those of each are unique.

use alloc::{string::String, vec::Vec};

use super::cursor::Reader;
use super::names::Names;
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
    names: Names,
    unescaped: String,
    /// One for each open map that is both large and out of order.
    tables: Vec<Interner>,
}

/// One map's share of [`Keys`].
pub(super) struct Scope {
    first_name: usize,
    first_unescaped: usize,
    /// A bit for each name's fingerprint: a name whose bit is clear is new. Searching for each instead takes half as
    /// long again on the row "one field of each tweet".
    filter: [u64; 4],
    /// The height of the stack of names up to which the filter is the proof.
    filtered_up_to: usize,
    proof: Proof,
    /// Whether the map is read on another occasion too.
    pub(super) is_preview: bool,
}

/// How a map's next name is proved to be new. A map only ever moves down this list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Proof {
    /// By the filter, or where that is in doubt by a search, while the names are few.
    Filter,
    /// By coming after the last name, while all are in order. Canonical mode allows no other.
    Order,
    /// By the innermost of the tables.
    Table,
    /// It is not: this is a preview of a large map.
    Postponed,
}

impl<'de> Reader<'de> {
    /// Reads a key. Its text stays at hand until its map closes.
    pub fn key(&mut self) -> Result<Span> {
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

    /// Frees the map's keys that had escapes, if no proof needs them.
    pub(super) fn forget_needless_keys(&mut self, scope: &Scope) {
        if scope.proof == Proof::Postponed {
            self.keys.unescaped.truncate(scope.first_unescaped);
        }
    }

    /// The text of a key.
    #[inline]
    pub fn key_text(&self, span: Span) -> Text<'de, '_> {
        match self.text.get(span.start..span.start + span.len) {
            Some(text) => Text::Borrowed(text),
            None => Text::Transient(self.stashed(span)),
        }
    }

    #[cold]
    fn stashed(&self, Span { start, len }: Span) -> &str {
        start
            .checked_sub(self.text.len())
            .and_then(|start| self.keys.unescaped.get(start..start + len))
            .unwrap_or_default()
    }

    /// The bytes of a key.
    #[inline]
    pub fn key_bytes(&self, span: Span) -> &[u8] {
        bytes_of(span, self.text, &self.keys.unescaped)
    }

    /// The bytes from `start`, which is within a key, to the key's end and maybe beyond.
    #[inline]
    pub fn key_bytes_from(&self, start: usize) -> &[u8] {
        match start.checked_sub(self.text.len()) {
            None => self.text.as_bytes().get(start..),
            Some(start) => self.keys.unescaped.as_bytes().get(start..),
        }
        .unwrap_or_default()
    }

    #[inline]
    pub(super) fn open_scope(&self) -> Scope {
        let (first_name, first_unescaped) = (self.keys.names.len(), self.keys.unescaped.len());
        let (proof, filtered_up_to) =
            if self.is_canonical { (Proof::Order, 0) } else { (Proof::Filter, first_name + FEW) };
        Scope { first_name, first_unescaped, filter: [0; 4], filtered_up_to, proof, is_preview: false }
    }

    #[inline]
    pub(super) fn close_scope(&mut self, scope: &Scope) {
        self.keys.names.truncate(scope.first_name);
        if scope.proof == Proof::Table || self.keys.unescaped.len() != scope.first_unescaped {
            self.close_unusual_scope(scope);
        }
    }

    #[cold]
    fn close_unusual_scope(&mut self, scope: &Scope) {
        self.keys.unescaped.truncate(scope.first_unescaped);
        if scope.proof == Proof::Table {
            self.keys.tables.pop();
        }
    }

    /// Adds `name`, which has the [`fingerprint`] `print`, to its map if the filter proves it new, and says whether it did.
    #[inline(always)]
    pub(super) fn admit_at_once(&mut self, scope: &mut Scope, name: Span, print: u8) -> bool {
        let (word, bit) = (&mut scope.filter[usize::from(print / 64)], 1 << (print % 64));
        let is_clear = *word & bit == 0;
        *word |= bit;
        is_clear && self.keys.names.len() < scope.filtered_up_to && self.keys.names.try_push(name)
    }

    /// Adds `name`, whose key stands at `offset`, to its map, unless it is there already.
    #[inline]
    pub(super) fn admit_with_care<O: KeyOrder>(&mut self, scope: &mut Scope, name: Span, offset: usize) -> Result<()> {
        let is_after = |&last: &Span| O::compare(self.key_bytes(last), self.key_bytes(name)).is_lt();
        if scope.proof == Proof::Order && self.keys.names[scope.first_name..].last().is_none_or(is_after) {
            self.keys.names.push(name);
            return Ok(());
        }
        self.admit_by_any_proof::<O>(scope, name, offset)
    }

    #[inline(never)]
    fn admit_by_any_proof<O: KeyOrder>(&mut self, scope: &mut Scope, name: Span, offset: usize) -> Result<()> {
        let Keys { names, unescaped, tables } = &mut self.keys;
        let bytes = |span: &Span| bytes_of(*span, self.text, unescaped);
        let (earlier, new) = (&names[scope.first_name..], bytes(&name));
        let is_before = |a: &Span, b: &Span| O::compare(bytes(a), bytes(b)).is_lt();
        let is_among_earlier = || earlier.iter().any(|other| other.len == name.len && bytes(other) == new);

        if scope.proof == Proof::Filter && earlier.len() >= FEW {
            scope.filtered_up_to = 0;
            scope.proof = match (scope.is_preview, earlier.is_sorted_by(is_before)) {
                (true, _) => Proof::Postponed,
                (false, true) => Proof::Order,
                (false, false) => start_table(tables, earlier.iter().map(bytes)),
            };
        }
        if scope.proof == Proof::Order && earlier.last().is_some_and(|last| !is_before(last, &name)) {
            if self.is_canonical {
                let is_repeat = is_among_earlier();
                return Err(if is_repeat { self.repeated(name, offset) } else { self.out_of_order(name, offset) });
            }
            scope.proof = start_table(tables, earlier.iter().map(bytes));
        }
        match scope.proof {
            Proof::Filter if is_among_earlier() => return Err(self.repeated(name, offset)),
            Proof::Filter | Proof::Order => names.push(name),
            Proof::Table if tables.last_mut().is_some_and(|table| !table.intern(new).1) => {
                return Err(self.repeated(name, offset));
            }
            Proof::Table | Proof::Postponed => {}
        }
        Ok(())
    }

    #[cold]
    fn repeated(&mut self, name: Span, offset: usize) -> Error {
        let error = Error::duplicate_key(&self.key_text(name));
        self.reject(offset, error)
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

#[cold]
fn start_table<'a>(tables: &mut Vec<Interner>, names: impl Iterator<Item = &'a [u8]>) -> Proof {
    let mut table = Interner::default();
    for name in names {
        table.intern(name);
    }
    tables.push(table);
    Proof::Table
}

#[inline]
fn bytes_of<'a>(Span { start, len }: Span, input: &'a str, unescaped: &'a str) -> &'a [u8] {
    match start.checked_sub(input.len()) {
        None => input.as_bytes().get(start..start + len),
        Some(start) => unescaped.as_bytes().get(start..start + len),
    }
    .unwrap_or_default()
}

/// Eight bits from a name's length and three of its bytes.
#[inline]
pub(super) fn fingerprint(name: &[u8]) -> u8 {
    let (Some(&first), Some(&last)) = (name.first(), name.last()) else { return 0 };
    let sample =
        [first, name[name.len() / 2], last].into_iter().fold(name.len(), |sum, byte| sum * 9 + usize::from(byte));
    sample as u8
}
