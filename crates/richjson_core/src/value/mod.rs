//! A document of any of the three formats, as data.

mod access;
mod children;
mod compare;
mod convert;
mod deserialize;
mod display;
mod from_value;
mod held;
mod hold;
mod index;
mod integer;
pub(crate) mod key;
pub(crate) mod literal;
mod serialize;
mod to_value;

use alloc::{collections::BTreeMap, string::String, vec::Vec};

pub use from_value::from_value;
pub use index::Index;
pub use integer::Integer;
pub use to_value::to_value;

use crate::marker::{Link, Timestamp};

/// The map that a [`Value`] holds, sorted by its keys.
pub type Map<K, V> = BTreeMap<K, V>;

/// Any value of DAG-JSON, MemoDB JSON or TJSON.
///
/// Reading a document into a `Value` and writing it again keeps its data. Only the order of an object's members,
/// the spelling of binary data and the parameter of an empty TJSON array may change. A format that lacks a kind
/// writes it as it writes that kind's marker: a timestamp as a string, a set as a list, a link as bytes.
///
/// The accessors have the names of those of `serde_json::Value`, so a list is an *array* there and a map an
/// *object*. Values are equal if they have the same kind and data: a NaN equals any NaN, and `0.0` equals `-0.0`.
///
/// ```
/// use richjson_core::Value;
///
/// let mut node = Value::from_iter([("sizes", vec![3, 5])]);
/// node["name"] = "notes".into();
///
/// assert_eq!(node["sizes"][1], 5);
/// assert_eq!(node.pointer("/name").and_then(Value::as_str), Some("notes"));
/// assert!(node["missing"].is_null());
/// ```
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// Null, which TJSON cannot hold.
    #[default]
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer, never equal to a `Value::Float`.
    Integer(Integer),
    /// A float. Only MemoDB JSON can hold NaN and the infinities.
    Float(f64),
    /// Text.
    String(String),
    /// Binary data.
    Bytes(Vec<u8>),
    /// A CID.
    Link(Link),
    /// An instant.
    Timestamp(Timestamp),
    /// Values in order.
    List(Vec<Value>),
    /// Values in the order they came in. TJSON checks that they are unique when it reads or writes them.
    Set(Vec<Value>),
    /// Values by name, sorted by the names' bytes.
    Map(Map<String, Value>),
}

const _: () = assert!(size_of::<Value>() <= 32);
