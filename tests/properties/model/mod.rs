//! Serde's data model as a value, so that the types themselves can be generated.

pub mod generate;
pub mod io;
mod read_back;
mod serialize;

use richjson_core::Cid;
use richjson_core::chrono::{DateTime, Utc};

pub use read_back::ReadBack;
pub use serialize::{FAILURE, Habits, WithHabits};

/// The name of a field or a variant.
pub type Name = &'static str;

/// A struct's fields in their declared order. One without a value is skipped, as by `skip_serializing_if`.
pub type Fields = Vec<(Name, Option<Data>)>;

/// A value of some Rust type.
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
    /// A map of unknown length, which is how `flatten` writes.
    Flattened(Vec<(Key, Data)>),
    UnitVariant(Name),
    NewtypeVariant(Name, Box<Data>),
    TupleVariant(Name, Vec<Data>),
    StructVariant(Name, Fields),
}

/// The marker on binary data.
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
    /// The text that the key is written as.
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
    /// A struct with no field skipped.
    pub fn record(fields: impl IntoIterator<Item = (Name, Self)>) -> Self {
        Self::Struct(fields.into_iter().map(|(name, value)| (name, Some(value))).collect())
    }

    /// A map in which each key has its place as its value.
    pub fn numbered(keys: impl IntoIterator<Item = String>) -> Self {
        Self::Map(keys.into_iter().map(Key::String).zip((0..).map(Self::Unsigned)).collect())
    }

    /// The value as a struct's only field, since a TJSON document is an object.
    pub fn into_document(self) -> Self {
        Self::record([("v", self)])
    }
}

/// The names and values of a struct or a map, in the order in which they are written.
pub type Members<'a> = Vec<(String, &'a Data)>;

/// The fields that are not skipped.
pub fn members_of_struct(fields: &Fields) -> Members<'_> {
    fields.iter().filter_map(|(name, value)| Some(((*name).to_owned(), value.as_ref()?))).collect()
}

/// The entries, with their keys as text.
pub fn members_of_map(entries: &[(Key, Data)]) -> Members<'_> {
    entries.iter().map(|(key, value)| (key.text(), value)).collect()
}
