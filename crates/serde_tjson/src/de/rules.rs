//! What each tag calls for.

use alloc::vec::Vec;
use core::fmt::Arguments;

use richjson_core::__private::read::{Kind, Lexer, Lookahead, ReadContext, Rules, Span};
use richjson_core::__private::text::{Base, Number, SmallNumber, WholeFloat, cid};
use richjson_core::__private::{Bytewise, Cause, ErrorExt};

use super::set::{self, Sets};
use super::tag::{Head, Tag};
use super::{envelope, integer};
use crate::{Error, ErrorKind, Result};

/// What is remembered so that nested sets and tuples are not checked once for each level.
#[derive(Default)]
pub struct Memory {
    pub(super) sets: Sets,
    /// The end of the last member of a tuple that was checked before its turn.
    pub(super) checked_until: usize,
}

impl Rules for Tag {
    type Order = Bytewise;
    type State = Memory;

    #[inline]
    fn unwrap(self, lexer: &mut Lexer<'_>) -> Result<Self> {
        let may_be_envelope = self.has_envelopes() && matches!(self.head, Head::Object | Head::Top);
        if may_be_envelope { envelope::open(self, lexer) } else { Ok(self) }
    }

    fn leave_wrapper(lexer: &mut Lexer<'_>) -> Result<()> {
        envelope::close(lexer)
    }

    #[inline]
    fn kind(self, lexer: &Lexer<'_>) -> Option<Kind> {
        let first = lexer.first();
        let (kind, fits) = match self.head {
            Head::Bool => (Kind::Bool, matches!(first, b't' | b'f')),
            Head::String => (Kind::String, first == b'"'),
            Head::Float => (Kind::Number, matches!(first, b'-' | b'0'..=b'9')),
            Head::Signed | Head::Unsigned => (Kind::Number, first == b'"'),
            Head::Timestamp => (Kind::Timestamp, first == b'"'),
            Head::Base16 | Head::Base32 | Head::Base64 => (Kind::Bytes, first == b'"'),
            Head::Object | Head::Top => (Kind::Map, first == b'{'),
            Head::Array => (Kind::List, first == b'['),
            Head::Set => (Kind::Set, first == b'['),
            Head::Null => (Kind::Null, true),
            Head::Nothing => return None,
        };
        fits.then_some(kind)
    }

    #[cold]
    fn invalid_value_error(self, lexer: &mut Lexer<'_>) -> Error {
        let start = lexer.position();
        let found = match lexer.describe_next() {
            Ok(found) => found,
            Err(not_json) => return not_json,
        };
        let (tag, expected) = self.head.describe();
        let invalid = |message: Arguments<'_>| Error::new(ErrorKind::InvalidTag, message);
        let mut error = match self.head {
            Head::Top => invalid(format_args!("a TJSON document must be an object, found {found}")),
            _ if found == "null" => invalid(format_args!("TJSON has no null; leave the member out")),
            Head::Nothing => {
                invalid(format_args!("an array whose tag has no parameter must be empty, found {found} in it"))
            }
            _ => invalid(format_args!("the tag `{tag}` calls for {expected}, found {found}")),
        };
        match (self.has_envelopes(), self.head, found == "null") {
            (false, Head::Top, _) | (false, _, true) => {
                error.advise_option("the option ", "envelopes", " has a spelling for it");
            }
            (_, _, true) => error.advise(r#"with envelopes it is spelt `{"$null:b":true}`, under the tag `O`"#),
            (_, Head::Top, _) => error.advise(r#"with envelopes it stands in one, as in `{"$:TAG":VALUE}`"#),
            _ => {}
        }
        lexer.reject(start, error)
    }

    #[inline]
    fn null(self, lexer: &mut Lexer<'_>) -> Result<bool> {
        if self.head == Head::Null { envelope::read_null(lexer).map(|()| true) } else { Ok(false) }
    }

    #[inline]
    fn short_number(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        match self.head {
            Head::Float => {
                lexer.short_number(WholeFloat::Bare).map(|number| SmallNumber::Float(number.to_float().to_bits()))
            }
            head => integer::short(lexer, head),
        }
    }

    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number> {
        match self.head {
            Head::Unsigned => integer::unsigned(lexer).map(Number::Unsigned),
            Head::Signed => integer::signed(lexer).map(Number::Signed),
            _ => {
                let start = lexer.position();
                let float = lexer.float()?;
                lexer.check_float(float, WholeFloat::WithPoint, start)
            }
        }
    }

    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        let base = match self.head {
            Head::Base16 => Base::Base16,
            Head::Base32 => Base::Base32,
            _ => Base::Base64Url,
        };
        lexer.decode_string(out, |text, out| base.decode(text, out))
    }

    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()> {
        self.bytes(lexer, out)?;
        // Bytes that are no CID are still valid TJSON, so reading may go on.
        cid::check(out).map(drop)
    }

    #[inline]
    fn elements(self, context: &mut ReadContext<'_, Memory>) -> Result<Self> {
        if self.head == Head::Set {
            set::check(context.value(self))?;
        }
        Ok(self.element(&context.lexer))
    }

    #[inline(always)]
    fn member_fast_path(self, lexer: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        if self.has_envelopes() && key.starts_with(b"$") { None } else { self.split_usual(lexer, key) }
    }

    fn member(self, lexer: &mut Lexer<'_>, key: Span, offset: usize) -> Result<(Span, Self)> {
        let (name, tag) = self.split(lexer, key, offset)?;
        Ok((if self.has_envelopes() { envelope::unescape_name(lexer, name, offset)? } else { name }, tag))
    }

    fn advise(self, error: &mut Error, value: Lookahead<'_>) {
        let may_lack_envelopes = !self.has_envelopes() && error.kind() == ErrorKind::Mismatch;
        if may_lack_envelopes && envelope::after_name(value).is_some() {
            error.advise_option("this looks like an envelope, which is read only with ", "envelopes", "");
        } else if may_lack_envelopes && error.offset().is_none() && is_about_an_object_form(error.message()) {
            error.advise_option(
                "serde's buffer cannot read an object form, so write and read it with ",
                "envelopes",
                "",
            );
        } else if error.cause() == Cause::MissingField {
            error.advise("TJSON leaves out a `None`, so an `Option` field may need `#[serde(default)]`");
        }
    }
}

/// Whether serde says that it found a map for one of the shapes that have an object form.
fn is_about_an_object_form(message: &str) -> bool {
    let expected = message.strip_suffix(", found a map").unwrap_or_default();
    ["tuple", "array", "unit"].iter().any(|shape| expected.contains(shape))
}
