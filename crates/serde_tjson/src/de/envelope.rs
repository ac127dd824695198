//! Reads *envelopes*: objects with one member that encode what plain TJSON cannot, such as a null.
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

/// The start of `{"$null:b":true}`, the object that stands for a null.
const NULL_PREFIX: &[u8; 11] = br#"{"$null:b":"#;

/// The error message for an object that has the reserved name `$` or `$null` together with other members.
const MUST_BE_ONLY_MEMBER: &str =
    "`$` or `$null` must be its object's only member; a member of that name gains another `$`";

/// Checks whether the next object is an envelope, which stands for another value, and returns the type tag to read
/// next:
///
/// - For `{"$:TAG":VALUE}`, returns `TAG` and moves the lexer to `VALUE`.
/// - For `{"$null:b":true}`, returns a tag of the kind `Null`.
/// - For anything else, returns `object_tag` unchanged.
#[inline]
pub(super) fn open(object_tag: Tag, lexer: &mut Lexer<'_>) -> Result<Tag> {
    match lexer.rest() {
        // Fast path for ordinary objects. The key of an envelope such as `{"$:u":"1"}` starts with `$`, or with a
        // backslash if the `$` is escaped.
        [b'{', b'"', first, ..] if !matches!(first, b'$' | b'\\') => Ok(object_tag),
        [b'{', ..] => open_possible_envelope(object_tag, lexer),
        _ => Ok(object_tag),
    }
}

/// The slow path of [`open`], for an object that may be an envelope: `{"$:TAG":VALUE}` or `{"$null:b":true}`.
fn open_possible_envelope(object_tag: Tag, lexer: &mut Lexer<'_>) -> Result<Tag> {
    // Fast path for `{"$null:b":true}`, which stands for a null. It saves about 10% of the instructions for reading the
    // benchmark file `twitter.json`.
    if lexer.rest().starts_with(NULL_PREFIX) {
        return Ok(object_tag.with_kind(TagKind::Null));
    }

    // Recognizing a compact envelope with a one-letter tag, such as `{"$:s":`, saves 30% of the instructions for
    // reading the "words" benchmark with `stream`. The range `b'!'..` rules out whitespace before the value.
    if let [b'{', b'"', b'$', b':', letter, b'"', b':', b'!'..=u8::MAX, ..] = *lexer.rest()
        && let Some(kind) = TagKind::from_letter(letter)
        && kind != TagKind::Object
    {
        lexer.advance(r#"{"$:s":"#.len());
        return Ok(object_tag.with_kind(kind));
    }

    // Return if this is an ordinary object, whose first key is neither `$:TAG` nor `$null:TAG`. A key is split at its
    // last colon, so `$:a:s` is ordinary too: it has the name `$:a` and the type tag `s`.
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

    // The check above ensured that `name` is `$` or `$null`, so the last two arms handle `$null`.
    match (lexer.key_bytes(name), tag.kind) {
        (b"$", TagKind::Object) => {
            Err(envelope_error(lexer, key_offset, "`$` must not have the tag `O`: an object needs no envelope"))
        }
        (b"$", _) => {
            lexer.colon()?;
            Ok(tag)
        }
        (_, TagKind::Bool) => {
            // This is `{"$null:b":…}`. Move back to its `{`, because `read_null` expects to read the whole object.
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

/// Moves past the `}` that ends an envelope such as `{"$:u":"1"}`. Fails if another member follows instead.
pub(super) fn close(lexer: &mut Lexer<'_>) -> Result<()> {
    lexer.close_wrapper(MUST_BE_ONLY_MEMBER)
}

/// Reads the object `{"$null:b":true}`, which stands for a null. [`open`] has already checked its key.
pub(super) fn read_null(lexer: &mut Lexer<'_>) -> Result<()> {
    lexer.open_wrapper(NULL_PREFIX)?;
    let value_offset = lexer.position();
    if !lexer.eat(b"true") {
        // If the value is not valid JSON, `describe_next` returns a syntax error, which takes priority.
        lexer.describe_next()?;
        return Err(envelope_error(lexer, value_offset, "`$null` must be `true`"));
    }
    close(lexer)
}

/// Returns whether a member's name must be escaped with an extra `$` in front. The names `$` and `$null` are reserved
/// for special objects such as `{"$null:b":true}`, so they become `$$` and `$$null`. To keep that reversible, `$$`,
/// `$$null`, `$$$` and so on are escaped too.
pub(crate) fn needs_escape(name: &[u8]) -> bool {
    let dollars = name.iter().take_while(|&&byte| byte == b'$').count();
    dollars > 0 && matches!(&name[dollars..], b"" | b"null")
}

/// Removes the `$` that the serializer adds to escape a reserved name: `$$` becomes `$`, and `$$null` becomes `$null`.
/// An unescaped `$` or `$null` is not allowed in an ordinary object, so it is an error, reported at `key_offset`.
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
