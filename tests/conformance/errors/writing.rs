//! An error from serializing has the path of the value, names the cause, and leaves no partial output.

use serde::{Serialize, Serializer, ser::Error as _};
use serde_dagjson::{ErrorKind::*, Set, Value};

use crate::check::{mentions, write_fails};
use crate::formats::{ALL, DAG, MEMO, TJSON, with_options};
use crate::samples::{Entries, Shape, field, map};

struct FailsToSerialize;

impl Serialize for FailsToSerialize {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(S::Error::custom("the lock is poisoned"))
    }
}

#[test]
fn the_path_includes_every_kind_of_container() {
    #[derive(Serialize)]
    enum Variant<T> {
        Tuple(u8, T),
        Struct { z: u8, a: T },
    }
    let inner = Entries(vec![(7, Set([Variant::Struct { z: 0, a: FailsToSerialize }]))]);
    let value = field(map([("a.txt", vec![Ok::<_, u8>(Variant::Tuple(0, inner))])]));
    let path = r#"v["a.txt"][0].Ok.Tuple[1].7[0].Struct.a"#;
    for format in ALL {
        assert_eq!(write_fails(format, &value, Custom, path), format!("{path}: the lock is poisoned"));
    }
    assert_eq!(serde_dagjson::to_value(&value).unwrap_err().path(), path);
}

#[test]
fn messages_name_the_cause() {
    mentions(write_fails(DAG, &Shape::Circle(f64::NAN), Unsupported, "Circle"), "NaN");
    mentions(write_fails(DAG, &field(map([("/", "a")])), InvalidWrapper, "v"), "link");
    mentions(write_fails(DAG, &field(Entries(vec![(f64::NAN, 1)])), InvalidKey, "v"), "float");
    mentions(write_fails(MEMO, &field(Entries(vec![("a", 1), ("a", 2)])), DuplicateKey, "v"), "`a`");
    mentions(write_fails(MEMO, &[1u128 << 64], OutOfRange, "[0]"), "18446744073709551616");
    mentions(write_fails(TJSON, &field(()), Unsupported, "v"), "null");
    mentions(write_fails(TJSON, &vec![1], Unsupported, ""), "object");
    mentions(write_fails(TJSON, &field(Value::List(vec![1.into(), 1.5.into()])), Unsupported, "v[1]"), "`f`");
}

#[test]
fn to_writer_writes_nothing_of_a_value_that_fails() {
    let value = ("x".repeat(100_000), FailsToSerialize);
    for format in ALL {
        let mut out = Vec::new();
        with_options!(format, |options| options.to_writer(&mut out, &value)).unwrap_err();
        with_options!(format, |options| options.to_writer_pretty(&mut out, &value)).unwrap_err();
        assert_eq!(out, b"");
    }
}
