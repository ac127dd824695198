//! The second pass over a set, some of whose members share a print.

use alloc::{collections::BTreeMap, format, vec::Vec};
use core::hash::BuildHasher;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::read::{Bookmark, ListCursor, ValueDeserializer};

use super::form::form_of;
use super::hash::{Origin, Pass, open_set};
use crate::de::Tag;
use crate::{Error, ErrorKind, Result};

/// The end and the sum of each set that was searched, by its start, so that the sets around it need not read it again.
pub(super) type Searched = BTreeMap<usize, (usize, u64)>;

/// A print that several members have.
pub(super) struct Suspect {
    print: u32,
    seen: Seen,
    /// The first member that has it, once that is seen.
    first: Bookmark,
}

/// How often a print has been met. The first member's form is made only once there is a second.
#[derive(PartialEq, Eq)]
enum Seen {
    Never,
    Once,
    Again,
}

impl Suspect {
    /// The suspects among sorted `prints`.
    pub(super) fn all_in(prints: &[u32]) -> Vec<Self> {
        let runs = || prints.chunk_by(u32::eq).filter(|run| run.len() > 1);
        let mut suspects = Vec::with_capacity(runs().count());
        suspects.extend(runs().map(|run| Self { print: run[0], seen: Seen::Never, first: Bookmark::default() }));
        suspects
    }
}

pub(super) struct Search<'a, H> {
    pub(super) hasher: &'a H,
    pub(super) origin: Origin,
    pub(super) searched: &'a Searched,
}

impl<H: BuildHasher> Search<'_, H> {
    /// Goes over the `members` from `first` up to here again, and fails at the first that equals an earlier one.
    #[cold]
    pub(super) fn run(
        mut self,
        members: &mut ListCursor<'_, '_, Tag>,
        first: Bookmark,
        mut suspects: Vec<Suspect>,
    ) -> Result<()> {
        let end = members.bookmark();
        let mut indexes = BTreeMap::new();
        members.go_to(first);
        for _ in first.index..end.index {
            let here = members.bookmark();
            members.advance()?;
            let print = members.read(|member| self.hash(member))? as u32;
            let Ok(found) = suspects.binary_search_by_key(&print, |suspect| suspect.print) else { continue };
            let suspect = &mut suspects[found];
            if suspect.seen == Seen::Never {
                (suspect.seen, suspect.first) = (Seen::Once, here);
                continue;
            }
            let unformed = (suspect.seen == Seen::Once).then_some(suspect.first);
            suspect.seen = Seen::Again;
            for member in unformed.into_iter().chain([here]) {
                members.go_to(member);
                members.advance()?;
                let (offset, form) = members.read(|value| Ok((value.context.lexer.position(), form_of(value)?)))?;
                if let Some(earlier) = indexes.insert(form, member.index) {
                    return Err(members.context.lexer.reject(offset, repeated(earlier, member.index)));
                }
            }
        }
        members.go_to(end);
        Ok(())
    }
}

impl<H: BuildHasher> Pass for Search<'_, H> {
    fn hasher(&self) -> &impl BuildHasher {
        self.hasher
    }

    fn origin(&self) -> Origin {
        self.origin
    }

    fn sum_of_set(&mut self, set: ValueDeserializer<'_, '_, Tag>) -> Result<u64> {
        if let Some(&(end, sum)) = self.searched.get(&set.context.lexer.position()) {
            set.context.lexer.seek(end);
            return Ok(sum);
        }
        let (mut members, mut sum) = (open_set(set)?, 0u64);
        while members.advance()? {
            sum = sum.wrapping_add(members.read(|member| self.hash(member))?);
        }
        Ok(sum)
    }
}

fn repeated(earlier: usize, index: usize) -> Error {
    let message = format!("a set's members must be unique, but this one equals member {earlier}");
    let mut error = Error::new(ErrorKind::DuplicateMember, message);
    error.within_index(index);
    error
}
