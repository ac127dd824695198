//! How TJSON is read: a member's tag says what its value must be.

mod envelope;
mod integer;
mod set;
mod tag;
mod tuple;

use alloc::{boxed::Box, collections::BTreeMap, format, vec::Vec};
use core::ops::Range;

use richjson_core::__private::read::{Kind, Lookahead, Members, Reader, Rules, Span, ValueReader};
use richjson_core::__private::text::{Base, Narrow, Number, WholeFloat, cid};
use richjson_core::__private::{Bytewise, Cause, ErrorExt};
use serde::de::{Deserializer, Visitor};

use envelope::Envelopes;
pub(crate) use envelope::needs_escape;
pub(crate) use set::{Identities, check_written};
use tag::Head;
pub use tag::Tag;

use crate::{Error, ErrorKind, Result};

/// What is remembered so that nested sets and tuples are not scanned once for each level.
#[derive(Default)]
pub struct Memory {
    /// The text of the last outermost set, all of whose sets are known to be unique.
    checked: Range<usize>,
    identities: Option<Box<Identities>>,
    /// The end of each long array or object that was passed over, by its start.
    ends: BTreeMap<usize, usize>,
}

impl Rules for Tag {
    type Order = Bytewise;
    type State = Memory;
    const LINK_KIND: Kind = Kind::Bytes;
    const HAS_UNSIGNED_TYPE: bool = true;
    const RAW_VALUE: Option<&str> = Some("$serde_tjson::RawValue");

    #[inline]
    fn kind(self, first: u8, _reader: &Reader<'_>) -> Option<Kind> {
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
    fn no_value(self, reader: &mut Reader<'_>) -> Error {
        let start = reader.position();
        let found = match reader.describe_next() {
            Ok(found) => found,
            Err(not_json) => return not_json,
        };
        let (tag, expected) = self.head.describe();
        let message = match self.head {
            Head::Top => format!("a TJSON document must be an object, found {found}"),
            _ if found == "null" => "TJSON has no null; leave the member out".into(),
            Head::Nothing => format!("an array whose tag has no parameter must be empty, found {found} in it"),
            _ => format!("the tag `{tag}` calls for {expected}, found {found}"),
        };
        let mut error = Error::new(ErrorKind::InvalidTag, message);
        match (self.envelopes(), self.head, found == "null") {
            (Envelopes::Off, Head::Top, _) | (Envelopes::Off, _, true) => {
                error.advise_option("the option ", "envelopes", " has a spelling for it");
            }
            (_, _, true) => error.advise(r#"with envelopes it is spelt `{"$null:b":true}`, under the tag `O`"#),
            (_, Head::Top, _) => error.advise(r#"with envelopes it stands in one, as in `{"$:TAG":VALUE}`"#),
            _ => {}
        }
        reader.reject(start, error)
    }

    #[inline]
    fn is_null(self, _first: u8) -> bool {
        self.head == Head::Null
    }

    fn null(self, reader: &mut Reader<'_>) -> Result<()> {
        envelope::read_null(reader)
    }

    #[inline]
    fn short_number(self, reader: &mut Reader<'_>) -> Option<Narrow> {
        match self.head {
            Head::Float => {
                reader.short_number(WholeFloat::Bare).map(|number| Narrow::Float(number.to_float().to_bits()))
            }
            head => integer::short(reader, head),
        }
    }

    fn number(self, reader: &mut Reader<'_>) -> Result<Number> {
        match self.head {
            Head::Unsigned => integer::unsigned(reader).map(Number::Unsigned),
            Head::Signed => integer::signed(reader).map(Number::Signed),
            _ => {
                let start = reader.position();
                let float = reader.float()?;
                reader.require_finite(float, start).map(|()| Number::Float(float))
            }
        }
    }

    fn bytes(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()> {
        let base = match self.head {
            Head::Base16 => Base::Base16,
            Head::Base32 => Base::Base32,
            _ => Base::Base64Url,
        };
        reader.decode_string(out, |text, out| base.decode(text, out))
    }

    fn raw_dialect(self) -> Result<u8, &'static str> {
        match self.head {
            Head::Object | Head::Top | Head::Null => Ok((self.envelopes() != Envelopes::Off).into()),
            _ => Err("an object for a `RawValue`, since the tag of any other value stands outside its text"),
        }
    }

    fn link(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()> {
        self.bytes(reader, out)?;
        // Bytes that are no CID are still valid TJSON, so reading may go on.
        cid::check(out).map(drop)
    }

    #[inline]
    fn elements(list: ValueReader<'_, '_, Self>) -> Result<Self> {
        let element = list.rules.element(&list.context.reader);
        if list.rules.head == Head::Set {
            set::check(list)?;
        }
        Ok(element)
    }

    #[inline(always)]
    fn usual_member(self, reader: &Reader<'_>, key: &[u8], start: usize) -> Option<(usize, Self)> {
        if self.envelopes() != Envelopes::Off && key.starts_with(b"$") {
            return None;
        }
        self.split_usual(reader, key, start)
    }

    fn member(self, reader: &mut Reader<'_>, key: Span, offset: usize) -> Result<(Span, Self)> {
        let (name, tag) = self.split(reader, key, offset)?;
        match self.envelopes() {
            Envelopes::Off => Ok((name, tag)),
            _ => Ok((envelope::unescape_name(reader, name, offset)?, tag)),
        }
    }

    fn string_member<'de>(self, key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        let is_escaped = self.envelopes() != Envelopes::Off && envelope::needs_escape(name.as_bytes());
        if is_escaped { key.text("$")? } else { key }.text(name)?.end_of_key(":s")
    }

    #[inline]
    fn may_be_envelope(self) -> bool {
        self.envelopes() != Envelopes::Off && matches!(self.head, Head::Object | Head::Top)
    }

    #[inline]
    fn open_envelope(self, reader: &mut Reader<'_>) -> Result<Self> {
        envelope::open(self, reader)
    }

    #[inline]
    fn is_in_envelope(self) -> bool {
        self.envelopes() == Envelopes::Entered
    }

    fn close_envelope(reader: &mut Reader<'_>) -> Result<()> {
        envelope::close(reader)
    }

    fn advise(self, error: &mut Error, value: Lookahead<'_>) {
        if self.envelopes() == Envelopes::Off && error.kind() == ErrorKind::Mismatch && envelope::is_next(value) {
            error.advise_option("this looks like an envelope, which is read only with ", "envelopes", "");
        } else if error.cause() == Cause::MissingField {
            error.advise("TJSON leaves out a `None`, so an `Option` field may need `#[serde(default)]`");
        }
    }

    #[inline]
    fn tuple<'de, V: Visitor<'de>>(value: ValueReader<'_, 'de, Self>, _len: usize, visitor: V) -> Result<V::Value> {
        match value.kind() {
            Some(Kind::Map) => tuple::visit_object_form(value, visitor),
            _ => value.deserialize_seq(visitor),
        }
    }

    fn unit_struct<'de, V: Visitor<'de>>(value: ValueReader<'_, 'de, Self>, visitor: V) -> Result<V::Value> {
        match value.kind() {
            Some(Kind::Map) => {
                let mut members = Members::open(value)?;
                let mut result = visitor.visit_unit();
                members.finish(&mut result);
                result
            }
            _ => value.deserialize_unit(visitor),
        }
    }
}
