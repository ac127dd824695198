//! Writing through `JsonForm`: turns each map that encodes a link or bytes into a real link or real bytes.
//!
//! A serializer cannot take back a map once it is open. So a map that may have just one member is not opened at once:
//! [`DeferredMap`] keeps the serializer, and peeks at the first key and at the value under `"/"`.
//!
//! | the calls so far | what `DeferredMap` does |
//! |---|---|
//! | a first key other than `"/"` | opens a plain map |
//! | `"/"`, then a value other than `"…"` or `{"bytes":"…"}` | opens a plain map |
//! | `"/"`, then `"…"` or `{"bytes":"…"}` | holds the string and waits |
//! | that, then another key | opens a plain map, and writes the held member first |
//! | that, then the end of the map | writes a link or bytes |

use core::fmt::Display;
use core::mem;

use richjson_core::__private::{Marker, Peek, PeekSink, Peeked, foreign};
use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, Serializer};

use crate::adapter::encoded::Encoded;
use crate::adapter::ser::{MapHeader, OpenMap, WriteAdapter, WriteHooks, forward_serializer, serialize_fields};
use crate::reserved::{BYTES, SLASH};
use crate::{Value, to_value};

/// The deepest value that [`DeferredMap`] copies. The copy needs stack for each level, so a value without end must stop
/// somewhere. The figure is the default `max_depth` of 256, with some room for `Some` and newtypes, which count here.
const MAX_COPY_DEPTH: u16 = 300;
/// The message of the internal error that stops a copy at [`MAX_COPY_DEPTH`].
const TOO_DEEP_TO_COPY: &str = "too deep for `JsonForm` to copy";

/// How `JsonForm` treats a value and everything inside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WriteMode {
    /// Maps become links and bytes. A value that may be serializable only once is copied before the peek.
    Normal,
    /// The value is being copied into a `Value`. Nothing is converted, and only the depth is counted.
    Copying { levels_left: u16 },
    /// Like `Normal`, inside a value that was too deep to copy. No further copy is tried.
    WithoutCopies,
}

impl WriteMode {
    /// Puts a value or a serializer behind the wrapper, in this mode.
    pub(super) fn adapt<T>(self, inner: T) -> WriteAdapter<T, Self> {
        WriteAdapter { inner, hooks: self }
    }
}

impl<E: Error> WriteHooks<E> for WriteMode {
    type Error = E;

    fn convert<T>(self, result: Result<T, E>) -> Result<T, E> {
        result
    }

    fn wrap_value<T: ?Sized + Serialize>(self, value: &T) -> impl Serialize {
        self.adapt(value)
    }
}

impl<T: ?Sized + Serialize> Serialize for WriteAdapter<&T, WriteMode> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut mode = self.hooks;
        if let WriteMode::Copying { levels_left } = &mut mode {
            *levels_left = levels_left.checked_sub(1).ok_or_else(|| Error::custom(TOO_DEEP_TO_COPY))?;
        }
        self.inner.serialize(mode.adapt(serializer))
    }
}

impl<S: Serializer> Serializer for WriteAdapter<S, WriteMode> {
    type Error = S::Error;

