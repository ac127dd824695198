//! Writes [`Data`] as a derived `Serialize` would, or with bad habits.

use std::cell::Cell;
use std::fmt::{self, Display, Write};

use richjson_core::{Base16, Base32, Set, Timestamp};
use serde::ser::{
    Error, Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleVariant, Serializer,
};

use super::{Base, Data, Key};

/// Every struct and enum has this name, so nothing may be remembered by a type's name.
const TYPE: &str = "Type";
/// The message of the error that [`Habits::fails_at`] asks for.
pub const FAILURE: &str = "failed on purpose";

/// How a `Serialize` implementation strays from serde's protocol. The default does not.
#[derive(Debug, Default)]
pub struct Habits {
    /// The length that everything claims to have.
    pub claimed_len: Option<usize>,
    /// Whether sequences claim no length at all.
    pub hides_seq_len: bool,
    /// The number of the value, in the order of writing, that fails.
    pub fails_at: Option<usize>,
    /// Whether to go on after an error from an element or a member.
    pub swallows_errors: bool,
    /// How many values have been started.
    pub started: Cell<usize>,
}

impl Habits {
    fn handle<E>(&self, result: Result<(), E>) -> Result<(), E> {
        if self.swallows_errors { Ok(()) } else { result }
    }
}

/// Data that is written with these habits.
pub struct WithHabits<'a>(pub &'a Data, pub &'a Habits);

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WithHabits(self, &Habits::default()).serialize(serializer)
    }
}

impl Serialize for WithHabits<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(data, habits) = *self;
        if habits.fails_at == Some(habits.started.replace(habits.started.get() + 1)) {
            return Err(S::Error::custom(FAILURE));
        }
        let inner = |data| WithHabits(data, habits);
        let claim = |len| habits.claimed_len.unwrap_or(len);

        // Serde's traits for compound values have the same methods, but nothing in common.
        macro_rules! elements {
            ($open:expr, $add:ident, $elements:expr) => {{
                let mut compound = $open?;
                $elements.iter().try_for_each(|element| habits.handle(compound.$add(&inner(element))))?;
                compound.end()
            }};
        }
        macro_rules! fields {
            ($open:expr, $fields:expr) => {{
                let mut compound = $open?;
                for (name, value) in $fields {
                    habits.handle(match value {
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
            Data::UnitStruct => serializer.serialize_unit_struct(TYPE),
            Data::Newtype(value) => serializer.serialize_newtype_struct(TYPE, &inner(value)),
            Data::Seq(elements) => Elements(elements, habits).serialize(serializer),
            Data::Set(members) => Set(Elements(members, habits)).serialize(serializer),
            Data::Tuple(elements) => {
                elements!(serializer.serialize_tuple(claim(elements.len())), serialize_element, elements)
            }
            Data::Struct(fields) => fields!(serializer.serialize_struct(TYPE, claim(fields.len())), fields),
            Data::Map(entries) | Data::Flattened(entries) => {
                let mut map = serializer.serialize_map(matches!(data, Data::Map(_)).then(|| claim(entries.len())))?;
                entries.iter().try_for_each(|(key, value)| habits.handle(map.serialize_entry(key, &inner(value))))?;
                map.end()
            }
            Data::UnitVariant(name) => serializer.serialize_unit_variant(TYPE, 0, name),
            Data::NewtypeVariant(name, value) => serializer.serialize_newtype_variant(TYPE, 0, name, &inner(value)),
            Data::TupleVariant(name, elements) => {
                let len = claim(elements.len());
                elements!(serializer.serialize_tuple_variant(TYPE, 0, name, len), serialize_field, elements)
            }
            Data::StructVariant(name, fields) => {
                fields!(serializer.serialize_struct_variant(TYPE, 0, name, claim(fields.len())), fields)
            }
        }
    }
}

struct Elements<'a>(&'a [Data], &'a Habits);

impl Serialize for Elements<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(elements, habits) = *self;
        let len = habits.claimed_len.unwrap_or(elements.len());
        let mut seq = serializer.serialize_seq((!habits.hides_seq_len).then_some(len))?;
        elements.iter().try_for_each(|element| habits.handle(seq.serialize_element(&WithHabits(element, habits))))?;
        seq.end()
    }
}

impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::String(text) => serializer.serialize_str(text),
            Self::Char(c) => serializer.serialize_char(*c),
            Self::Integer(integer) => serializer.serialize_newtype_struct(TYPE, integer),
            Self::Bool(boolean) => serializer.serialize_bool(*boolean),
            Self::Variant(name) => serializer.serialize_unit_variant(TYPE, 0, name),
        }
    }
}

struct CharByChar<'a>(&'a str);

impl Display for CharByChar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| f.write_char(c))
    }
}
