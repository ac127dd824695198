//! The proof that the names of each map are unique.

use alloc::{format, vec::Vec};

use super::names::Names;
use crate::error::{Error, Quoted, Result};
use crate::interner::Interner;
use crate::order::KeyOrder;
use crate::read::token::{Lexer, Span};

/// A map with up to this many names is checked with a filter, and a search when the filter is in doubt.
const FEW: usize = 64;

/// Stacks that all open maps share, so that a map allocates nothing.
#[derive(Default)]
pub(super) struct OpenMaps {
    names: Names,
    /// One for each open map that is both large and out of order.
    tables: Vec<Interner>,
}

/// One map's share of [`OpenMaps`].
pub(super) struct Scope {
    first_name: usize,
    first_stashed: usize,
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

impl Scope {
    /// Frees the map's keys that had escapes, if no proof needs them.
    pub(super) fn forget_needless_keys(&self, lexer: &mut Lexer<'_>) {
        if self.proof == Proof::Postponed {
            lexer.forget_keys(self.first_stashed);
        }
    }
}

impl OpenMaps {
    #[inline]
    pub(super) fn open(&self, lexer: &Lexer<'_>) -> Scope {
        let (first_name, first_stashed) = (self.names.len(), lexer.stashed_len());
        let (proof, filtered_up_to) =
            if lexer.is_canonical() { (Proof::Order, 0) } else { (Proof::Filter, first_name + FEW) };
        Scope { first_name, first_stashed, filter: [0; 4], filtered_up_to, proof, is_preview: false }
    }

    #[inline]
    pub(super) fn close(&mut self, scope: &Scope, lexer: &mut Lexer<'_>) {
        self.names.truncate(scope.first_name);
        if scope.proof == Proof::Table || lexer.stashed_len() != scope.first_stashed {
            self.close_unusual(scope, lexer);
        }
    }

    #[cold]
    fn close_unusual(&mut self, scope: &Scope, lexer: &mut Lexer<'_>) {
        lexer.forget_keys(scope.first_stashed);
        if scope.proof == Proof::Table {
            self.tables.pop();
        }
    }

    /// Adds `name`, which has the [`fingerprint`] `print`, if the filter proves it new, and says whether it did.
    #[inline(always)]
    pub(super) fn admit_at_once(&mut self, scope: &mut Scope, name: Span, print: u8) -> bool {
        let (word, bit) = (&mut scope.filter[usize::from(print / 64)], 1 << (print % 64));
        let is_clear = *word & bit == 0;
        *word |= bit;
        is_clear && self.names.len() < scope.filtered_up_to && self.names.try_push(name)
    }

    /// Adds `name`, whose key stands at `offset`, unless the map has it.
    #[inline]
    pub(super) fn admit<O: KeyOrder>(
        &mut self,
        scope: &mut Scope,
        lexer: &mut Lexer<'_>,
        name: Span,
        offset: usize,
    ) -> Result<()> {
        let is_after = |&last: &Span| O::compare(lexer.key_bytes(last), lexer.key_bytes(name)).is_lt();
        if scope.proof == Proof::Order && self.names[scope.first_name..].last().is_none_or(is_after) {
            self.names.push(name);
            return Ok(());
        }
        self.admit_by_any_proof::<O>(scope, lexer, name, offset)
    }

    #[inline(never)]
    fn admit_by_any_proof<O: KeyOrder>(
        &mut self,
        scope: &mut Scope,
        lexer: &mut Lexer<'_>,
        name: Span,
        offset: usize,
    ) -> Result<()> {
        let (earlier, new) = (&self.names[scope.first_name..], lexer.key_bytes(name));
        let is_among_earlier = || earlier.iter().any(|&other| other.len == name.len && lexer.key_bytes(other) == new);
        if scope.proof == Proof::Filter && earlier.len() >= FEW {
            scope.filtered_up_to = 0;
            scope.proof = proof_for_many::<O>(scope, earlier, lexer, &mut self.tables);
        }
        if scope.proof == Proof::Order
            && let Some(&last) = earlier.last().filter(|&&last| O::compare(lexer.key_bytes(last), new).is_ge())
        {
            if lexer.is_canonical() {
                let is_repeat = is_among_earlier();
                return Err(if is_repeat {
                    repeated(lexer, name, offset)
                } else {
                    unsorted(lexer, name, last, offset)
                });
            }
            scope.proof = start_table(earlier, lexer, &mut self.tables);
        }
        match scope.proof {
            Proof::Filter if is_among_earlier() => return Err(repeated(lexer, name, offset)),
            Proof::Filter | Proof::Order => self.names.push(name),
            Proof::Table if self.tables.last_mut().is_some_and(|table| !table.intern(new).1) => {
                return Err(repeated(lexer, name, offset));
            }
            Proof::Table | Proof::Postponed => {}
        }
        Ok(())
    }
}

#[cold]
fn proof_for_many<O: KeyOrder>(scope: &Scope, names: &[Span], lexer: &Lexer<'_>, tables: &mut Vec<Interner>) -> Proof {
    match names.is_sorted_by(|&a, &b| O::compare(lexer.key_bytes(a), lexer.key_bytes(b)).is_lt()) {
        _ if scope.is_preview => Proof::Postponed,
        true => Proof::Order,
        false => start_table(names, lexer, tables),
    }
}

#[cold]
fn start_table(names: &[Span], lexer: &Lexer<'_>, tables: &mut Vec<Interner>) -> Proof {
    let mut table = Interner::default();
    for &name in names {
        table.intern(lexer.key_bytes(name));
    }
    tables.push(table);
    Proof::Table
}

#[cold]
fn repeated(lexer: &mut Lexer<'_>, name: Span, offset: usize) -> Error {
    let error = Error::duplicate_key(&lexer.key_text(name));
    lexer.reject(offset, error)
}

#[cold]
fn unsorted(lexer: &mut Lexer<'_>, name: Span, last: Span, offset: usize) -> Error {
    let cause = format!("the key {} must come before {}", Quoted(&lexer.key_text(name)), Quoted(&lexer.key_text(last)));
    lexer.not_canonical(offset, cause)
}

/// Eight bits from a name's length and three of its bytes.
#[inline]
pub(super) fn fingerprint(name: &[u8]) -> u8 {
    let (Some(&first), Some(&last)) = (name.first(), name.last()) else { return 0 };
    let sample =
        [first, name[name.len() / 2], last].into_iter().fold(name.len(), |sum, byte| sum * 9 + usize::from(byte));
    sample as u8
}
