//! The values that cannot pass through serde's internal buffer, each with its workaround.
//!
//! Serde copies flattened fields and internally tagged or untagged enums into that buffer before it deserializes them.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_dagjson::{ByteBuf, Cid, ErrorKind::Unsupported, Result, Set, Value};

use crate::check::write_fails;
use crate::formats::{ALL, DAG, Format, MEMO, TJSON};
use crate::samples::{CID_BYTES, Field, Newtype, Shape, UnitStruct, bytes, cid, field, map, timestamp};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: T,
}

type Buffered<T> = Flattened<Field<T>>;

fn buffered<T>(value: T) -> Buffered<T> {
    Flattened { inner: field(value) }
}

/// `Shape` without the variants that need an object form in TJSON.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum BracedShape {
    Empty {},
    Circle(f64),
    Label { text: String, size: u8 },
}

#[track_caller]
fn write_and_read<T: Serialize + DeserializeOwned>(format: Format, value: &T) -> Result<T> {
    format.read(&format.write(value).unwrap())
}

#[track_caller]
fn assert_round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(format: Format, value: T) {
    assert_eq!(write_and_read(format, &value).unwrap(), value, "{format:?}");
}

#[test]
fn wide_integers_need_a_field_outside_the_buffer() {
    for format in ALL {
        write_and_read(format, &buffered(1i128)).unwrap_err();
        assert_round_trips(format, field(1i128));
        assert_round_trips(format, buffered(1i64));
    }
    write_and_read(DAG, &buffered(Value::from(u128::MAX))).unwrap_err();
}

#[test]
fn keys_must_be_strings() {
    for format in ALL {
        write_and_read(format, &buffered(BTreeMap::from([(1, true)]))).unwrap_err();
        assert_round_trips(format, buffered(map([("1", true)])));
    }
}

#[test]
fn a_mixed_tuple_in_tjson_must_become_a_struct() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Named {
        count: u8,
        is_new: bool,
    }
    write_and_read(TJSON, &buffered((1u8, true))).unwrap_err();
    assert_round_trips(TJSON, buffered(Named { count: 1, is_new: true }));
    assert_round_trips(DAG, buffered((1u8, true)));
}

#[test]
fn a_unit_variant_in_tjson_object_form_must_become_an_empty_struct_variant() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Untagged<T> {
        Only(T),
    }
    write_and_read(TJSON, &field(Untagged::Only(vec![Shape::Empty, Shape::Circle(1.0)]))).unwrap_err();
    assert_round_trips(TJSON, field(Untagged::Only(vec![BracedShape::Empty {}, BracedShape::Circle(1.0)])));
}

#[test]
fn a_flattened_map_accepts_no_object_forms_in_tjson_but_a_flattened_struct_does() {
    let shapes = || vec![Shape::Empty, Shape::Circle(1.0)];
    write_and_read(TJSON, &Flattened { inner: map([("v", shapes())]) }).unwrap_err();
    write_and_read(TJSON, &Flattened { inner: map([("v", UnitStruct)]) }).unwrap_err();
    assert_round_trips(TJSON, buffered(shapes()));
    assert_round_trips(TJSON, buffered(UnitStruct));
}

/// Under `flatten`, serde serializes a unit variant as `()` and a tuple variant as a sequence. TJSON rejects `()`,
/// and a sequence of mixed types.
#[test]
fn a_flattened_unit_or_mixed_tuple_variant_in_tjson_must_become_a_struct_variant() {
    write_fails(TJSON, &Flattened { inner: Shape::Empty }, Unsupported, "Empty");
    write_fails(TJSON, &Flattened { inner: Shape::Label("a".into(), 1) }, Unsupported, "Label[1]");
    assert_round_trips(TJSON, Flattened { inner: BracedShape::Empty {} });
    assert_round_trips(TJSON, Flattened { inner: BracedShape::Label { text: "a".into(), size: 1 } });
    assert_round_trips(DAG, Flattened { inner: Shape::Empty });
}

