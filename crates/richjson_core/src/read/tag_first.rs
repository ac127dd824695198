//! Recognises an adjacently tagged enum, whose tag is offered first wherever it stands.
//!
//! Given the content first, as sorted keys often have it, serde would copy it into a buffer that loses integer keys
//! and 128-bit integers.

/// The field that would be the tag, if a struct with these `fields` turned out to be such an enum.
#[inline]
pub(super) fn possible_tag(fields: &'static [&'static str]) -> Option<&'static str> {
    if let [tag, _content] = fields { Some(tag) } else { None }
}

/// Whether a visitor that asks for keys with the seed `S` may be that of such an enum.
///
/// Its seed holds the two names, while that of a derived struct is empty. So a struct pays nothing, and any other
/// visitor that is mistaken for the enum's only gets its members in another order.
pub(super) const fn may_want_tag<S>() -> bool {
    size_of::<S>() > 0
}
