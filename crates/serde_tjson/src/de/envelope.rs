//! Envelopes: `{"$null:b":true}` stands for a null, and `{"$:TAG":VALUE}` for its value.

use richjson_core::__private::read::{Lexer, Lookahead, Span};

use super::tag::{Head, Tag};
use crate::{Error, ErrorKind, Result};

const NULL_OPEN: &[u8; 11] = br#"{"$null:b":"#;
const ONLY_MEMBER: &str = "`$` or `$null` must be its object's only member; a member of that name gains another `$`";

/// Moves into the envelope that comes next, if one does, and returns the tag of the value itself.
#[inline]
pub(super) fn open(tag: Tag, lexer: &mut Lexer<'_>) -> Result<Tag> {
    match lexer.rest() {
        [b'{', b'"', first, ..] if !matches!(first, b'$' | b'\\') => Ok(tag),
        [b'{', ..] => open_object(tag, lexer),
        _ => Ok(tag),
    }
}

fn open_object(object: Tag, lexer: &mut Lexer<'_>) -> Result<Tag> {
    let start = lexer.position();
    if lexer.rest().starts_with(NULL_OPEN) {
        return Ok(object.with_head(Head::Null));
    }
    // The usual envelope at once, which doubles the speed of a list of options.
    if let [_, b'"', b'$', b':', letter, b'"', b':', b'!'..=u8::MAX, ..] = *lexer.rest()
        && let Some(head) = Head::of_letter(letter).filter(|&head| head != Head::Object)
    {
        lexer.advance(r#"{"$:s":"#.len());
        return Ok(object.with_head(head));
    }
    // A colon further on makes this a longer name.
    if after_name(lexer.lookahead()).is_none_or(|tag| tag.has_in_string(':')) {
        return Ok(object);
    }
    lexer.advance(1);
    lexer.peek();
    let offset = lexer.position();
    let key = lexer.key()?;
    let (name, tag) = object.split(lexer, key, offset)?;
    match (lexer.key_bytes(name), tag.head) {
        (b"$", Head::Object) => {
            Err(invalid(lexer, offset, "`$` must not have the tag `O`: an object needs no envelope"))
        }
        (b"$", _) => lexer.colon().map(|()| tag),
        (_, Head::Bool) => {
            lexer.seek(start);
            Ok(object.with_head(Head::Null))
        }
        _ => Err(invalid(lexer, offset, "`$null` must have the tag `b` and be `true`")),
    }
}

/// What follows the first colon in the first key, if an object comes next that starts as an envelope does.
pub(super) fn after_name(value: Lookahead<'_>) -> Option<Lookahead<'_>> {
    let after_sign = value.token(b'{')?.token(b'"')?.text("$")?;
    after_sign.text(":").or_else(|| after_sign.text("null:"))
}

pub(super) fn close(lexer: &mut Lexer<'_>) -> Result<()> {
    lexer.close_wrapper(ONLY_MEMBER)
}

/// Reads the object that [`open`] has found to stand for a null.
pub(super) fn read_null(lexer: &mut Lexer<'_>) -> Result<()> {
    lexer.open_wrapper(NULL_OPEN)?;
    let offset = lexer.position();
    if !lexer.eat(b"true") {
        lexer.describe_next()?;
        return Err(invalid(lexer, offset, "`$null` must be `true`"));
    }
    close(lexer)
}

/// Whether `name` is one or more `$`, with or without `null` after them, and so is written with one more.
pub(crate) fn needs_escape(name: &[u8]) -> bool {
    let signs = name.iter().take_while(|&&byte| byte == b'$').count();
    signs > 0 && matches!(&name[signs..], b"" | b"null")
}

/// The name that a map's member, written as `name` at `offset`, stands for.
#[inline]
pub(super) fn unescape_name(lexer: &mut Lexer<'_>, name: Span, offset: usize) -> Result<Span> {
    match lexer.key_bytes(name) {
        written if !needs_escape(written) => Ok(name),
        [_, b'$', ..] => Ok(Span { start: name.start + 1, len: name.len - 1 }),
        _ => Err(invalid(lexer, offset, ONLY_MEMBER)),
    }
}

#[cold]
fn invalid(lexer: &mut Lexer<'_>, offset: usize, rule: &str) -> Error {
    lexer.fail(offset, ErrorKind::InvalidWrapper, rule)
}
