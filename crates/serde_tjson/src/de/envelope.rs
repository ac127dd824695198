//! Envelopes: `{"$null:b":true}` stands for a null, and `{"$:TAG":VALUE}` for its value.

use richjson_core::__private::read::{Lookahead, Reader, Span};

use super::Tag;
use super::tag::Head;
use crate::{Error, ErrorKind, Result};

const NULL_OPEN: &[u8; 11] = br#"{"$null:b":"#;
const ONLY_MEMBER: &str = "`$` or `$null` must be its object's only member; a member of that name gains another `$`";

/// What envelopes mean for the value that comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Envelopes {
    /// They are objects like any other.
    Off,
    /// An object may be one.
    On,
    /// The value stands in one, which is yet to be closed.
    Entered,
}

impl Envelopes {
    /// What they mean for the value's elements.
    #[inline]
    pub(super) fn inside(self) -> Self {
        if self == Self::Off { Self::Off } else { Self::On }
    }
}

/// Moves into the envelope that comes next, if one does, and returns the tag of the value itself.
#[inline]
pub(super) fn open(tag: Tag, reader: &mut Reader<'_>) -> Result<Tag> {
    match reader.rest() {
        [b'{', b'"', first, ..] if !matches!(first, b'$' | b'\\') => Ok(tag),
        [b'{', ..] => open_object(tag, reader),
        _ => Ok(tag),
    }
}

fn open_object(object: Tag, reader: &mut Reader<'_>) -> Result<Tag> {
    let start = reader.position();
    if reader.rest().starts_with(NULL_OPEN) {
        return Ok(object.with_head(Head::Null));
    }
    if !is_next(reader.lookahead()) {
        return Ok(object);
    }
    reader.bump();
    reader.peek();
    let offset = reader.position();
    let key = reader.key()?;
    // A colon further on makes this a longer name.
    if reader.key_bytes(key).iter().filter(|&&byte| byte == b':').count() > 1 {
        reader.seek(start);
        return Ok(object);
    }
    let (name, tag) = object.split(reader, key, offset)?;
    match (reader.key_bytes(name), tag.head) {
        (b"$", Head::Object) => {
            Err(invalid(reader, offset, "`$` must not have the tag `O`: an object needs no envelope"))
        }
        (b"$", _) => reader.colon().map(|()| tag.in_envelope()),
        (_, Head::Bool) => {
            reader.seek(start);
            Ok(object.with_head(Head::Null))
        }
        _ => Err(invalid(reader, offset, "`$null` must have the tag `b` and be `true`")),
    }
}

/// Whether an object comes next whose first key starts as that of an envelope does.
pub(super) fn is_next(value: Lookahead<'_>) -> bool {
    let after_sign = value.token(b'{').and_then(|object| object.token(b'"')?.text("$"));
    after_sign.is_some_and(|rest| rest.text(":").or_else(|| rest.text("null:")).is_some())
}

pub(super) fn close(reader: &mut Reader<'_>) -> Result<()> {
    reader.close_wrapper(ONLY_MEMBER)
}

/// Reads the object that [`open`] has found to stand for a null.
pub(super) fn read_null(reader: &mut Reader<'_>) -> Result<()> {
    reader.open_wrapper(NULL_OPEN)?;
    let offset = reader.position();
    if !reader.eat(b"true") {
        reader.describe_next()?;
        return Err(invalid(reader, offset, "`$null` must be `true`"));
    }
    close(reader)
}

/// Whether `name` is one or more `$`, with or without `null` after them, and so is written with one more.
pub(crate) fn needs_escape(name: &[u8]) -> bool {
    let signs = name.iter().take_while(|&&byte| byte == b'$').count();
    signs > 0 && matches!(&name[signs..], b"" | b"null")
}

/// The name that a map's member, written as `name` at `offset`, stands for.
#[inline]
pub(super) fn unescape_name(reader: &mut Reader<'_>, name: Span, offset: usize) -> Result<Span> {
    match reader.key_bytes(name) {
        written if !needs_escape(written) => Ok(name),
        [_, b'$', ..] => Ok(Span { start: name.start + 1, len: name.len - 1 }),
        _ => Err(invalid(reader, offset, ONLY_MEMBER)),
    }
}

#[cold]
fn invalid(reader: &mut Reader<'_>, offset: usize, rule: &str) -> Error {
    reader.fail(offset, ErrorKind::InvalidWrapper, rule)
}
