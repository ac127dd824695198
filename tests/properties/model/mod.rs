//! Represents any value of serde's data model as an enum, so that tests can generate random types as well as values.
//!
//! A derived type is fixed at compile time, but a [`Data`] can stand for any struct, tuple or enum. `serialize` writes
//! it with the calls that a derived `Serialize` would make, `read_back` does the same for `Deserialize`, and `generate`
//! produces random instances.

pub mod generate;
pub mod io;
mod read_back;
mod serialize;

use richjson_core::Cid;
use richjson_core::chrono::{DateTime, Utc};

pub use read_back::ReadBack;
pub use serialize::{FAILURE, Misbehaving, Misbehaviour};

/// The name of a field or a variant.
pub type Name = &'static str;

/// A struct's fields in declaration order. A field whose value is `None` is skipped, as with `skip_serializing_if`.
pub type Fields = Vec<(Name, Option<Data>)>;

/// A value together with its type. Each variant stands for one way to call a `Serializer`.
#[derive(Clone, Debug)]
pub enum Data {
    Unit,
    None,
    Some(Box<Data>),
    Bool(bool),
    Signed(i128),
    Unsigned(u128),
    F32(f32),
    F64(f64),
    Char(char),
    String(String),
    /// A string that is written through `collect_str`.
    Displayed(String),
    Bytes(Base, Vec<u8>),
    Link(Cid),
    Timestamp(DateTime<Utc>),
    UnitStruct,
    Newtype(Box<Data>),
    Seq(Vec<Data>),
    Set(Vec<Data>),
    Tuple(Vec<Data>),
    Struct(Fields),
    Map(Vec<(Key, Data)>),
    /// A map of unknown length, which is how serde writes a struct that has a `#[serde(flatten)]` field.
    Flattened(Vec<(Key, Data)>),
    UnitVariant(Name),
    NewtypeVariant(Name, Box<Data>),
    TupleVariant(Name, Vec<Data>),
    StructVariant(Name, Fields),
}

/// Selects the wrapper that binary data is written with: `Base16`, `Base32`, or none for the default of base64.
#[derive(Clone, Copy, Debug)]
pub enum Base {
    Sixteen,
    ThirtyTwo,
    SixtyFour,
}

/// A map's key.
#[derive(Clone, Debug)]
pub enum Key {
    String(String),
    Char(char),
    Integer(i64),
    Bool(bool),
    Variant(Name),
}

impl Key {
    /// Returns the string that the key is written as.
    pub fn text(&self) -> String {
        match self {
            Self::String(text) => text.clone(),
            Self::Char(c) => c.to_string(),
            Self::Integer(integer) => integer.to_string(),
            Self::Bool(boolean) => boolean.to_string(),
            Self::Variant(name) => (*name).to_owned(),
        }
    }
}

impl Data {
    /// Builds a struct in which no field is skipped.
    pub fn record(fields: impl IntoIterator<Item = (Name, Self)>) -> Self {
        Self::Struct(fields.into_iter().map(|(name, value)| (name, Some(value))).collect())
    }

    /// Builds a map in which each key's value is its index in `keys`.
    pub fn numbered(keys: impl IntoIterator<Item = String>) -> Self {
        Self::Map(keys.into_iter().map(Key::String).zip((0..).map(Self::Unsigned)).collect())
    }

    /// Wraps the value in a struct with the single field `v`, because a TJSON document must be an object.
    pub fn into_document(self) -> Self {
        Self::record([("v", self)])
    }
}

/// The names and values of a struct or a map, in the order in which they are written.
pub type Members<'a> = Vec<(String, &'a Data)>;

/// Returns the names and values of the fields that are not skipped.
pub fn members_of_struct(fields: &Fields) -> Members<'_> {
    fields.iter().filter_map(|(name, value)| Some(((*name).to_owned(), value.as_ref()?))).collect()
}

/// Returns the entries of a map, with each key converted to the string that it is written as.
pub fn members_of_map(entries: &[(Key, Data)]) -> Members<'_> {
    entries.iter().map(|(key, value)| (key.text(), value)).collect()
}
