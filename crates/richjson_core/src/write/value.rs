//! The `serde::Serializer` implementation that all formats share. `Serialize` implementations call it for each value.
//!
//! Strings are written here, with the escapes of RFC 8785. Every other scalar is passed on to the [`Format`], and
//! lists, objects and variants have serializers of their own.
//!
//! Serde's data model has no links, timestamps or sets. They arrive inside a newtype struct with a reserved name,
//! which `serialize_newtype_struct` turns into a [`Marker`] on the serializer of the inner value.

use core::fmt::{self, Display, Write};

use serde::ser::{Serialize, Serializer};

use super::format::{Format, NullKind, SequenceKind, ValuePlace, ValueSerializer};
use super::key::display_error;
use super::list::ListSerializer;
use super::macros::serialize_by_widening;
use super::object::{ObjectKind, ObjectSerializer};
use super::variant::{VariantSerializer, close_variant};
use super::writer::DocumentWriter;
use crate::error::{Error, Result};
use crate::kernel::{Buffer, append_escaped, append_if_plain};
use crate::marker::{Marker, is_json_number};

impl<F: Format> ValueSerializer<'_, F> {
    /// Returns the serializer for the value inside `Some` or a newtype. It changes the place from `Field`, where a
    /// format may omit `None`, to `Member`, where it may not. Otherwise `Some(None)` would be omitted and read back as
    /// `None`.
    #[inline]
    fn for_inner_value(mut self) -> Self {
        if self.place == ValuePlace::Field {
            self.place = ValuePlace::Member;
        }
        self
    }

    /// Writes a link or a byte string that was passed as a map, as the `JsonForm` adapter does for a
    /// `serde_json::Value`. `map` is either `{"/":"CID"}` or `{"/":{"bytes":"BASE64"}}`.
    #[cold]
    fn serialize_encoded<T: ?Sized + Serialize>(self, map: &T) -> Result<F::Shape> {
        let bytes = self.marker.decode_map(map, |text, out| self.context.format.decode_bytes(text, out))?;
        self.serialize_bytes(&bytes)
    }
}

impl<'a, F: Format> Serializer for ValueSerializer<'a, F> {
    type Ok = F::Shape;
    type Error = Error;
    type SerializeSeq = ListSerializer<'a, F>;
    type SerializeTuple = ListSerializer<'a, F>;
    type SerializeTupleStruct = ListSerializer<'a, F>;
    type SerializeTupleVariant = VariantSerializer<ListSerializer<'a, F>>;
    type SerializeMap = ObjectSerializer<'a, F>;
    type SerializeStruct = ObjectSerializer<'a, F>;
    type SerializeStructVariant = VariantSerializer<ObjectSerializer<'a, F>>;

    serialize_by_widening!();

    #[inline]
    fn serialize_bool(self, boolean: bool) -> Result<F::Shape> {
        F::boolean(self, boolean)
    }

    #[inline]
    fn serialize_i64(self, integer: i64) -> Result<F::Shape> {
        F::signed(self, integer)
    }

    #[inline]
    fn serialize_u64(self, integer: u64) -> Result<F::Shape> {
        F::unsigned(self, integer)
    }

    fn serialize_i128(self, integer: i128) -> Result<F::Shape> {
        if let Ok(signed) = integer.try_into() {
            F::signed(self, signed)
        } else if let Ok(unsigned) = integer.try_into() {
            F::unsigned(self, unsigned)
        } else {
            F::wide_integer(self, itoa::Buffer::new().format(integer))
        }
    }

    fn serialize_u128(self, integer: u128) -> Result<F::Shape> {
        match integer.try_into() {
            Ok(unsigned) => F::unsigned(self, unsigned),
            Err(_) => F::wide_integer(self, itoa::Buffer::new().format(integer)),
        }
    }

    #[inline]
    fn serialize_f64(self, float: f64) -> Result<F::Shape> {
        F::float(self, float)
    }

    #[inline]
    fn serialize_str(mut self, text: &str) -> Result<F::Shape> {
        let shape = F::open_string(&mut self)?;
        write_string(text, self.out());
        Ok(shape)
    }

