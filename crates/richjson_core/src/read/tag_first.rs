//! Offers the tag of an adjacently tagged enum first, wherever it stands.
//!
//! Given the content first, as sorted keys often have it, serde would copy it into a buffer that loses integer keys
//! and 128-bit integers.

use super::members::{NOWHERE, Progress};
use super::{Members, Rules};
use crate::error::Result;

/// The field that would be the tag, if a struct with these `fields` turned out to be such an enum.
#[inline]
pub(super) fn possible_tag(fields: &'static [&'static str]) -> Option<&'static &'static str> {
    if let [tag, _content] = fields { Some(tag) } else { None }
}

/// Whether a visitor that asks for keys with the seed `S` may be that of such an enum.
///
/// Its seed holds the two names, while that of a derived struct is empty. So a struct pays nothing, and any other
/// visitor that is mistaken for the enum's only gets its members in another order.
pub(super) const fn may_want_tag<S>() -> bool {
    size_of::<S>() > 0
}

impl<R: Rules> Members<'_, '_, R> {
    /// At the map's start, moves to the tag's value if that is a string and other members stand before it.
    pub(super) fn jump_to_tag(&mut self) -> Result<bool> {
        let (Some(tag), 0, Progress::InOrder) = (self.tag.take(), self.count, self.progress) else { return Ok(false) };
        let (reader, rules) = (&mut self.context.reader, self.map_rules);
        reader.peek();
        let first = reader.position;
        let found = reader.find_member(|member| {
            member.token(b'"').and_then(|key| rules.string_member(key, tag)?.token(b'"')).is_some()
        });
        let Some(tag_start) = found.filter(|&start| start != first) else { return Ok(false) };
        reader.seek(tag_start);
        if self.usual_member().is_none() {
            let reader = &mut self.context.reader;
            let key = reader.key()?;
            (self.name, self.value_rules) = rules.member(reader, key, tag_start)?;
            reader.colon()?;
        }
        (self.key_start, self.value_start, self.count) = (tag_start, self.context.reader.position, 1);
        self.progress = Progress::AtTag { first };
        Ok(true)
    }

    /// After a jump every member is stepped through as usual, with all its checks, but the tag is not offered again.
    #[inline(never)]
    pub(super) fn step_out_of_turn(&mut self) -> Result<()> {
        let tag_start = match self.progress {
            Progress::InOrder | Progress::Closed => return Ok(()),
            Progress::AtTag { first } => {
                self.context.reader.seek(first);
                self.value_start = NOWHERE;
                self.key_start
            }
            Progress::BeforeTag { tag_start } => tag_start,
        };
        self.progress = Progress::InOrder;
        if !self.advance()? {
            return Ok(());
        }
        if self.key_start == tag_start {
            self.count -= 1;
            return self.step();
        }
        self.progress = Progress::BeforeTag { tag_start };
        Ok(())
    }
}
