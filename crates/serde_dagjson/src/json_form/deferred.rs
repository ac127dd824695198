//! The state of a map that `JsonForm` is writing, and that may turn out to be a link or bytes.
//!
//! A call to `serialize_map` cannot be undone. So for a map that may have just one member, [`DeferredMap`] delays that
//! call. It keeps the serializer, and stores the first member for as long as the map looks like `{"/":"…"}` or
//! `{"/":{"bytes":"…"}}`. `ser.rs` and `peek.rs` inspect the member.

use core::mem;

use serde::ser::{Error, Serialize, Serializer};

use crate::adapter::encoded::Encoded;
use crate::adapter::ser::{MapHeader, OpenMap, WriteHooks};
use crate::reserved::{BYTES, SLASH};

/// How `JsonForm` treats a value and everything inside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WriteMode {
    /// Maps such as `{"/":"bafy…"}` are written as links or bytes. Inspecting a map's first member serializes it an
    /// extra time, so a member that may be serializable only once is first copied into a `Value`.
    Normal,
    /// The value is being copied into a `Value`. Nothing is converted, and only the depth is counted.
    Copying { levels_left: u16 },
    /// Like `Normal`, but never copies anything into a `Value`. Used inside a value that was too deep to copy.
    WithoutCopies,
}

impl WriteHooks for WriteMode {
    type Error<E: Error> = E;

    fn wrap_element<T: ?Sized + Serialize>(self, element: &T) -> impl Serialize {
        self.adapt(element)
    }
}

/// How much of a map's first member has arrived, while the map may still encode a link or bytes.
#[derive(Default)]
pub(super) enum FirstMember {
    Awaited,
    /// The expected key (`"/"`, or `"bytes"` in the inner map) has arrived, and its value comes next.
    Key,
    /// Both the key and its value have arrived, and the value looks like the text of a link or of bytes.
    Value(Encoded),
    /// The map encodes neither a link nor bytes.
    #[default]
    Plain,
}

/// A map, struct or struct variant that is not started on the serializer while it may still turn out to be a link or
/// bytes. Until then, `unopened` holds the serializer. Afterwards, `opened` holds the started map.
///
/// If both are `None`, a call has failed. All later calls then fail too, in case the value's `Serialize` ignores the
/// error.
pub(super) struct DeferredMap<S: Serializer> {
    pub(super) unopened: Option<S>,
    pub(super) opened: Option<OpenMap<S>>,
    pub(super) first: FirstMember,
    pub(super) mode: WriteMode,
    /// The key that the first member must have for the map to encode a link or bytes.
    pub(super) reserved_key: &'static str,
    header: MapHeader,
}

pub(super) fn out_of_order<E: Error>() -> E {
    E::custom("the keys and values of a map must alternate, and stop at the first error")
}

impl<S: Serializer> DeferredMap<S> {
    pub(super) fn new(serializer: S, mode: WriteMode, header: MapHeader) -> Result<Self, S::Error> {
        let may_encode = matches!(
            header,
            MapHeader::Map { len: None | Some(1) }
                | MapHeader::Struct { len: 1, .. }
                | MapHeader::StructVariant { variant: SLASH, len: 1, .. }
        );
        // The first key to watch for is normally `"/"`. But a struct variant named `"/"` already supplies the outer key
        // of `{"/":{"bytes":"…"}}`, so there the key to watch for is `"bytes"`.
        let reserved_key = if let MapHeader::StructVariant { .. } = header { BYTES } else { SLASH };

        let mut map =
            Self { unopened: Some(serializer), opened: None, first: FirstMember::Awaited, mode, reserved_key, header };
        if !may_encode || matches!(mode, WriteMode::Copying { .. }) {
            map.open()?;
        }
        Ok(map)
    }

    /// Starts a plain map on the serializer, unless that is already done, and writes any member stored in `self.first`.
    pub(super) fn open(&mut self) -> Result<&mut OpenMap<S>, S::Error> {
        if let Some(serializer) = self.unopened.take() {
            let mut map = OpenMap::new(serializer, self.header)?;
            match mem::take(&mut self.first) {
                FirstMember::Key => return Err(out_of_order()),
                FirstMember::Value(value) => map.write_member(self.reserved_key, &value)?,
                _ => {}
            }
            self.opened = Some(map);
        }
        self.opened.as_mut().ok_or_else(out_of_order)
    }

    /// Writes a member, once the map is known to encode neither a link nor bytes. Starts the map if necessary.
    pub(super) fn write_member(&mut self, key: &'static str, value: impl Serialize) -> Result<(), S::Error> {
        let value = self.mode.adapt(&value);
        self.open()?.write_member(key, &value)
    }
}
