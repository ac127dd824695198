//! [`Value`], a tree that can hold any DAG-JSON, MemoDB JSON or TJSON document.
//!
//! Each format crate re-exports this type, but does not use it as an intermediate step for other types. This file
//! defines the enum, and the files beside it add its methods and traits. Serde's four traits are easy to confuse:
//!
//! | file | implements | converts |
//! |---|---|---|
//! | this file | `Serialize` | a `Value` to any format |
//! | `deserialize.rs` | `Deserialize` | any format to a `Value` |
//! | `to_value.rs` | `Serializer` | any Rust type to a `Value` |
//! | `from_value.rs` | `Deserializer` | a `Value` to any Rust type |

mod access;
mod compare;
mod convert;
pub(crate) mod deserialize;
mod display;
mod from_value;
mod integer;
pub(crate) mod macros;
mod to_value;

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use serde::{Serialize, Serializer};

pub use access::Index;
pub use from_value::{from_value, read_key};
pub use integer::Integer;
pub use to_value::{to_value, with_key_text};

use crate::marker::{Link, Timestamp, set};
use crate::text::Number;

/// The map type inside [`Value::Map`]. It keeps its entries sorted by key.
pub type Map<K, V> = BTreeMap<K, V>;

/// Any value of DAG-JSON, MemoDB JSON or TJSON.
///
/// Use `Value` for a document whose shape you do not know in advance. It works like `serde_json::Value` and its
/// methods have the same names, so they call a list an *array* and a map an *object*. Build a `Value` with
/// [`value!`](crate::value!), [`to_value()`] or `From`, and turn it into your own type with [`from_value()`].
///
/// Two values are equal if they are of the same kind and hold the same data. A NaN equals any other NaN, and `0.0`
/// equals `-0.0`, so `Value` implements `Eq` and `Hash`.
///
/// # Converting between formats
///
/// Reading a document into a `Value` and writing it in the same format keeps all of its data. Only the order of a
/// map's entries, the encoding of binary data and the element type that an empty TJSON array declares may change.
///
/// A format that lacks a kind of value uses the nearest kind that it has. DAG-JSON and MemoDB JSON write a timestamp
/// as a string and a set as a list, and TJSON writes a link as bytes.
///
/// `serde_json` writes a link or bytes as a list of numbers. To get DAG-JSON's `{"/":…}` maps from `serde_json`
/// instead, wrap the value in `serde_dagjson::Embedded`.
///
/// # Examples
///
/// Build a map, add an entry to it, and look inside it by index and by JSON Pointer:
///
/// ```
/// # use richjson_core::{Value, value};
/// let mut node = value!({"sizes": [3, 5]});
/// node["name"] = "notes".into();
///
/// assert_eq!(node["sizes"][1], 5);
/// assert_eq!(node.pointer("/name").and_then(Value::as_str), Some("notes"));
/// assert!(node["missing"].is_null());
/// ```
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// Null. Standard TJSON has no null, so TJSON can hold one only if its `envelopes` option, an extension, is on.
    #[default]
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer. It is never equal to a `Value::Float`.
    Integer(Integer),
    /// A floating-point number. Only MemoDB JSON can hold NaN and the infinities.
    Float(f64),
    /// A string.
    String(String),
    /// Binary data.
    Bytes(Vec<u8>),
    /// A link to other data, in the form of a CID (content identifier) of any length.
    Link(Link),
    /// An instant in UTC. TJSON has a timestamp type for it, and the other formats write it as a string.
    Timestamp(Timestamp),
    /// A list of values, which may be of different kinds.
    List(Vec<Value>),
    /// A set. Only TJSON has a set type, and it checks that the members are unique when it reads or writes them.
    ///
    /// The members stay in the order in which they were read or added, and are compared in that order. Two sets with
    /// the same members in a different order are therefore not `==`.
    Set(Vec<Value>),
    /// A map from strings to values, sorted by the UTF-8 bytes of the keys.
    Map(Map<String, Value>),
}

// Keep `Value` small. Every element of a list is a `Value`, so its size decides how much memory a large document takes.
const _: () = assert!(size_of::<Value>() <= 32);

/// A link, timestamp or set is serialized in the same way as the type [`Link`], [`Timestamp`] or [`Set`](crate::Set).
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            // Serialize null as `()` for text formats, because TJSON would silently omit a struct field that is `None`.
            Self::Null if serializer.is_human_readable() => serializer.serialize_unit(),
            // Serialize null as `None` for binary formats, because `ipld_core::serde::to_ipld` rejects `()`.
            Self::Null => serializer.serialize_none(),
            Self::Bool(boolean) => serializer.serialize_bool(*boolean),
            Self::Integer(integer) => match integer.to_number() {
                Number::Signed(signed) => serializer.serialize_i64(signed),
                Number::Unsigned(unsigned) => serializer.serialize_u64(unsigned),
                // Serialize an integer of more than 64 bits as a `u128` only if it does not fit in an `i128`, because
                // the `ipld_core` crate does not support `u128`.
                Number::WideUnsigned(wide) if integer.as_i128().is_none() => serializer.serialize_u128(wide),
                _ => serializer.serialize_i128(integer.as_i128().expect("every other integer fits in an `i128`")),
            },
            Self::Float(float) => serializer.serialize_f64(*float),
            Self::String(text) => serializer.serialize_str(text),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Link(link) => link.serialize(serializer),
            Self::Timestamp(timestamp) => timestamp.serialize(serializer),
            Self::List(elements) => elements.serialize(serializer),
            Self::Set(members) => set::serialize(members, serializer),
            Self::Map(entries) => entries.serialize(serializer),
        }
    }
}
