//! The first pass over an outermost set, which proves nearly all sets in it unique by their members' prints.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use richjson_core::__private::RandomState;
use richjson_core::__private::read::{Bookmark, ListCursor, ValueDeserializer};

use super::hash::{Origin, Pass, open_set};
use super::make_room;
use super::search::{Search, Searched, Suspect};
use crate::Result;
use crate::de::Tag;

/// A set that is being read is first screened when its text is this long, and again each time that has grown by
/// `GROWTH`. So repeats cannot pile up in memory, and a set without end is refused.
const FIRST_SCREENING: usize = 1024;
const GROWTH: usize = 4;

/// Scratch space for checking sets.
#[derive(Default)]
pub(crate) struct Identities<H = RandomState> {
    hasher: H,
    origin: Origin,
    /// Those of the members of the open sets, outermost first.
    prints: Vec<u32>,
    searched: Searched,
}

impl<H: BuildHasher> Identities<H> {
    /// Makes room for a set of `len` members, and a small one within the last.
    pub(super) fn expect(&mut self, len: usize) {
        self.prints.reserve_exact(len + 64);
    }

    /// Moves past the set that comes next, unless it or one within it has a member twice.
    pub(super) fn check(&mut self, set: ValueDeserializer<'_, '_, Tag>, origin: Origin) -> Result<()> {
        self.origin = origin;
        self.prints.clear();
        if !self.searched.is_empty() {
            self.searched.clear();
        }
        self.sum_of_set(set).map(drop)
    }

    /// Proves the members from `first` up to here unique, whose prints start at `first_print`. Says whether that took
    /// a search.
    fn screen(&mut self, members: &mut ListCursor<'_, '_, Tag>, first: Bookmark, first_print: usize) -> Result<bool> {
        let prints = &mut self.prints[first_print..];
        prints.sort_unstable();
        if prints.is_sorted_by(|a, b| a != b) {
            return Ok(false);
        }
        self.prints.shrink_to_fit();
        let suspects = Suspect::all_in(&self.prints[first_print..]);
        Search { hasher: &self.hasher, origin: self.origin, searched: &self.searched }.run(members, first, suspects)?;
        Ok(true)
    }
}

impl<H: BuildHasher> Pass for Identities<H> {
    fn hasher(&self) -> &impl BuildHasher {
        &self.hasher
    }

    fn origin(&self) -> Origin {
        self.origin
    }

    fn sum_of_set(&mut self, set: ValueDeserializer<'_, '_, Tag>) -> Result<u64> {
        let (start, first_print) = (set.context.lexer.position(), self.prints.len());
        let mut members = open_set(set)?;
        let first = members.bookmark();
        let mut next_screening = if self.origin == Origin::Read { FIRST_SCREENING } else { usize::MAX };
        let (mut sum, mut was_searched) = (0u64, false);
        while members.advance()? {
            let hash = members.read(|member| self.hash(member))?;
            sum = sum.wrapping_add(hash);
            make_room(&mut self.prints, 1);
            self.prints.push(hash as u32);

            let len = members.context.lexer.position() - start;
            let is_due = match members.context.lexer.peek() {
                b',' => len >= next_screening,
                next => next == b']',
            };
            if is_due {
                was_searched |= self.screen(&mut members, first, first_print)?;
                next_screening = len.saturating_mul(GROWTH);
            }
        }
        self.prints.truncate(first_print);
        if was_searched {
            self.searched.insert(start, (members.context.lexer.position(), sum));
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use core::hash::{BuildHasherDefault, Hasher};

    use richjson_core::__private::Limits;
    use richjson_core::__private::read::Settings;

    use super::*;

    #[derive(Default)]
    struct AlwaysCollides;

    impl Hasher for AlwaysCollides {
        fn write(&mut self, _: &[u8]) {}
        fn finish(&self) -> u64 {
            7
        }
    }

    /// The path of the first repeat in a set of objects, if it has one, when every hash is the same.
    fn repeat_in(members: &[&str]) -> Option<String> {
        let (text, top) = (alloc::format!("[{}]", members.join(",")), Tag::top(true));
        let mut document = Settings { rules: top, limits: Limits::DEFAULT, is_canonical: false }.open_str(&text);
        let context = document.context();
        let tag = context.lexer.stash("S<O>");
        let rules = top.parse(&mut context.lexer, tag, tag, 0).unwrap();
        let mut identities = Identities::<BuildHasherDefault<AlwaysCollides>>::default();
        identities.check(context.value(rules), Origin::Read).err().map(|error| error.path().into())
    }

    #[test]
    fn members_whose_hashes_collide_are_compared_exactly() {
        let distinct = [
            r#"{"$null:b":true}"#,
            r#"{"$:b":true}"#,
            r#"{"$:b":false}"#,
            r#"{"$:i":"1"}"#,
            r#"{"$:i":"-1"}"#,
            r#"{"$:f":1}"#,
            r#"{"$:f":1.5}"#,
            r#"{"$:f":0}"#,
            r#"{"$:f":-0}"#,
            r#"{"$:s":"1"}"#,
            r#"{"$:d16":"31"}"#,
            r#"{"$:t":"2016-12-31T23:59:60Z"}"#,
            r#"{"$:t":"2016-12-31T23:59:59Z"}"#,
            r#"{"$:A<i>":["1","2"]}"#,
            r#"{"$:A<i>":["2","1"]}"#,
            r#"{"$:A<i>":["12"]}"#,
            r#"{"$:S<i>":["1","2"]}"#,
            r#"{"$:A<s>":["ab","c"]}"#,
            r#"{"$:A<s>":["a","bc"]}"#,
            r#"{"$:A<A<>>":[[],[]]}"#,
            r#"{"$:A<A<A<>>>":[[[]]]}"#,
            r#"{"a:i":"1","2:S<f>":[1,2]}"#,
            r#"{"a:i":"12",":S<f>":[1,2]}"#,
            "{}",
        ];
        assert_eq!(repeat_in(&distinct), None);
        for again in distinct.into_iter().chain([r#"{"2:S<f>":[2,1.0],"\u0061:u":"1"}"#]) {
            assert_eq!(repeat_in(&[&distinct[..], &[again]].concat()).as_deref(), Some("[24]"), "{again}");
        }
    }
}
