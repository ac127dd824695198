//! Offers the tag of an adjacently tagged enum first, wherever it stands.
//!
//! Given the content first, as sorted keys often have it, serde would copy it into a buffer that loses integer keys
//! and 128-bit integers.

use super::answers::Answers;
use crate::error::Result;
use crate::read::walk::{Members, Rules};

/// The order in which a map's members are offered.
pub(super) struct TagFirst {
    /// Until the first step, the name that would be the tag if this is such an enum.
    name: Option<&'static &'static str>,
    detour: Option<Detour>,
}

/// The tag has been offered ahead of its turn.
struct Detour {
    tag_start: usize,
    /// Where the first member starts, until the reader has gone back there.
    way_back: Option<usize>,
}

impl TagFirst {
    /// For a struct with these `fields`, or a map.
    #[inline]
    pub(super) fn new(fields: Option<&'static [&'static str]>) -> Self {
        Self { name: if let Some([tag, _content]) = fields { Some(tag) } else { None }, detour: None }
    }

    /// Moves to the next member for a visitor that asks for keys with the seed `S`.
    ///
    /// The seed of such an enum holds the two names, while that of a derived struct is empty. So a struct pays nothing,
    /// and any other visitor that is mistaken for the enum's only gets its members in another order.
    #[inline]
    pub(super) fn advance_for<S, R: Answers>(&mut self, members: &mut Members<'_, '_, R>) -> Result<bool> {
        if const { size_of::<S>() > 0 } && self.name.is_some() && self.jump_to_tag(members)? {
            return Ok(true);
        }
        self.advance(members)
    }

    /// Moves to the next member that has not been offered.
    #[inline]
    pub(super) fn advance<R: Rules>(&mut self, members: &mut Members<'_, '_, R>) -> Result<bool> {
        if self.detour.is_some() {
            return self.advance_on_detour(members);
        }
        members.leave_value()?;
        members.advance()
    }

    /// At the map's start, moves to the tag's value if that is a string and other members stand before it.
    fn jump_to_tag<R: Answers>(&mut self, members: &mut Members<'_, '_, R>) -> Result<bool> {
        let (Some(name), 0, false) = (self.name.take(), members.count(), members.is_closed()) else { return Ok(false) };
        let (rules, context) = (members.current().rules, &mut *members.context);
        context.reader.peek();
        let first = context.reader.position();
        let found = context.extents.get_or_insert_default().find_member(&context.reader, |member| {
            member.token(b'"').and_then(|key| rules.string_member(key, name)?.token(b'"')).is_some()
        });
        let Some(tag_start) = found.filter(|&start| start != first) else { return Ok(false) };
        self.detour = Some(Detour { tag_start, way_back: Some(first) });
        members.look_ahead(tag_start).map(|()| true)
    }

    /// Every member is stepped through as usual, with all its checks, but the tag is not offered again.
    #[inline(never)]
    fn advance_on_detour<R: Rules>(&mut self, members: &mut Members<'_, '_, R>) -> Result<bool> {
        let Some(Detour { tag_start, way_back }) = self.detour.take() else { return self.advance(members) };
        if let Some(first) = way_back {
            members.context.reader.seek(first);
        }
        let has_member = self.advance(members)?;
        if has_member && members.current().key_start == tag_start {
            return members.read(|tag| tag.skip()).and_then(|()| members.advance());
        }
        self.detour = Some(Detour { tag_start, way_back: None });
        Ok(has_member)
    }
}