    fn collect_str<T: ?Sized + Display>(mut self, value: &T) -> Result<F::Shape> {
        let shape = F::open_string(&mut self)?;
        write_displayed(&value, &mut self.context.writer)?;
        Ok(shape)
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<F::Shape> {
        match self.marker.link_version(bytes)? {
            Some(version) => F::link(self, bytes, version),
            None => F::bytes(self, bytes),
        }
    }

    #[inline]
    fn serialize_none(self) -> Result<F::Shape> {
        F::null(self, NullKind::None)
    }

    #[inline]
    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<F::Shape> {
        value.serialize(self.for_inner_value())
    }

    #[inline]
    fn serialize_unit(self) -> Result<F::Shape> {
        F::null(self, NullKind::Unit)
    }

    #[inline]
    fn serialize_unit_struct(self, _name: &str) -> Result<F::Shape> {
        F::null(self, NullKind::UnitStruct)
    }

    #[inline]
    fn serialize_unit_variant(self, _name: &str, _index: u32, variant: &'static str) -> Result<F::Shape> {
        F::unit_variant(self, variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &str, value: &T) -> Result<F::Shape> {
        let marker = Marker::of_newtype::<T>(name);
        let inner = match marker {
            Some(marker) if marker.is_encoded() => return Self { marker, ..self }.serialize_encoded(value),
            // One of this crate's own newtypes, such as `Set`, only says how to encode its content. Keep `self.place`
            // unchanged, so that a format that omits a field set to `None` also omits one set to `Set(None)`.
            Some(marker) => Self { marker, ..self },
            None => self.for_inner_value(),
        };
        Marker::restore_error_kind(marker, value.serialize(inner))
    }

    #[inline]
    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _name: &str,
        _index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<F::Shape> {
        let reborrowed = ValueSerializer { context: &mut *self.context, ..self };
        let start = VariantSerializer::open(reborrowed, variant, |data| value.serialize(data))?.start;
        close_variant(self.context, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq> {
        ListSerializer::open(self, SequenceKind::List, len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, len: usize) -> Result<Self::SerializeTuple> {
        ListSerializer::open(self, SequenceKind::Tuple, Some(len))
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        _name: &str,
        _index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        VariantSerializer::open(self, variant, |data| data.serialize_tuple(len))
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap> {
        ObjectSerializer::open(self, if len.is_some() { ObjectKind::Map } else { ObjectKind::FlattenedStruct })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: &str, len: usize) -> Result<Self::SerializeStruct> {
        ObjectSerializer::open(
            self,
            if is_json_number(name)? { ObjectKind::JsonNumber } else { ObjectKind::Struct(len) },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(
        self,
        _name: &str,
        _index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStructVariant> {
        VariantSerializer::open(self, variant, |data| ObjectSerializer::open(data, ObjectKind::Struct(len)))
    }
}

/// Appends `text` as a JSON string.
fn write_string(text: &str, out: &mut Buffer) {
    // Fast path for short text that needs no escapes. For any other text it writes nothing and returns false.
    if !append_if_plain(out, b"\"", text.as_bytes(), b"\"") {
        write_string_slow(text, out);
    }
}

/// Appends `text` as a JSON string, whatever its length and content. It is not inlined, so that the fast path in its
/// caller needs no stack frame.
#[inline(never)]
fn write_string_slow(text: &str, out: &mut Buffer) {
    out.push(b'"');
    append_escaped(out, text.as_bytes());
    out.push(b'"');
}

/// Appends the `Display` output of `value` as a JSON string. The document's length is checked after each piece of that
/// output, so even a `Display` implementation that never ends is stopped at `max_bytes`.
fn write_displayed(value: &dyn Display, writer: &mut DocumentWriter) -> Result<()> {
    struct EscapingWriter<'a>(&'a mut DocumentWriter);

    impl Write for EscapingWriter<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            let out = self.0.out.buffer();
            if !append_if_plain(out, b"", piece.as_bytes(), b"") {
                append_escaped(out, piece.as_bytes());
            }
            self.0.check_len().or(Err(fmt::Error))
        }
    }

    writer.out.buffer().push(b'"');
    if let Err(error) = write!(EscapingWriter(writer), "{value}") {
        // A `fmt::Error` carries no cause, so check the length again to find out whether `max_bytes` was exceeded.
        writer.check_len()?;
        return Err(display_error(error));
    }
    writer.out.buffer().push(b'"');
    Ok(())
}
