//! Writing through `Embedded`: passes each link and each byte string to the outer format as the map that encodes it.
//!
//! The output must read back as the same data, so a plain map that looks like a link or like bytes is an error. To
//! detect one, each value reports its [`Outline`] to the map around it.
//!
//! The values inside the wrapper see this crate's [`Error`] as their serializer's error type. That is how a nested
//! `Embedded` recognizes that links are already handled, and leaves them alone.

use alloc::string::ToString;
use core::cell::Cell;
use core::fmt::Display;

use richjson_core::__private::kernel::{Buffer, valid_utf8_prefix};
use richjson_core::__private::text::Base;
use richjson_core::__private::{ENCODED_BASE64, ENCODED_LINK, Marker, foreign, with_key_text};
use serde::ser::{self, Error as _, Serialize, SerializeMap, Serializer};

use super::outline::{Outline, OutlineStep};
use crate::adapter::encoded::{Encoded, NamedNewtype};
use crate::adapter::ser::{MapHeader, OpenMap, WriteAdapter, WriteHooks, forward_serializer, serialize_fields};
use crate::reserved::ValueStart;
use crate::{Error, Result, Value, to_value};

/// A value that serializes through the wrapper, and that holds its outline afterwards.
pub(super) struct EmbeddedValue<'a, T: ?Sized> {
    value: &'a T,
    outline: Cell<Outline>,
}

impl<'a, T: ?Sized> EmbeddedValue<'a, T> {
    pub(super) fn new(value: &'a T) -> Self {
        Self { value, outline: Cell::default() }
    }
}

impl<T: ?Sized + Serialize> Serialize for EmbeddedValue<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let report = WriteReport { outline: Cell::default(), outer_error: Cell::new(None) };
        let result = self.value.serialize(WriteAdapter { inner: serializer, hooks: &report });
        self.outline.set(report.outline.get());

        // Callers match on the outer format's errors, such as those of I/O, so return the original unless the value
        // has replaced it with a message of its own.
        result.map_err(|error| match report.outer_error.take() {
            Some(original) if Error::custom(&original).message() == error.message() => original,
            _ => ser::Error::custom(error),
        })
    }
}

/// What the serializer records about one value, for an outer format whose error type is `E`.
struct WriteReport<E> {
    outline: Cell<Outline>,
    /// The outer format's last error, while a copy of its message travels up through the value's `Serialize`.
    outer_error: Cell<Option<E>>,
}

impl<E> WriteReport<E> {
    fn record_string(&self) -> Result<()> {
        self.record(Outline::STRING)
    }

    /// Rejects NaN and the infinities, because `serde_json` would silently write `null` for them.
    fn check_finite(&self, float: f64) -> Result<()> {
        if float.is_finite() { Ok(()) } else { Err(Error::custom(format_args!("DAG-JSON cannot hold {float}"))) }
    }

    /// Records the outline of a finished value, and rejects a map that would read back as a link or as bytes.
    fn record(&self, outline: Outline) -> Result<()> {
        self.outline.set(outline);
        match outline.reserved_for() {
            None => Ok(()),
            Some(_) => Err(Error::custom(
                "this map's first key after sorting is `/` and holds a form that DAG-JSON reserves for links or bytes; \
                 rename the key, or put the map in a `JsonForm` to write the link or bytes that it encodes",
            )),
        }
    }
}

impl<E: Display> WriteHooks<E> for &WriteReport<E> {
    type Error = Error;

    fn convert<T>(self, result: Result<T, E>) -> Result<T> {
        result.map_err(|original| {
            let error = Error::custom(&original);
            self.outer_error.set(Some(original));
            error
        })
    }

    fn wrap_value<T: ?Sized + Serialize>(self, value: &T) -> impl Serialize {
        EmbeddedValue::new(value)
    }
}

