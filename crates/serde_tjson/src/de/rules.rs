//! Reads a value according to its type tag, the suffix of its key. This implements the `Rules` trait of
//! `richjson_core`.
//!
//! `richjson_core` calls these methods as it parses a document, with `self` as the tag of the next value. The tag
//! decides what the JSON means: `"x:s":"10"` is a string, `"x:u":"10"` is an unsigned integer, and `"x:d16":"10"` is
//! one byte in hexadecimal. JSON that does not match its tag is an error, even in a value that the visitor ignores.

use alloc::{format, vec::Vec};

use richjson_core::__private::read::{KeySpan, Lexer, Lookahead, ReadContext, Rules, ValueKind};
use richjson_core::__private::text::{Base, Number, SmallNumber, WholeFloat, cid};
use richjson_core::__private::{Bytewise, Cause, ErrorExt};

use super::set::{self, SetState};
use super::tag::{Tag, TagKind};
use super::{envelope, integer};
use crate::{Error, ErrorKind, Result};

/// Records which parts of a document have already been validated. Without this, a nested set or tuple would be
/// validated again for each set or tuple that encloses it.
#[derive(Default)]
pub struct TjsonReadState {
    pub(super) sets: SetState,
    /// The input offset up to which out-of-order tuple elements have been validated. A tuple may be written as an
    /// object such as `{"1:i":"2","0:s":"x"}`. Element 1 is then validated first, and deserialized only after element
    /// 0.
    pub(super) tuple_validated_until: usize,
}

impl Rules for Tag {
    type Order = Bytewise;
    type State = TjsonReadState;

    #[inline]
    fn enter_wrapper(self, lexer: &mut Lexer<'_>) -> Result<Self> {
        let may_be_envelope = self.has_envelopes() && matches!(self.kind, TagKind::Object | TagKind::TopLevel);
        if may_be_envelope { envelope::open(self, lexer) } else { Ok(self) }
    }

    fn leave_wrapper(lexer: &mut Lexer<'_>) -> Result<()> {
        envelope::close(lexer)
    }

    #[inline]
    fn kind(self, lexer: &Lexer<'_>) -> Option<ValueKind> {
        // The type tag in `self` decides the kind of value. The first byte is checked only to see if the JSON matches
        // it.
        let first = lexer.next_byte();
        let (kind, json_agrees) = match self.kind {
            TagKind::Bool => (ValueKind::Bool, matches!(first, b't' | b'f')),
            TagKind::String => (ValueKind::String, first == b'"'),
            TagKind::Float => (ValueKind::Number, matches!(first, b'-' | b'0'..=b'9')),
            TagKind::Signed | TagKind::Unsigned => (ValueKind::Number, first == b'"'),
            TagKind::Timestamp => (ValueKind::Timestamp, first == b'"'),
            TagKind::Base16 | TagKind::Base32 | TagKind::Base64 => (ValueKind::Bytes, first == b'"'),
            TagKind::Object | TagKind::TopLevel => (ValueKind::Map, first == b'{'),
            TagKind::Array => (ValueKind::List, first == b'['),
            TagKind::Set => (ValueKind::Set, first == b'['),
            TagKind::Null => (ValueKind::Null, true),
            TagKind::NoElementTag => return None,
        };
        json_agrees.then_some(kind)
    }

