//! Implements `Serialize` for [`Data`], with the calls that a derived implementation would make.
//!
//! [`Misbehaving`] writes the same data but misbehaves as [`Misbehaviour`] directs, for example by announcing a wrong
//! length or by ignoring errors. Tests use it to check that the serializers cope with incorrect `Serialize`
//! implementations.

use std::cell::Cell;
use std::fmt::{self, Display, Write};

use richjson_core::{Base16, Base32, Set, Timestamp};
use serde::ser::{
    Error, Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleVariant, Serializer,
};

use super::{Base, Data, Key};

/// The type name of every struct and enum. Sharing one name exposes a serializer that caches anything by type name.
const TYPE_NAME: &str = "Type";
/// The message of the error that is raised at the value that [`Misbehaviour::fails_at`] selects.
pub const FAILURE: &str = "failed on purpose";

/// The ways in which a `Serialize` implementation misbehaves. With the default, it behaves correctly.
#[derive(Debug, Default)]
pub struct Misbehaviour {
    /// If set, every sequence, tuple, struct and map announces this length instead of its real length.
    pub claimed_len: Option<usize>,
    /// Whether sequences pass `None` as their length.
    pub hides_seq_len: bool,
    /// If set, serializing the value with this index fails. Values are counted from 0, in the order in which they
    /// start.
    pub fails_at: Option<usize>,
    /// Whether to ignore an error from an element or a member, and continue with the next.
    pub swallows_errors: bool,
    /// The number of values whose serialization has started so far.
    pub started: Cell<usize>,
}

impl Misbehaviour {
    fn handle<E>(&self, result: Result<(), E>) -> Result<(), E> {
        if self.swallows_errors { Ok(()) } else { result }
    }
}

/// Serializes the data while misbehaving as the [`Misbehaviour`] direct.
pub struct Misbehaving<'a>(pub &'a Data, pub &'a Misbehaviour);

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Misbehaving(self, &Misbehaviour::default()).serialize(serializer)
    }
}

impl Serialize for Misbehaving<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(data, misbehaviour) = *self;
        let index = misbehaviour.started.get();
        misbehaviour.started.set(index + 1);
        if misbehaviour.fails_at == Some(index) {
            return Err(S::Error::custom(FAILURE));
        }
        let inner = |data| Misbehaving(data, misbehaviour);
        let claim = |len| misbehaviour.claimed_len.unwrap_or(len);

        // Serde's traits for compound values have similar methods but no common supertrait, so these are macros.
        macro_rules! elements {
            ($open:expr, $add:ident, $elements:expr) => {{
                let mut compound = $open?;
                for element in $elements {
                    misbehaviour.handle(compound.$add(&inner(element)))?;
                }
                compound.end()
            }};
        }
        macro_rules! fields {
            ($open:expr, $fields:expr) => {{
                let mut compound = $open?;
                for (name, value) in $fields {
                    misbehaviour.handle(match value {
                        Some(value) => compound.serialize_field(name, &inner(value)),
                        None => compound.skip_field(name),
                    })?;
                }
                compound.end()
            }};
        }

        match data {
            Data::Unit => serializer.serialize_unit(),
            Data::None => serializer.serialize_none(),
            Data::Some(value) => serializer.serialize_some(&inner(value)),
            Data::Bool(boolean) => serializer.serialize_bool(*boolean),
            // Pass some small integers to the 128-bit methods too. The divisors 3 and 7 are arbitrary.
            Data::Signed(integer) => match i64::try_from(*integer) {
                Ok(narrow) if narrow % 3 != 0 => serializer.serialize_i64(narrow),
                _ => serializer.serialize_i128(*integer),
            },
            Data::Unsigned(integer) => match u64::try_from(*integer) {
                Ok(narrow) if narrow % 7 != 0 => serializer.serialize_u64(narrow),
                _ => serializer.serialize_u128(*integer),
            },
            Data::F32(float) => serializer.serialize_f32(*float),
            Data::F64(float) => serializer.serialize_f64(*float),
            Data::Char(c) => serializer.serialize_char(*c),
            Data::String(text) => serializer.serialize_str(text),
            Data::Displayed(text) => serializer.collect_str(&CharByChar(text)),
            Data::Bytes(Base::Sixteen, bytes) => Base16(bytes).serialize(serializer),
            Data::Bytes(Base::ThirtyTwo, bytes) => Base32(bytes).serialize(serializer),
            Data::Bytes(Base::SixtyFour, bytes) => serializer.serialize_bytes(bytes),
            Data::Link(cid) => cid.serialize(serializer),
            Data::Timestamp(time) => Timestamp::from(*time).serialize(serializer),
            Data::UnitStruct => serializer.serialize_unit_struct(TYPE_NAME),
            Data::Newtype(value) => serializer.serialize_newtype_struct(TYPE_NAME, &inner(value)),
            Data::Seq(elements) => Elements(elements, misbehaviour).serialize(serializer),
            Data::Set(members) => Set(Elements(members, misbehaviour)).serialize(serializer),
            Data::Tuple(elements) => {
                elements!(serializer.serialize_tuple(claim(elements.len())), serialize_element, elements)
            }
            Data::Struct(fields) => fields!(serializer.serialize_struct(TYPE_NAME, claim(fields.len())), fields),
            Data::Map(entries) | Data::Flattened(entries) => {
                let len = if let Data::Map(_) = data { Some(claim(entries.len())) } else { None };
                let mut map = serializer.serialize_map(len)?;
                for (key, value) in entries {
                    misbehaviour.handle(map.serialize_entry(key, &inner(value)))?;
                }
                map.end()
            }
            Data::UnitVariant(name) => serializer.serialize_unit_variant(TYPE_NAME, 0, name),
            Data::NewtypeVariant(name, value) => {
                serializer.serialize_newtype_variant(TYPE_NAME, 0, name, &inner(value))
            }
            Data::TupleVariant(name, elements) => {
                let len = claim(elements.len());
                elements!(serializer.serialize_tuple_variant(TYPE_NAME, 0, name, len), serialize_field, elements)
            }
            Data::StructVariant(name, fields) => {
                fields!(serializer.serialize_struct_variant(TYPE_NAME, 0, name, claim(fields.len())), fields)
            }
        }
    }
}

struct Elements<'a>(&'a [Data], &'a Misbehaviour);

impl Serialize for Elements<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(elements, misbehaviour) = *self;
        let len = misbehaviour.claimed_len.unwrap_or(elements.len());
        let mut seq = serializer.serialize_seq((!misbehaviour.hides_seq_len).then_some(len))?;
        for element in elements {
            misbehaviour.handle(seq.serialize_element(&Misbehaving(element, misbehaviour)))?;
        }
        seq.end()
    }
}

impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::String(text) => serializer.serialize_str(text),
            Self::Char(c) => serializer.serialize_char(*c),
            Self::Integer(integer) => serializer.serialize_newtype_struct(TYPE_NAME, integer),
            Self::Bool(boolean) => serializer.serialize_bool(*boolean),
            Self::Variant(name) => serializer.serialize_unit_variant(TYPE_NAME, 0, name),
        }
    }
}

/// Displays a string one character at a time, so that `collect_str` receives it in many pieces.
struct CharByChar<'a>(&'a str);

impl Display for CharByChar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| f.write_char(c))
    }
}
