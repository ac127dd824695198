//! `DeserializeSeed` and `erased_serde`, which drive a `Serializer` or a `Deserializer` by themselves.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde_dagjson::{Cid, ErrorKind, Result, Set, Timestamp};

use crate::check::write_fails;
use crate::formats::{ALL, DAG, MEMO, TJSON, with_options};
use crate::samples::{Field, Shape, cid, field, timestamp};

/// Appends a pair of numbers to a list that already exists.
struct AppendPair<'a>(&'a mut Vec<u8>);

impl<'de> DeserializeSeed<'de> for AppendPair<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_tuple(2, self)
    }
}

impl<'de> Visitor<'de> for AppendPair<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a pair")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        while let Some(number) = elements.next_element()? {
            self.0.push(number);
        }
        Ok(())
    }
}

#[test]
fn a_seed_reads_into_state_of_its_own() {
    let mut numbers = Vec::new();
    for (format, text) in [(DAG, "[1,2]"), (MEMO, "[3,4]"), (TJSON, r#"{"1:u":"6","0:u":"5"}"#)] {
        with_options!(format, |options| {
            let mut deserializer = options.deserializer(text.as_bytes());
            AppendPair(&mut numbers).deserialize(&mut deserializer).unwrap();
            deserializer.end().unwrap();
        });
    }
    assert_eq!(numbers, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn erased_serde_keeps_markers_and_object_forms() {
    type Rich = Field<(Cid, Timestamp, Set<Vec<Shape>>)>;
    let value: Rich = field((cid(), timestamp(), Set(vec![Shape::Empty, Shape::Circle(0.5)])));
    let erased: &dyn erased_serde::Serialize = &value;
    for format in ALL {
        let text = format.write(&value).unwrap();
        assert_eq!(format.write(erased).unwrap(), text);
        with_options!(format, |options| {
            let mut serializer = options.serializer();
            erased.erased_serialize(&mut <dyn erased_serde::Serializer>::erase(&mut serializer)).unwrap();
            assert_eq!(serializer.into_vec(), text.as_bytes());

            let mut deserializer = options.deserializer(text.as_bytes());
            let read =
                erased_serde::deserialize::<Rich>(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer));
            assert_eq!(read.unwrap(), value);
            deserializer.end().unwrap();
        });
    }
}

#[test]
fn an_erased_value_keeps_the_kind_and_path_of_its_error() {
    let erased: &dyn erased_serde::Serialize = &field(vec![f64::NAN]);
    write_fails(DAG, erased, ErrorKind::Unsupported, "v[0]");
}