    #[cold]
    fn invalid_value_error(self, lexer: &mut Lexer<'_>) -> Error {
        let start = lexer.position();
        let found = match lexer.describe_next() {
            Ok(found) => found,
            Err(syntax_error) => return syntax_error,
        };
        let is_null = found == "null";
        let is_top_level = self.kind == TagKind::TopLevel;

        let (tag, expected) = self.kind.describe();
        let message = match self.kind {
            TagKind::TopLevel => format!("a TJSON document must be an object, found {found}"),
            _ if is_null => "TJSON has no null; leave the member out".into(),
            TagKind::NoElementTag => format!("an array whose tag has no parameter must be empty, found {found} in it"),
            _ => format!("the tag `{tag}` calls for {expected}, found {found}"),
        };
        let mut error = Error::new(ErrorKind::InvalidTag, message);

        // Plain TJSON allows neither a null nor a top-level value that is not an object. The `envelopes` option can
        // encode both, so add a hint about it.
        if !self.has_envelopes() && (is_null || is_top_level) {
            error.add_option_hint("the option ", "envelopes", " can encode it");
        } else if is_null {
            error.add_hint(r#"with envelopes it is written `{"$null:b":true}`, under the tag `O`"#);
        } else if is_top_level {
            error.add_hint(r#"with envelopes any other value is written `{"$:TAG":VALUE}`"#);
        }
        lexer.reject(start, error)
    }

    #[inline]
    fn null(self, lexer: &mut Lexer<'_>) -> Result<bool> {
        if self.kind == TagKind::Null { envelope::read_null(lexer).map(|()| true) } else { Ok(false) }
    }

    #[inline]
    fn number_fast_path(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        if self.kind != TagKind::Float {
            return integer::read_fast(lexer, self.kind);
        }
        // The type tag declares a float, so convert a number without a fraction, such as `1`, to a float too.
        let number = lexer.number_fast_path(WholeFloat::Bare)?;
        Some(SmallNumber::Float(number.to_float().to_bits()))
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        if self.kind != TagKind::Float {
            return integer::read(lexer, self.kind);
        }
        let start = lexer.position();
        let float = lexer.float()?;
        lexer.check_float(float, WholeFloat::WithPoint, start)
    }

    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        let base = match self.kind {
            TagKind::Base16 => Base::Base16,
            TagKind::Base32 => Base::Base32,
            _ => Base::Base64Url,
        };
        lexer.decode_string(out, |text, out| base.decode(text, out))
    }

    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        // TJSON has no link type, so a link is stored as the bytes of its CID. If the bytes are not a CID, the document
        // is still valid TJSON. So return a plain error, and do not call `Lexer::reject`, which stops all further
        // reading.
        self.bytes(lexer, out)?;
        cid::check(out).map(drop)
    }

    #[inline]
    fn element_rules(self, context: &mut ReadContext<'_, TjsonReadState>) -> Result<Self> {
        if self.kind == TagKind::Set {
            set::check_before_reading(context.value(self))?;
        }
        Ok(self.element_tag(&context.lexer))
    }

    #[inline(always)]
    fn split_key_fast_path(self, lexer: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        // With the `envelopes` option, a leading `$` may be an escape, as in `$$null`. Only the slow path removes it.
        if self.has_envelopes() && key.starts_with(b"$") { None } else { self.split_key_fast(lexer, key) }
    }

    fn split_key(self, lexer: &mut Lexer<'_>, key: KeySpan, key_offset: usize) -> Result<(KeySpan, Self)> {
        let (mut name, tag) = self.split_key(lexer, key, key_offset)?;
        if self.has_envelopes() {
            name = envelope::unescape_name(lexer, name, key_offset)?;
        }
        Ok((name, tag))
    }

    fn add_hint(self, error: &mut Error, value: Lookahead<'_>) {
        let envelopes_may_help = !self.has_envelopes() && error.kind() == ErrorKind::Mismatch;
        if envelopes_may_help && envelope::first_tag_if_envelope(value).is_some() {
            error.add_option_hint("this looks like an envelope, which is read only with ", "envelopes", "");
        } else if envelopes_may_help && is_object_form_in_serde_buffer(error) {
            error.add_option_hint(
                "serde's buffer cannot read an object form, so write and read it with ",
                "envelopes",
                "",
            );
        } else if error.cause() == Cause::MissingField {
            error.add_hint("TJSON leaves out a `None`, so an `Option` field may need `#[serde(default)]`");
        }
    }
}

/// Returns whether `error` seems to come from serde's internal buffering for `flatten` and untagged enums.
///
/// TJSON may write a tuple or a unit as an object, such as `{"0:s":"x"}`. Serde cannot convert its buffered copy of
/// that object back, and fails with "found a map". Unlike this crate's errors, such an error has no offset yet.
fn is_object_form_in_serde_buffer(error: &Error) -> bool {
    let expected = error.message().strip_suffix(", found a map").unwrap_or_default();
    error.offset().is_none() && ["tuple", "array", "unit"].iter().any(|shape| expected.contains(shape))
}
