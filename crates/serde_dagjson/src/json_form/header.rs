//! The four ways in which serde writes a map that may spell a link or bytes.

use serde::ser::{Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, Serializer};

use crate::adapter::{BYTES, SLASH};

/// All that is needed to open such a map later.
pub(super) trait Header<S: Serializer>: Copy {
    type Open;
    /// The only key that it has if it spells something.
    const KEY: &str = SLASH;

    /// Opens it, with any value that there is for [`KEY`](Self::KEY).
    fn open<T: ?Sized + Serialize>(self, serializer: S, first: Option<&T>) -> Result<Self::Open, S::Error>;
    fn close(open: Self::Open) -> Result<S::Ok, S::Error>;
}

/// A map's length, if it is known.
#[derive(Clone, Copy)]
pub(super) struct MapHeader(pub(super) Option<usize>);

impl<S: Serializer> Header<S> for MapHeader {
    type Open = S::SerializeMap;

    fn open<T: ?Sized + Serialize>(self, serializer: S, first: Option<&T>) -> Result<Self::Open, S::Error> {
        let mut map = serializer.serialize_map(self.0)?;
        first.map_or(Ok(()), |value| map.serialize_entry(SLASH, value)).map(|()| map)
    }

    fn close(map: Self::Open) -> Result<S::Ok, S::Error> {
        map.end()
    }
}

/// A struct's name and length.
#[derive(Clone, Copy)]
pub(super) struct StructHeader(pub(super) &'static str, pub(super) usize);

impl<S: Serializer> Header<S> for StructHeader {
    type Open = S::SerializeStruct;

    fn open<T: ?Sized + Serialize>(self, serializer: S, first: Option<&T>) -> Result<Self::Open, S::Error> {
        let mut fields = serializer.serialize_struct(self.0, self.1)?;
        first.map_or(Ok(()), |value| fields.serialize_field(SLASH, value)).map(|()| fields)
    }

    fn close(fields: Self::Open) -> Result<S::Ok, S::Error> {
        fields.end()
    }
}

/// An enum's name, and the index, name and length of its struct variant.
#[derive(Clone, Copy)]
pub(super) struct StructVariantHeader(
    pub(super) &'static str,
    pub(super) u32,
    pub(super) &'static str,
    pub(super) usize,
);

impl<S: Serializer> Header<S> for StructVariantHeader {
    type Open = S::SerializeStructVariant;
    const KEY: &str = BYTES;

    fn open<T: ?Sized + Serialize>(self, serializer: S, first: Option<&T>) -> Result<Self::Open, S::Error> {
        let mut fields = serializer.serialize_struct_variant(self.0, self.1, self.2, self.3)?;
        first.map_or(Ok(()), |value| fields.serialize_field(BYTES, value)).map(|()| fields)
    }

    fn close(fields: Self::Open) -> Result<S::Ok, S::Error> {
        fields.end()
    }
}

/// An enum's name, and the index of its newtype variant `"/"`.
#[derive(Clone, Copy)]
pub(super) struct NewtypeVariantHeader(pub(super) &'static str, pub(super) u32);

impl<S: Serializer> Header<S> for NewtypeVariantHeader {
    type Open = S::Ok;

    fn open<T: ?Sized + Serialize>(self, serializer: S, first: Option<&T>) -> Result<S::Ok, S::Error> {
        let data = first.ok_or_else(|| serde::ser::Error::custom("a newtype variant must have data"))?;
        serializer.serialize_newtype_variant(self.0, self.1, SLASH, data)
    }

    fn close(written: S::Ok) -> Result<S::Ok, S::Error> {
        Ok(written)
    }
}
