//! Writing through `Embedded`: passes each link and each byte string to the outer format as the map that encodes it.
//!
//! The output must read back as the same data, so a plain map that looks like a link or like bytes is an error. To
//! detect one, each value reports a small summary of itself, an [`Outline`], to the enclosing map.
//!
//! The values inside an `Embedded` see [`OuterError`] as their serializer's error type. That is how a nested `Embedded`
//! recognizes that links are already handled, and leaves them alone.

use alloc::string::{String, ToString};
use core::cell::Cell;

use richjson_core::__private::{Marker, OuterError, foreign, with_key_text};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};

use super::outline::{Outline, OutlineSlot};
use crate::adapter::encoded::{Encoded, NamedNewtype, to_base64};
use crate::adapter::ser::{MapHeader, OpenMap, WriteAdapter, WriteHooks, forward_serializer, serialize_fields};
use crate::reserved::SLASH;
use crate::{Revision, Value, to_value};

impl WriteHooks for OutlineSlot<'_> {
    type Error<E: Error> = OuterError<E>;

    fn wrap_element<T: ?Sized + Serialize>(self, element: &T) -> impl Serialize {
        Self::default().adapt(element)
    }

    fn on_string(self) {
        self.report(Outline::String);
    }
}

impl OutlineSlot<'_> {
    /// Rejects NaN and the infinities, because `serde_json` would silently write `null` for them.
    fn check_finite<E: Error>(self, float: f64) -> Result<(), E> {
        if float.is_finite() { Ok(()) } else { Err(E::custom(format_args!("DAG-JSON cannot hold {float}"))) }
    }

    /// Rejects a finished map that would read back as a link or as bytes. Otherwise passes `outline`, the summary of
    /// that map's first member, to the enclosing map for the same check.
    fn report_map<E: Error>(self, outline: Outline) -> Result<(), E> {
        if outline == Outline::Reserved {
            return Err(E::custom(
                "this map's first key after sorting is `/` and holds a form that DAG-JSON reserves for links or bytes; \
                 rename the key, or put the map in a `JsonForm` to write the link or bytes that it encodes",
            ));
        }
        self.report(outline);
        Ok(())
    }
}

impl<T: ?Sized + Serialize> Serialize for WriteAdapter<&T, OutlineSlot<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.inner.serialize(self.hooks.adapt(serializer)).map_err(|error| error.0)
    }
}

/// Writes the map that encodes a link or bytes.
fn write_encoded<S: Serializer>(encoded: Encoded, serializer: S) -> Result<S::Ok, S::Error> {
    // `erased_serde` may hide one of this project's formats, which accept `{"/":…}` only inside the specially named
    // newtype that `write_marked` adds. Any other format gets the bare map, because a format such as RON would write
    // that newtype or reject its name.
    if foreign::is_erased::<S::Error>() {
        encoded.write_marked(serializer)
    } else {
        serializer.collect_map([(SLASH, encoded)])
    }
}

impl<'a, S: Serializer> Serializer for WriteAdapter<S, OutlineSlot<'a>> {
    type Error = OuterError<S::Error>;

    forward_serializer! { OutlineSlot<'a>, EmbeddedMap<'a, S>;
        serialize_f32(v: f32) => { check_finite::<S::Error>(v.into())? }
        serialize_f64(v: f64) => { check_finite::<S::Error>(v)? }
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<S::Ok, Self::Error> {
        Ok(write_encoded(Encoded::Base64(to_base64(bytes, Revision::Current)), self.inner)?)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<S::Ok, Self::Error> {
        if !matches!(Marker::of_newtype::<T>(name), Some(Marker::Link | Marker::Transcoded)) {
            return Ok(self.inner.serialize_newtype_struct(name, &self.hooks.adapt(value))?);
        }

        // Let `to_value` find out what the newtype holds, and validate it. It may be a link, but also the text of a
        // link or of bytes, because `JsonForm` wraps both in the newtype name of a link.
        match to_value(NamedNewtype(name, value)).map_err(S::Error::custom)? {
            Value::Link(link) => Ok(write_encoded(Encoded::Link(link.to_string()), self.inner)?),
            other => other.serialize(self),
        }
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok, Self::Error> {
        let value_outline = Cell::default();
        let value = OutlineSlot(Some(&value_outline)).adapt(value);
        let output = self.inner.serialize_newtype_variant(name, index, variant, &value)?;
        self.hooks.report_map::<S::Error>(value_outline.get().under(variant))?;
        Ok(output)
    }
}

/// A map, struct or struct variant that is being written to `S`. `outline` summarizes the members so far, to tell at
/// the end whether the map would read back as a link or as bytes.
pub(super) struct EmbeddedMap<'a, S: Serializer> {
    inner: OpenMap<S>,
    header: MapHeader,
    slot: OutlineSlot<'a>,
    /// The key whose value comes next.
    key: String,
    outline: Outline,
}

impl<'a, S: Serializer> EmbeddedMap<'a, S> {
    fn new(serializer: S, slot: OutlineSlot<'a>, header: MapHeader) -> Result<Self, S::Error> {
        let inner = OpenMap::new(serializer, header)?;
        Ok(Self { inner, header, slot, key: String::new(), outline: Outline::Other })
    }

    fn write_field(&mut self, name: &'static str, value: impl Serialize) -> Result<(), OuterError<S::Error>> {
        let value_outline = Cell::default();
        self.inner.write_member(name, &OutlineSlot(Some(&value_outline)).adapt(&value))?;
        self.outline = self.outline.min(value_outline.get().under(name));
        Ok(())
    }
}

impl<S: Serializer> SerializeMap for EmbeddedMap<'_, S> {
    type Ok = S::Ok;
    type Error = OuterError<S::Error>;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), Self::Error> {
        // Convert every key to the string that DAG-JSON would write, so that a link can be a key in any format.
        self.key.clear();
        with_key_text(key, |text| self.key.push_str(text)).map_err(S::Error::custom)?;
        Ok(self.inner.as_map()?.serialize_key(&self.key)?)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Self::Error> {
        let value_outline = Cell::default();
        self.inner.as_map()?.serialize_value(&OutlineSlot(Some(&value_outline)).adapt(value))?;
        self.outline = self.outline.min(value_outline.get().under(&self.key));
        Ok(())
    }

    fn end(self) -> Result<S::Ok, Self::Error> {
        self.slot.report_map::<S::Error>(self.outline)?;
        // A struct variant is written as `{"Variant":{…fields}}`, so check that outer map too.
        if let MapHeader::StructVariant { variant, .. } = self.header {
            self.slot.report_map::<S::Error>(self.outline.under(variant))?;
        }
        Ok(self.inner.end()?)
    }
}

serialize_fields!(SerializeStruct, SerializeStructVariant for EmbeddedMap<'_, S> => write_field);
