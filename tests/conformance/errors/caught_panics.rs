//! A `Serialize` that catches the panic of one of its parts, and goes on, gets an error and no text.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use serde::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleVariant, Serializer,
};
use serde_dagjson::{ErrorKind, to_value};

use crate::check::mentions;
use crate::formats::{ALL, with_options};
use crate::samples::{field, map};

/// Panics, without a report, before it has written anything.
struct Bomb;

impl Serialize for Bomb {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        resume_unwind(Box::new(()))
    }
}

#[derive(Clone, Copy)]
enum Role {
    Element,
    TupleElement,
    VariantElement,
    Field,
    VariantField,
    Key,
    Value,
}

/// Has `T` in that role, and a sound part after it.
struct Catching<T>(Role, T);

impl<T: Serialize> Serialize for Catching<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        macro_rules! go_on {
            ($open:expr, $add:ident($($first:expr),+), ($($second:expr),+)) => {{
                let mut compound = $open?;
                assert!(catch_unwind(AssertUnwindSafe(|| compound.$add($($first),+))).is_err());
                compound.$add($($second),+)?;
                compound.end()
            }};
        }
        let bomb = &self.1;
        match self.0 {
            Role::Element => go_on!(serializer.serialize_seq(None), serialize_element(bomb), (&1)),
            Role::TupleElement => go_on!(serializer.serialize_tuple(2), serialize_element(bomb), (&1)),
            Role::VariantElement => {
                go_on!(serializer.serialize_tuple_variant("E", 0, "V", 2), serialize_field(bomb), (&1))
            }
            Role::Field => go_on!(serializer.serialize_struct("S", 2), serialize_field("z", bomb), ("a", &1)),
            Role::VariantField => {
                go_on!(serializer.serialize_struct_variant("E", 0, "V", 2), serialize_field("z", bomb), ("a", &1))
            }
            Role::Key => go_on!(serializer.serialize_map(None), serialize_entry(&Bomb, &1), ("a", &1)),
            Role::Value => go_on!(serializer.serialize_map(None), serialize_entry("z", bomb), ("a", &1)),
        }
    }
}

fn assert_refused(bomb: impl Serialize) {
    use Role::*;
    for role in [Element, TupleElement, VariantElement, Field, VariantField, Key, Value] {
        let value = field(Catching(role, &bomb));
        let errors = ALL.map(|format| format.write(&value).unwrap_err());
        for error in errors.into_iter().chain([to_value(&value).unwrap_err()]) {
            assert_eq!(error.kind(), ErrorKind::Custom);
            mentions(error, "panicked");
        }
    }
}

#[test]
fn in_every_kind_of_container_at_any_depth() {
    assert_refused(Bomb);
    assert_refused([(1, "x".repeat(5000), serde_tjson::Set([field(Bomb)]))]);
}

#[test]
fn a_serializer_drops_the_document_that_panicked() {
    for format in ALL {
        let text = with_options!(format, |options| {
            let mut serializer = options.serializer();
            map([("a", 1)]).serialize(&mut serializer).unwrap();
            assert!(catch_unwind(AssertUnwindSafe(|| field([Bomb]).serialize(&mut serializer))).is_err());
            field(1).serialize(&mut serializer).unwrap();
            serializer.into_vec()
        });
        let expected = [format.write(&map([("a", 1)])).unwrap(), format.write(&field(1)).unwrap()].join("\n");
        assert_eq!(text, expected.as_bytes());
    }
}
