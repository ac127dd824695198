//! Reads envelopes: objects that stand for a value which TJSON cannot hold in that place.
//!
//! `rules.rs` calls this only when the `envelopes` option is on. There are two envelopes:
//!
//! - `{"$null:b":true}` stands for a null. It is read as one value, under the tag kind [`TagKind::Null`].
//! - `{"$:TAG":VALUE}` stands for `VALUE`, for example in a mixed array. [`open`] moves the lexer past `{"$:TAG":`, the
//!   core reads `VALUE` under `TAG`, and [`close`] moves past the `}`. The visitor never sees the object.
//!
//! So that an ordinary member can still be named `$` or `$null`, the writer escapes such a name with one more `$`.

use richjson_core::__private::read::{KeySpan, Lexer, Lookahead};

use super::tag::{Tag, TagKind};
use crate::{Error, ErrorKind, Result};

/// The text of a null's envelope, up to its `true`.
const NULL_PREFIX: &[u8; 11] = br#"{"$null:b":"#;

/// The error message for an envelope's key in an object that has other members too.
const MUST_BE_ONLY_MEMBER: &str =
    "`$` or `$null` must be its object's only member; a member of that name gains another `$`";

/// Checks whether the next value, whose tag `object_tag` says that it is an object, is an envelope. Returns the tag
/// under which to read the value. For `{"$:TAG":VALUE}` this also moves the lexer to `VALUE`.
#[inline]
pub(super) fn open(object_tag: Tag, lexer: &mut Lexer<'_>) -> Result<Tag> {
    match lexer.rest() {
        // An envelope's key starts with `$`, which may be written as an escape. That rules out most objects at once.
        [b'{', b'"', first, ..] if !matches!(first, b'$' | b'\\') => Ok(object_tag),
        [b'{', ..] => open_possible_envelope(object_tag, lexer),
        _ => Ok(object_tag),
    }
}

/// Does the work of [`open`] for an object whose first bytes do not rule out an envelope.
fn open_possible_envelope(object_tag: Tag, lexer: &mut Lexer<'_>) -> Result<Tag> {
    // Recognizing a compact null by its bytes saves about a tenth of the instructions for reading `twitter.json`.
    if lexer.rest().starts_with(NULL_PREFIX) {
        return Ok(object_tag.with_kind(TagKind::Null));
    }

    // The object is an envelope if its first key is `$:TAG` or `$null:TAG`. A tag starts after the last colon, so a
    // key with a second colon, such as `$:a:s`, belongs to an ordinary member.
    if first_tag_if_envelope(lexer.lookahead()).is_none_or(|tag| tag.has_in_string(':')) {
        return Ok(object_tag);
    }

    // Move past the `{` and any whitespace, and read the key.
    let start = lexer.position();
    lexer.advance(1);
    lexer.peek();
    let key_offset = lexer.position();
    let key = lexer.key()?;
    let (name, tag) = object_tag.split_key(lexer, key, key_offset)?;

    // The name is either `$` or `$null`.
    match (lexer.key_bytes(name), tag.kind) {
        (b"$", TagKind::Object) => {
            Err(envelope_error(lexer, key_offset, "`$` must not have the tag `O`: an object needs no envelope"))
        }
        (b"$", _) => {
            lexer.colon()?;
            Ok(tag)
        }
        (_, TagKind::Bool) => {
            // `read_null` reads the whole envelope, starting from its `{`.
            lexer.seek(start);
            Ok(object_tag.with_kind(TagKind::Null))
        }
        _ => Err(envelope_error(lexer, key_offset, "`$null` must have the tag `b` and be `true`")),
    }
}

/// If `value` is an object whose first key starts with `$:` or `$null:`, returns the text after that colon.
pub(super) fn first_tag_if_envelope(value: Lookahead<'_>) -> Option<Lookahead<'_>> {
    let after_dollar = value.token(b'{')?.token(b'"')?.text("$")?;
    after_dollar.text(":").or_else(|| after_dollar.text("null:"))
}

/// Moves past the `}` that ends an envelope, and fails if the envelope has a second member.
pub(super) fn close(lexer: &mut Lexer<'_>) -> Result<()> {
    lexer.close_wrapper(MUST_BE_ONLY_MEMBER)
}

/// Reads the whole envelope `{"$null:b":true}`, whose key [`open`] has already recognized.
pub(super) fn read_null(lexer: &mut Lexer<'_>) -> Result<()> {
    lexer.open_wrapper(NULL_PREFIX)?;
    let value_offset = lexer.position();
    if !lexer.eat(b"true") {
        // If the text here is not even JSON, report that syntax error instead.
        lexer.describe_next()?;
        return Err(envelope_error(lexer, value_offset, "`$null` must be `true`"));
    }
    close(lexer)
}

/// Returns whether a member's name must be written with an extra `$` in front, so that it is not mistaken for an
/// envelope. That holds for `$` and `$null`, and for the names that escaping produces: `$$`, `$$null`, `$$$` and so on.
pub(crate) fn needs_escape(name: &[u8]) -> bool {
    let dollars = name.iter().take_while(|&&byte| byte == b'$').count();
    dollars > 0 && matches!(&name[dollars..], b"" | b"null")
}

/// Removes the extra `$` from the name of an ordinary object's member, if the writer added one: `$$null` becomes
/// `$null`. A bare `$` or `$null` is valid only in an envelope, so here it is an error, reported at `key_offset`.
#[inline]
pub(super) fn unescape_name(lexer: &mut Lexer<'_>, name: KeySpan, key_offset: usize) -> Result<KeySpan> {
    match lexer.key_bytes(name) {
        written if !needs_escape(written) => Ok(name),
        [b'$', b'$', ..] => Ok(KeySpan { start: name.start + 1, len: name.len - 1 }),
        _ => Err(envelope_error(lexer, key_offset, MUST_BE_ONLY_MEMBER)),
    }
}

#[cold]
fn envelope_error(lexer: &mut Lexer<'_>, offset: usize, message: &str) -> Error {
    lexer.fail(offset, ErrorKind::InvalidWrapper, message)
}
