//! The uniqueness of a set's members, by value.
//!
//! 1. [`screen`] passes once over an outermost set, and keeps 32 bits of each member's [`hash`] while its set is open.
//!    MapCursor whose prints differ are proved unique, which is nearly always the end of it.
//! 2. Where prints are shared, [`search`] finds the members that have them.
//! 3. Those are spelt out in a [`form`] that is equal exactly when the values are.

mod form;
mod hash;
mod screen;
mod search;

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use richjson_core::__private::kernel::valid_prefix;
use richjson_core::__private::read::{Settings, ValueDeserializer};
use richjson_core::__private::{ErrorExt, Limits};

use super::tag::Tag;
use crate::Result;
use hash::Origin;
#[cfg(feature = "sha2")]
pub(crate) use hash::open_set;
pub(crate) use screen::Identities;

/// What a lexer remembers of sets.
#[derive(Default)]
pub(super) struct Sets {
    /// The text of the last outermost set, all of whose sets are known to be unique.
    checked: Range<usize>,
    identities: Option<Box<Identities>>,
}

/// Checks the set that comes next, and leaves the lexer where it was.
#[inline(never)]
pub(super) fn check(ValueDeserializer { context, rules }: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
    let start = context.lexer.position();
    if context.state.sets.checked.contains(&start) {
        return Ok(());
    }
    let mut identities = context.state.sets.identities.take().unwrap_or_default();
    identities.check(context.value(rules), Origin::Read)?;
    context.state.sets.checked = start..context.lexer.position();
    // What a long set took is freed before its members are read, or written with a check of their own.
    context.state.sets.identities = (context.state.sets.checked.len() < 4096).then_some(identities);
    context.lexer.seek(start);
    Ok(())
}

/// Checks a set of `len` members that the writer has just finished.
pub(crate) fn check_written(
    tag: &[u8],
    text: &[u8],
    len: usize,
    has_envelopes: bool,
    identities: &mut Identities,
) -> Result<()> {
    // The writer has applied the limits.
    let limits = Limits { max_depth: usize::MAX, max_bytes: usize::MAX };
    let top = Tag::top(has_envelopes);
    let mut document = Settings { rules: top, limits, is_canonical: false }.open(text);
    let context = document.context();
    let tag = context.lexer.stash(valid_prefix(tag));
    let rules = top.parse(&mut context.lexer, tag, tag, 0)?;
    identities.expect(len);
    identities.check(context.value(rules), Origin::Written).map_err(|mut error| {
        error.forget_offset();
        error
    })
}

/// Makes room for `extra` more items. Doubling would break the bounds on memory.
#[inline]
fn make_room<T>(items: &mut Vec<T>, extra: usize) {
    if items.capacity() - items.len() < extra {
        items.reserve_exact(extra.max(items.len() / 4).max(16));
    }
}