#[test]
fn a_unit_struct_in_an_untagged_enum_in_tjson_must_get_braces() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Unit {
        Only(UnitStruct),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Braced {
        Only {},
    }
    write_and_read(TJSON, &field(Unit::Only(UnitStruct))).unwrap_err();
    assert_round_trips(TJSON, field(Braced::Only {}));
}

#[test]
fn timestamps_and_sets_need_their_marker_types_instead_of_a_value() {
    let rich = Value::from_iter([("at", Value::from(timestamp())), ("ids", Set([1]).into())]);
    let plain = Value::from_iter([("at", Value::from("2001-09-09T01:46:40Z")), ("ids", [1].into())]);
    assert_eq!(write_and_read(TJSON, &buffered(rich.clone())).unwrap(), buffered(plain));
    assert_round_trips(TJSON, field(rich));
    assert_round_trips(TJSON, buffered(timestamp()));
    assert_round_trips(TJSON, buffered(Set(vec![1])));
}

#[test]
fn a_newtype_around_a_value_must_be_transparent_to_keep_a_link() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(transparent)]
    struct Transparent(Value);

    for format in [DAG, MEMO] {
        let read = write_and_read(format, &buffered(Newtype(Value::from(cid())))).unwrap();
        assert_eq!(read, buffered(Newtype(Value::Bytes(CID_BYTES.into()))));
        assert_round_trips(format, buffered(Transparent(cid().into())));
        assert_round_trips(format, buffered(Value::from(cid())));
    }
}

#[test]
fn of_untagged_variants_that_overlap_the_first_wins_so_they_need_a_tag() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Either<A, B> {
        First(A),
        Second(B),
    }
    use Either::{First, Second};

    let cid_bytes = || ByteBuf::from(CID_BYTES);
    assert_eq!(write_and_read(DAG, &Second::<Cid, _>(cid_bytes())).unwrap(), First(cid()));
    assert_eq!(write_and_read(DAG, &Second::<ByteBuf, _>(vec![0xfbu8, 0xff])).unwrap(), First(bytes()));
    assert_eq!(write_and_read(DAG, &Second::<ByteBuf, _>("a".to_owned())).unwrap(), First(ByteBuf::from("a")));
    assert_eq!(write_and_read(DAG, &Second::<String, _>(ByteBuf::from("a"))).unwrap(), First("a".to_owned()));
    assert_round_trips(DAG, Err::<Cid, _>(cid_bytes()));
}

#[test]
fn an_f32_overflows_unnoticed_so_it_must_be_an_f64() {
    assert_eq!(DAG.read::<Buffered<f32>>(r#"{"v":1e+300}"#).unwrap(), buffered(f32::INFINITY));
    assert_round_trips(DAG, buffered(1e300));
}

#[test]
fn a_value_loses_the_tag_u_so_it_must_be_a_u64() {
    let text = r#"{"v:u":"1"}"#;
    assert_eq!(TJSON.write(&TJSON.read::<Buffered<Value>>(text).unwrap()).unwrap(), r#"{"v:i":"1"}"#);
    assert_eq!(TJSON.write(&TJSON.read::<Buffered<u64>>(text).unwrap()).unwrap(), text);
}

#[test]
fn bytes_are_accepted_as_a_link_and_only_link_rejects_trailing_bytes() {
    let with_trailing_byte = || field(ByteBuf::from([&CID_BYTES[..], &[0xff]].concat()));
    for format in ALL {
        let text = format.write(&with_trailing_byte()).unwrap();
        assert_eq!(format.read::<Buffered<Cid>>(&text).unwrap(), buffered(cid()));
        format.read::<Buffered<serde_dagjson::Link>>(&text).unwrap_err();
        format.read::<Field<Cid>>(&text).unwrap_err();
    }
}

#[test]
fn a_flattened_none_looks_like_a_field_to_tjson_and_is_left_out() {
    assert_eq!(TJSON.write(&Flattened { inner: map([("v", None::<u8>)]) }).unwrap(), "{}");
    assert_eq!(TJSON.write(&Flattened { inner: Ok::<_, ()>(None::<u8>) }).unwrap(), "{}");
    write_fails(TJSON, &Flattened { inner: map([("v", Value::Null)]) }, Unsupported, "v");
}
