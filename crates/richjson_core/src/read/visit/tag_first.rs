//! Offers the tag of an adjacently tagged enum first, wherever it stands.
//!
//! Given the content first, as sorted keys often have it, serde would copy it into a buffer that loses integer keys
//! and 128-bit integers.

use super::hooks::DeserializeHooks;
use crate::error::Result;
use crate::read::walk::{MapCursor, Rules};

/// The order in which a map's members are offered.
pub(super) enum TagFirst {
    /// As they stand.
    No,
    /// The first step is to come, and this name would be the tag.
    Maybe(&'static &'static str),
    /// The member that starts here has been offered ahead of its turn.
    Offered(usize),
}

impl TagFirst {
    /// For a struct with these `fields`, or a map.
    #[inline]
    pub(super) fn new(fields: Option<&'static [&'static str]>) -> Self {
        if let Some([tag, _content]) = fields { Self::Maybe(tag) } else { Self::No }
    }

    /// Moves to the next member for a visitor that may be that of such an enum. Any other that is mistaken for it only
    /// gets its members in another order.
    #[inline]
    pub(super) fn advance_to_tag<R: DeserializeHooks>(&mut self, members: &mut MapCursor<'_, '_, R>) -> Result<bool> {
        if let Self::Maybe(name) = *self { self.start(name, members) } else { self.advance(members) }
    }

    /// Moves to the next member that has not been offered.
    pub(super) fn advance<R: Rules>(&self, members: &mut MapCursor<'_, '_, R>) -> Result<bool> {
        let has_member = members.advance()?;
        if has_member && matches!(*self, Self::Offered(start) if start == members.current().key_start) {
            return members.read(|tag| tag.skip()).and_then(|()| members.advance());
        }
        Ok(has_member)
    }

    /// Moves to the tag if that is a string and other members stand before it, or else to the next member.
    fn start<R: DeserializeHooks>(&mut self, name: &str, members: &mut MapCursor<'_, '_, R>) -> Result<bool> {
        *self = Self::No;
        if members.count() > 0 || members.is_closed() {
            return members.advance();
        }
        let (rules, context) = (members.current().rules, &mut *members.context);
        context.lexer.peek();
        let found = context.extents.get_or_insert_default().find_member(&context.lexer, |member| {
            member.token(b'"').and_then(|key| rules.string_member(key, name)?.token(b'"')).is_some()
        });
        let Some(start) = found.filter(|&start| start != context.lexer.position()) else { return members.advance() };
        *self = Self::Offered(start);
        members.look_ahead(start).map(|()| true)
    }
}