impl<S: Serializer> WriteAdapter<S, &WriteReport<S::Error>> {
    /// Writes `Some`, a newtype struct or a newtype variant with `write`, and records the outline of its `content`.
    fn around<T: ?Sized>(
        self,
        content: &T,
        write: impl FnOnce(S, &EmbeddedValue<'_, T>) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok> {
        let content = EmbeddedValue::new(content);
        let result = write(self.inner, &content);
        self.hooks.outline.set(content.outline.get());
        self.hooks.convert(result)
    }

    /// Writes the map that encodes a link or bytes.
    fn encoded(self, encoded: Encoded, marker: &'static str) -> Result<S::Ok> {
        // `erased_serde` may hide one of our own formats, which needs the marker to accept the map. Any other format
        // gets a bare map, because a format such as RON would write the marker's newtype or reject its name.
        self.hooks.convert(if foreign::is_erased::<S::Error>() {
            encoded.write_marked(marker, self.inner)
        } else {
            encoded.as_map().serialize(self.inner)
        })
    }
}

impl<'a, S: Serializer> Serializer for WriteAdapter<S, &'a WriteReport<S::Error>> {
    type Error = Error;

    forward_serializer! { &'a WriteReport<S::Error>, EmbeddedMap<'a, S>;
        serialize_f32(v: f32) => check_finite(v.into())
        serialize_f64(v: f64) => check_finite(v)
        serialize_char(v: char) => record_string()
        serialize_str(v: &str) => record_string()
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str) => record_string()
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<S::Ok> {
        self.hooks.record_string()?;
        self.hooks.convert(self.inner.collect_str(value))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<S::Ok> {
        let mut base64 = Buffer::default();
        Base::Base64.encode(bytes, &mut base64);
        self.encoded(Encoded::Bytes(valid_utf8_prefix(&base64).into()), ENCODED_BASE64)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<S::Ok> {
        self.around(value, |inner, value| inner.serialize_some(value))
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<S::Ok> {
        let marker = Marker::of_newtype::<T>(name).unwrap_or(Marker::None);
        if !marker.is_encoded() && !matches!(marker, Marker::Link | Marker::Transcoded) {
            return self.around(value, |inner, value| inner.serialize_newtype_struct(name, value));
        }

        // The newtype may hold a link, or text from a `JsonForm`. `to_value` knows these markers and checks the
        // content.
        match to_value(NamedNewtype(name, value))? {
            Value::Link(link) => self.encoded(Encoded::Link(link.to_string()), ENCODED_LINK),
            other => other.serialize(self),
        }
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok> {
        let report = self.hooks;
        let output = self.around(value, |inner, value| inner.serialize_newtype_variant(name, index, variant, value))?;
        report.record(report.outline.get().under(OutlineStep::of_key(variant)))?;
        Ok(output)
    }
}

/// An open map, struct or struct variant of the outer format, with the outline of the members so far.
struct EmbeddedMap<'a, S: Serializer> {
    inner: OpenMap<S>,
    header: MapHeader,
    report: &'a WriteReport<S::Error>,
    /// The key whose value comes next.
    key: OutlineStep,
    outline: Outline,
}

impl<'a, S: Serializer> EmbeddedMap<'a, S> {
    fn new(adapter: WriteAdapter<S, &'a WriteReport<S::Error>>, header: MapHeader) -> Result<Self> {
        let report = adapter.hooks;
        let inner = report.convert(OpenMap::new(adapter.inner, header))?;
        Ok(Self { inner, header, report, key: OutlineStep::Other, outline: Outline::default() })
    }

    fn field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        let value = EmbeddedValue::new(value);
        let result = self.inner.write_member(name, &value);
        self.outline.add_member(OutlineStep::of_key(name), value.outline.get());
        self.report.convert(result)
    }
}

impl<S: Serializer> SerializeMap for EmbeddedMap<'_, S> {
    type Ok = S::Ok;
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        // The outer format gets every key as the text that DAG-JSON would write, so that a link can be a key.
        let result = with_key_text(key, |text| {
            self.key = OutlineStep::of_key(text);
            self.inner.as_map()?.serialize_key(text)
        })?;
        self.report.convert(result)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let value = EmbeddedValue::new(value);
        let result = self.inner.as_map().and_then(|map| map.serialize_value(&value));
        self.outline.add_member(self.key, value.outline.get());
        self.report.convert(result)
    }

    fn end(self) -> Result<S::Ok> {
        self.report.record(self.outline)?;
        // A struct variant is a further map around its fields, with the variant's name as the key.
        if let MapHeader::StructVariant { variant, .. } = self.header {
            self.report.record(self.outline.under(OutlineStep::of_key(variant)))?;
        }
        self.report.convert(self.inner.end())
    }
}

serialize_fields!(EmbeddedMap<'_, S>: SerializeStruct, SerializeStructVariant);
