//! A `Serialize` implementation may catch a panic from one of its items and continue. Serializing must then fail,
//! because the item's text is incomplete.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use serde::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleVariant, Serializer,
};
use serde_dagjson::{ErrorKind, to_value};

use crate::check::mentions;
use crate::formats::{ALL, with_options};
use crate::samples::{field, map};

/// Panics when it is serialized. `resume_unwind` bypasses the panic hook, so the test prints no message.
struct Panics;

impl Serialize for Panics {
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

/// A container that serializes a panicking `T` in the given role, catches the panic, and then adds a valid item.
struct Catching<T>(Role, T);

impl<T: Serialize> Serialize for Catching<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        macro_rules! catch_and_continue {
            ($open:expr, $add:ident($($first:expr),+), ($($second:expr),+)) => {{
                let mut compound = $open?;
                assert!(catch_unwind(AssertUnwindSafe(|| compound.$add($($first),+))).is_err());
                compound.$add($($second),+)?;
                compound.end()
            }};
        }
        let panics = &self.1;
        match self.0 {
            Role::Element => catch_and_continue!(serializer.serialize_seq(None), serialize_element(panics), (&1)),
            Role::TupleElement => catch_and_continue!(serializer.serialize_tuple(2), serialize_element(panics), (&1)),
            Role::VariantElement => {
                catch_and_continue!(serializer.serialize_tuple_variant("E", 0, "V", 2), serialize_field(panics), (&1))
            }
            Role::Field => {
                catch_and_continue!(serializer.serialize_struct("S", 2), serialize_field("z", panics), ("a", &1))
            }
            Role::VariantField => {
                catch_and_continue!(
                    serializer.serialize_struct_variant("E", 0, "V", 2),
                    serialize_field("z", panics),
                    ("a", &1)
                )
            }
            Role::Key => catch_and_continue!(serializer.serialize_map(None), serialize_entry(&Panics, &1), ("a", &1)),
            Role::Value => catch_and_continue!(serializer.serialize_map(None), serialize_entry("z", panics), ("a", &1)),
        }
    }
}

fn assert_rejected(panics: impl Serialize) {
    use Role::*;
    for role in [Element, TupleElement, VariantElement, Field, VariantField, Key, Value] {
        let value = field(Catching(role, &panics));
        let errors = ALL.map(|format| format.write(&value).unwrap_err());
        for error in errors.into_iter().chain([to_value(&value).unwrap_err()]) {
            assert_eq!(error.kind(), ErrorKind::Custom);
            mentions(error, "panicked");
        }
    }
}

#[test]
fn a_caught_panic_is_an_error_in_every_kind_of_container() {
    assert_rejected(Panics);
    assert_rejected([(1, "x".repeat(5000), serde_tjson::Set([field(Panics)]))]);
}

#[test]
fn a_serializer_drops_the_document_that_panicked() {
    for format in ALL {
        let text = with_options!(format, |options| {
            let mut serializer = options.serializer();
            map([("a", 1)]).serialize(&mut serializer).unwrap();
            assert!(catch_unwind(AssertUnwindSafe(|| field([Panics]).serialize(&mut serializer))).is_err());
            field(1).serialize(&mut serializer).unwrap();
            serializer.into_vec()
        });
        let expected = [format.write(&map([("a", 1)])).unwrap(), format.write(&field(1)).unwrap()].join("\n");
        assert_eq!(text, expected.as_bytes());
    }
}
