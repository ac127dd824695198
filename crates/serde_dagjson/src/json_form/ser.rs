//! Writing through `JsonForm`: turns each map that encodes a link or bytes into a real link or real bytes.
//!
//! A map that may have just one member becomes a [`DeferredMap`], which delays opening the map on the real serializer.
//! This file inspects the first key and the value under `"/"`, and decides:
//!
//! | the calls so far | what happens |
//! |---|---|
//! | a first key other than `"/"` | opens a plain map |
//! | `"/"`, then a value other than `"…"` or `{"bytes":"…"}` | opens a plain map |
//! | `"/"`, then `"…"` or `{"bytes":"…"}` | holds the string and waits |
//! | that, then another key | opens a plain map, and writes the held member first |
//! | that, then the end of the map | writes a link or bytes |

use richjson_core::__private::{Marker, foreign};
use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, Serializer};

use super::deferred::{DeferredMap, FirstMember, WriteMode, out_of_order};
use super::peek::{Peek, Peeked, peek_string};
use crate::adapter::encoded::Encoded;
use crate::adapter::ser::{MapHeader, OpenMap, WriteAdapter, WriteHooks, forward_serializer, serialize_fields};
use crate::reserved::SLASH;
use crate::{Value, to_value};

/// The deepest nesting that [`DeferredMap`] copies into a `Value`. The limit keeps an infinitely recursive value from
/// overflowing the stack. It is the default `max_depth` of 256 plus a margin, since `Some` and newtypes count here too.
const MAX_COPY_DEPTH: u16 = 300;
/// The message of the internal error that stops a copy at [`MAX_COPY_DEPTH`].
const TOO_DEEP_TO_COPY: &str = "too deep for `JsonForm` to copy";

impl<T: ?Sized + Serialize> Serialize for WriteAdapter<&T, WriteMode> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut mode = self.hooks;
        if let WriteMode::Copying { levels_left } = &mut mode {
            *levels_left = levels_left.checked_sub(1).ok_or_else(|| Error::custom(TOO_DEEP_TO_COPY))?;
        }
        self.inner.serialize(mode.adapt(serializer))
    }
}

#[allow(clippy::needless_question_mark, reason = "the shared methods convert errors for `Embedded`")]
impl<S: Serializer> Serializer for WriteAdapter<S, WriteMode> {
    type Error = S::Error;

    forward_serializer! { WriteMode, DeferredMap<S>;
        serialize_f32(v: f32) serialize_f64(v: f64) serialize_bytes(v: &[u8])
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<S::Ok, S::Error> {
        if Marker::named(name).is_some_and(Marker::is_encoded) {
            // A nested `JsonForm` or `Embedded` has already labeled this map as a link or bytes, so forward it
            // unchanged.
            return self.inner.serialize_newtype_struct(name, value);
        }
        self.inner.serialize_newtype_struct(name, &self.hooks.adapt(value))
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        if variant == SLASH {
            // In JSON, a newtype variant is a map with one member, so this one may encode a link or bytes.
            return self.collect_map([(SLASH, value)]);
        }
        self.inner.serialize_newtype_variant(name, index, variant, &self.hooks.adapt(value))
    }
}

impl<S: Serializer> DeferredMap<S> {
    /// Copies `value` into a `Value` if it may be serializable only once, as a `serde_transcode::Transcoder` is. The
    /// caller serializes it up to twice: once to inspect it, and once to write it.
    fn copy_if_single_use<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<Option<Value>, S::Error> {
        if self.mode != WriteMode::Normal || !foreign::may_be_transcoder::<T>() {
            return Ok(None);
        }
        match to_value(WriteMode::Copying { levels_left: MAX_COPY_DEPTH }.adapt(value)) {
            Ok(copy) => Ok(Some(copy)),
            // Go on without a copy. If the value is infinitely recursive, the format's own depth limit will reject it.
            Err(error) if error.message().contains(TOO_DEEP_TO_COPY) => {
                self.mode = WriteMode::WithoutCopies;
                Ok(None)
            }
            Err(error) => {
                self.unopened = None;
                Err(Error::custom(error))
            }
        }
    }

    /// Handles the value of the first member, whose key is `self.reserved_key` (usually `"/"`). If the value looks like
    /// the text of a link or of bytes, stores it in `self.first`. Otherwise writes it as a member of a plain map.
    fn peek_at_first_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        if let Some(copy) = self.copy_if_single_use(value)? {
            return self.peek_at_first_value(&copy);
        }

        match value.serialize(Peek { map: self, is_whole_value: true }) {
            Ok(Peeked::Encoded(encoded)) => self.first = FirstMember::Value(encoded),
            Ok(Peeked::Written(result)) => result?,
            Err(_) => self.write_member(self.reserved_key, value)?,
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<(), S::Error> {
        if let Some(OpenMap::Struct(fields)) = &mut self.opened {
            // Fast path for a struct that is already open. It is inlined, so the serializer sees `name` as a constant.
            fields.serialize_field(name, &self.mode.adapt(value))
        } else if matches!(self.first, FirstMember::Awaited) && name == self.reserved_key {
            self.peek_at_first_value(value)
        } else {
            self.write_member(name, value)
        }
    }
}

impl<S: Serializer> SerializeMap for DeferredMap<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), S::Error> {
        // Inspect the first key to see whether it is `"/"`. The exception is the key of the map that stands for a
        // `serde_json` number: our serializers recognize that key by its Rust type, which a copy would lose.
        if matches!(self.first, FirstMember::Awaited) && !foreign::is_json_number_key::<T>() {
            if let Some(copy) = self.copy_if_single_use(key)? {
                return self.serialize_key(&copy);
            }
            match peek_string(self, key).as_deref() {
                Ok(SLASH) => {
                    self.first = FirstMember::Key;
                    return Ok(());
                }
                // Write the captured `text` instead of `key`, so that `key` is not serialized a second time.
                Ok(text) => return self.open()?.as_map()?.serialize_key(text),
                Err(_) => {}
            }
        }
        self.open()?.as_map()?.serialize_key(key)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        if let FirstMember::Key = self.first {
            self.first = FirstMember::Awaited;
            return self.peek_at_first_value(value);
        }
        let value = self.mode.adapt(value);
        self.open()?.as_map()?.serialize_value(&value)
    }

    /// Ends the map. If its only member is still stored in `self.first`, writes the link or bytes that it encodes.
    fn end(mut self) -> Result<S::Ok, S::Error> {
        let encoded = match self.first {
            // Any string is stored as `Encoded::Link` at first. Under the key `"bytes"`, it is base64 and not a CID.
            FirstMember::Value(Encoded::Link(text)) if self.reserved_key != SLASH => Encoded::Bytes(text),
            FirstMember::Value(encoded) => encoded,
            _ => {
                self.open()?;
                return self.opened.ok_or_else(out_of_order)?.end();
            }
        };
        encoded.write_marked(self.unopened.ok_or_else(out_of_order)?)
    }
}

serialize_fields!(SerializeStruct, SerializeStructVariant for DeferredMap<S> => write_field);