    forward_serializer! { WriteMode, DeferredMap<S>;
        serialize_f32(v: f32) serialize_f64(v: f64) serialize_char(v: char) serialize_str(v: &str)
        serialize_bytes(v: &[u8]) serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.inner.collect_str(value)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.inner.serialize_some(&self.hooks.adapt(value))
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<S::Ok, S::Error> {
        if Marker::named(name).is_some_and(Marker::is_encoded) {
            // A wrapper further in has already marked this map as a link or as bytes.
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

/// A map, struct or struct variant that stays unopened for as long as it may turn out to be a link or bytes.
pub(super) struct DeferredMap<S: Serializer> {
    state: DeferredMapState<S>,
    mode: WriteMode,
    is_human_readable: bool,
    /// Whether this is a struct variant. One is deferred only if it is called `"/"`, so its fields may be the inner map
    /// of `{"/":{"bytes":"…"}}`.
    is_variant: bool,
}

enum DeferredMapState<S: Serializer> {
    Unopened(S, MapHeader, HeldMember),
    Open(OpenMap<S>),
    /// A call has failed. All later calls fail too, in case the value's `Serialize` ignores the error.
    Failed,
}

/// The part of its first member that an unopened map has received.
enum HeldMember {
    Nothing,
    /// The key `"/"`, whose value comes next.
    Key,
    /// The key and this value.
    Value(Encoded),
}

fn out_of_order<E: Error>() -> E {
    E::custom("the keys and values of a map must alternate, and stop at the first error")
}

impl<S: Serializer> DeferredMap<S> {
    fn new(adapter: WriteAdapter<S, WriteMode>, header: MapHeader) -> Result<Self, S::Error> {
        let WriteAdapter { inner: serializer, hooks: mode } = adapter;
        let is_human_readable = serializer.is_human_readable();
        let may_encode = matches!(
            header,
            MapHeader::Map { len: None | Some(1) }
                | MapHeader::Struct { len: 1, .. }
                | MapHeader::StructVariant { variant: SLASH, len: 1, .. }
        );
        let state = if may_encode && !matches!(mode, WriteMode::Copying { .. }) {
            DeferredMapState::Unopened(serializer, header, HeldMember::Nothing)
        } else {
            DeferredMapState::Open(OpenMap::new(serializer, header)?)
        };
        Ok(Self { state, mode, is_human_readable, is_variant: matches!(header, MapHeader::StructVariant { .. }) })
    }

    /// Returns the key that the first member must have for the map to encode a link or bytes.
    fn first_key(&self) -> &'static str {
        if self.is_variant { BYTES } else { SLASH }
    }

    fn awaits_first_key(&self) -> bool {
        matches!(self.state, DeferredMapState::Unopened(_, _, HeldMember::Nothing))
    }

    fn hold(&mut self, member: HeldMember) {
        if let DeferredMapState::Unopened(_, _, held) = &mut self.state {
            *held = member;
        }
    }

    /// Opens the map as a plain map if it is not open yet, and writes the member that was held back, if any.
    fn open(&mut self) -> Result<&mut OpenMap<S>, S::Error> {
        if let DeferredMapState::Unopened(..) = self.state
            && let DeferredMapState::Unopened(serializer, header, held) =
                mem::replace(&mut self.state, DeferredMapState::Failed)
        {
            let mut map = OpenMap::new(serializer, header)?;
            match held {
                HeldMember::Nothing => {}
                HeldMember::Key => return Err(out_of_order()),
                HeldMember::Value(value) => map.write_member(self.first_key(), &value)?,
            }
            self.state = DeferredMapState::Open(map);
        }
        if let DeferredMapState::Open(map) = &mut self.state { Ok(map) } else { Err(out_of_order()) }
    }

    /// Writes a member of what has turned out to be a plain map.
    fn write_member<T: ?Sized + Serialize>(&mut self, key: &'static str, value: &T) -> Result<(), S::Error> {
        let value = self.mode.adapt(value);
        self.open()?.write_member(key, &value)
    }

    /// Returns a copy of `value` if `value` may be serializable only once, since a peek would then use it up.
    fn copy_if_single_use<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<Option<Value>, S::Error> {
        if self.mode != WriteMode::Normal || !foreign::may_be_transcoder::<T>() {
            return Ok(None);
        }
        match to_value(WriteMode::Copying { levels_left: MAX_COPY_DEPTH }.adapt(value)) {
            Ok(copy) => Ok(Some(copy)),
            // The value may have no end. Written without a copy, it runs into the format's own limit on depth.
            Err(error) if error.message().contains(TOO_DEEP_TO_COPY) => {
                self.mode = WriteMode::WithoutCopies;
                Ok(None)
            }
            Err(error) => {
                self.state = DeferredMapState::Failed;
                Err(Error::custom(error))
            }
        }
    }

    /// Receives the value under [`Self::first_key`]. Holds the value back if the map may be a link or bytes, and
    /// otherwise opens the map and writes the value.
    fn peek_at_first_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        if let Some(copy) = self.copy_if_single_use(value)? {
            return self.peek_at_first_value(&copy);
        }

        // A struct variant's field is already under `"bytes"`, so only a bare string counts there.
        let keys: &[_] = if self.is_variant { &[] } else { &[BYTES] };
        let encoded = match value.serialize(Peek { keys, is_human_readable: self.is_human_readable, sink: &mut *self })
        {
            Ok(Peeked::String(text)) => Encoded::Link(text),
            Ok(Peeked::StringInMap(text)) => Encoded::Bytes(text),
            Ok(Peeked::Written(result)) => return result,
            Err(_) => return self.write(value),
        };
        self.hold(HeldMember::Value(encoded));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<(), S::Error> {
        if let DeferredMapState::Open(OpenMap::Struct(fields)) = &mut self.state {
            // The usual case is inlined, so that our serializers still see each field's name as a constant.
            fields.serialize_field(name, &self.mode.adapt(value))
        } else if self.awaits_first_key() && name == self.first_key() {
            self.peek_at_first_value(value)
        } else {
            self.write_member(name, value)
        }
    }
}

/// Writes the first member's value once the peek has shown that the map is a plain one.
impl<S: Serializer> PeekSink for &mut DeferredMap<S> {
    type Output = Result<(), S::Error>;

    fn write<T: ?Sized + Serialize>(self, value: &T) -> Self::Output {
        self.write_member(self.first_key(), value)
    }
}

impl<S: Serializer> SerializeMap for DeferredMap<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), S::Error> {
        // Our serializers recognize the key of a transcoded `serde_json` number by its type, so it must not be copied.
        if !self.awaits_first_key() || foreign::is_json_number_key::<T>() {
            return self.open()?.as_map()?.serialize_key(key);
        }
        if let Some(copy) = self.copy_if_single_use(key)? {
            return self.serialize_key(&copy);
        }

        match key.serialize(Peek { keys: &[], is_human_readable: self.is_human_readable, sink: () }) {
            Ok(Peeked::String(text)) if text == SLASH => {
                self.hold(HeldMember::Key);
                Ok(())
            }
            Ok(Peeked::String(text)) => self.open()?.as_map()?.serialize_key(&text),
            _ => self.open()?.as_map()?.serialize_key(key),
        }
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        if let DeferredMapState::Unopened(_, _, held @ HeldMember::Key) = &mut self.state {
            *held = HeldMember::Nothing;
            return self.peek_at_first_value(value);
        }
        let value = self.mode.adapt(value);
        self.open()?.as_map()?.serialize_value(&value)
    }

    /// Ends the map. If its only member is still held back, writes the link or the bytes that the map encodes.
    fn end(mut self) -> Result<S::Ok, S::Error> {
        if self.awaits_first_key() {
            self.open()?;
        }
        match self.state {
            DeferredMapState::Open(map) => map.end(),
            DeferredMapState::Unopened(serializer, _, HeldMember::Value(value)) => {
                let encoded = match value {
                    // The string in a struct variant is under `"bytes"`, so it is base64 and not a CID.
                    Encoded::Link(text) if self.is_variant => Encoded::Bytes(text),
                    other => other,
                };
                encoded.write_marked(encoded.marker(), serializer)
            }
            _ => Err(out_of_order()),
        }
    }
}

serialize_fields!(DeferredMap<S>: SerializeStruct, SerializeStructVariant);
