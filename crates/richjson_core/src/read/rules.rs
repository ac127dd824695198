//! What a format must say for its text to be read.

use alloc::vec::Vec;

use serde::de::{Deserializer, Expected, Visitor};

use super::{Lookahead, Reader, Span, ValueReader};
use crate::error::{Error, Result};
use crate::order::KeyOrder;
use crate::text::{Narrow, Number, WholeFloat, narrow_float};

/// The kinds of value that the formats have between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// JSON's `null`.
    Null,
    /// JSON's `true` or `false`.
    Bool,
    /// What [`Rules::number`] reads.
    Number,
    /// A JSON string.
    String,
    /// A JSON string that spells a timestamp.
    Timestamp,
    /// What [`Rules::bytes`] reads.
    Bytes,
    /// What [`Rules::link`] reads.
    Link,
    /// A JSON array.
    List,
    /// A JSON array with unique members.
    Set,
    /// A JSON object, between [`Rules::open_map`] and [`Rules::close_map`].
    Map,
}

impl Kind {
    /// The kind of the plain JSON value that starts with `byte`.
    #[inline]
    pub fn of_json(byte: u8) -> Option<Self> {
        // A look-up, where a `match` would be a tree of branches even for a caller that wants one kind.
        static KINDS: [Option<Kind>; 256] = {
            let mut kinds = [None; 256];
            let mut byte = 0;
            while byte < kinds.len() {
                kinds[byte] = match byte as u8 {
                    b'"' => Some(Kind::String),
                    b'-' | b'0'..=b'9' => Some(Kind::Number),
                    b'[' => Some(Kind::List),
                    b'{' => Some(Kind::Map),
                    b't' | b'f' => Some(Kind::Bool),
                    b'n' => Some(Kind::Null),
                    _ => None,
                };
                byte += 1;
            }
            kinds
        };
        KINDS[usize::from(byte)]
    }
}

/// A format's rules for reading. A value of the type is what the format knows of the next value before reading it.
///
/// The reader stands at the value's first byte when a method is called, and a method that reads a kind is called
/// only once [`kind`](Self::kind) has named it. Faults in the text must go through [`Reader::reject`].
pub trait Rules: Copy {
    /// The order in which the format's writer puts keys.
    type Order: KeyOrder;
    /// What the format remembers from one value to the next.
    type State: Default;
    /// The kind of value that a `Cid` is read from.
    const LINK_KIND: Kind = Kind::Link;
    /// Whether [`Number::Unsigned`] states a type, and not merely the lack of a minus sign.
    const HAS_UNSIGNED_TYPE: bool = false;
    /// Whether a JSON number may have a fraction.
    const HAS_BARE_FLOATS: bool = true;
    /// The name of the newtype by which the format's `RawValue` asks for a value's text.
    const RAW_VALUE: Option<&str> = None;

    /// The kind of the value that starts with the byte `first`, or `None` if no valid one does.
    fn kind(self, first: u8, reader: &Reader<'_>) -> Option<Kind>;

    /// Fails because `kind` gave `None`.
    fn no_value(self, reader: &mut Reader<'_>) -> Error {
        reader.unexpected("a value")
    }

    /// Whether a null comes next, which starts with the byte `first`.
    #[inline]
    fn is_null(self, first: u8) -> bool {
        first == b'n'
    }

    /// Reads a null.
    #[inline]
    fn null(self, reader: &mut Reader<'_>) -> Result<()> {
        reader.null()
    }

    /// Whether a visitor that takes any number gets an integer past 64 bits as a float.
    fn has_wide_integers_as_floats(self) -> bool {
        false
    }

    /// Reads a valid number in its usual spelling, or else nothing. This alone is called whatever the kind.
    #[inline]
    fn short_number(self, reader: &mut Reader<'_>) -> Option<Narrow> {
        reader.short_number(WholeFloat::WithPoint)
    }

    /// Reads any number.
    fn number(self, reader: &mut Reader<'_>) -> Result<Number>;

    /// Reads a second time, straight to an `f32`, a finite float that `number` has read. The reader may be left anywhere.
    fn narrow_float(self, reader: &mut Reader<'_>) -> Option<f32> {
        narrow_float(reader.rest())
    }

    /// Replaces the contents of `out` with the bytes that come next.
    fn bytes(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()>;

    /// Sees a visitor that takes any value before it is given bytes.
    fn announce_bytes<V: Expected>(self, _visitor: &V) {}

    /// What a `RawValue` must remember to read the next value's text by itself, or else what was expected in its place.
    fn raw_dialect(self) -> Result<u8, &'static str> {
        Ok(0)
    }

    /// Replaces the contents of `out` with the checked CID that comes next.
    fn link(self, reader: &mut Reader<'_>, out: &mut Vec<u8>) -> Result<()>;

    /// The rules for the elements of the list or set that comes next.
    #[inline]
    fn elements(list: ValueReader<'_, '_, Self>) -> Result<Self> {
        Ok(list.rules)
    }

    /// Moves past what opens a map.
    #[inline]
    fn open_map(self, reader: &mut Reader<'_>) -> Result<()> {
        reader.bump();
        Ok(())
    }

    /// Moves past what follows a map's closing brace.
    #[inline]
    fn close_map(self, _reader: &mut Reader<'_>) -> Result<()> {
        Ok(())
    }

    /// Splits the key that stands at `offset` into the member's name and the rules for its value.
    #[inline]
    fn member(self, _reader: &mut Reader<'_>, key: Span, _offset: usize) -> Result<(Span, Self)> {
        Ok((key, self))
    }

    /// The length of the name and the rules that [`member`](Self::member) would give, if `key` is of a usual sort. It
    /// has no escapes, and its text is at `start`.
    #[inline]
    fn usual_member(self, _reader: &Reader<'_>, key: &[u8], _start: usize) -> Option<(usize, Self)> {
        Some((key.len(), self))
    }

    /// What follows the colon, if `key`, from after its opening quote, is that of a string member called `name`.
    fn string_member<'de>(self, key: Lookahead<'de>, name: &str) -> Option<Lookahead<'de>> {
        key.end_of_key(name)
    }

    /// Whether the value that comes next may be an envelope around the value itself.
    #[inline]
    fn may_be_envelope(self) -> bool {
        false
    }

    /// Moves into the envelope that comes next, if one does, and returns the rules for the value itself. This is
    /// called before every value that may be one, so no other method meets an envelope.
    fn open_envelope(self, _reader: &mut Reader<'_>) -> Result<Self> {
        Ok(self)
    }

    /// Whether `open_envelope` entered an envelope to come to this value.
    #[inline]
    fn is_in_envelope(self) -> bool {
        false
    }

    /// Moves past the end of an envelope, once its value has been read.
    fn close_envelope(_reader: &mut Reader<'_>) -> Result<()> {
        Ok(())
    }

    /// Adds what this format can say about an `error` in the `value` itself.
    fn advise(self, _error: &mut Error, _value: Lookahead<'_>) {}

    /// Reads a tuple of `len` elements.
    #[inline]
    fn tuple<'de, V: Visitor<'de>>(value: ValueReader<'_, 'de, Self>, _len: usize, visitor: V) -> Result<V::Value> {
        value.deserialize_seq(visitor)
    }

    /// Reads a unit struct, or what stands beside the name of a unit variant.
    #[inline]
    fn unit_struct<'de, V: Visitor<'de>>(value: ValueReader<'_, 'de, Self>, visitor: V) -> Result<V::Value> {
        value.deserialize_unit(visitor)
    }
}
