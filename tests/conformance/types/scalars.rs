//! Scalars, units and empty compound types: the parts of serde's data model that cannot contain a marker.

use std::net::Ipv4Addr;

use serde::{Deserialize, Serialize};
use serde_dagjson::ErrorKind::Mismatch;

use crate::check::{read_as_type_fails, reads, round_trip, round_trip_all};
use crate::formats::{DAG, MEMO};
use crate::samples::{Field, Shape, UnitStruct, field};

#[test]
fn signed_integers() {
    let list = "[-128,-32768,-2147483648,-9223372036854775808,0]";
    let tjson = r#"{"0:i":"-128","1:i":"-32768","2:i":"-2147483648","3:i":"-9223372036854775808","4:i":"0"}"#;
    round_trip_all(&(i8::MIN, i16::MIN, i32::MIN, i64::MIN, 0i128), [list, list, tjson]);
}

#[test]
fn unsigned_integers() {
    let list = "[255,65535,4294967295,18446744073709551615,0]";
    let tjson = r#"{"0:u":"255","1:u":"65535","2:u":"4294967295","3:u":"18446744073709551615","4:u":"0"}"#;
    round_trip_all(&(u8::MAX, u16::MAX, u32::MAX, u64::MAX, 0u128), [list, list, tjson]);
}

#[test]
fn booleans_floats_and_text() {
    round_trip_all(
        &(false, 0.5f32, 2f64, '😐', "é".to_owned()),
        [
            r#"[false,0.5,2.0,"😐","é"]"#,
            r#"[false,{"float":"0.5"},{"float":"2"},"😐","é"]"#,
            r#"{"0:b":false,"1:f":0.5,"2:f":2.0,"3:s":"😐","4:s":"é"}"#,
        ],
    );
}

#[test]
fn none_and_units() {
    round_trip_all(&field(None::<u8>), [r#"{"v":null}"#, r#"{"map":{"v":null}}"#, "{}"]);
    round_trip_all(&field(UnitStruct), [r#"{"v":null}"#, r#"{"map":{"v":null}}"#, r#"{"v:O":{}}"#]);
    for format in [DAG, MEMO] {
        round_trip(format, &(), "null");
    }
}

#[test]
fn shapes_with_no_fields() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Braces {}
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Parentheses();
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Variant {
        Braces {},
        Parentheses(),
    }
    round_trip_all(
        &(Braces {}, Parentheses(), Variant::Braces {}, Variant::Parentheses()),
        [
            r#"[{},[],{"Braces":{}},{"Parentheses":[]}]"#,
            r#"[{"map":{}},[],{"map":{"Braces":{"map":{}}}},{"map":{"Parentheses":[]}}]"#,
            r#"{"0:O":{},"1:A<>":[],"2:O":{"Braces:O":{}},"3:O":{"Parentheses:A<>":[]}}"#,
        ],
    );
}

#[test]
fn the_formats_are_human_readable() {
    round_trip_all(
        &field(Ipv4Addr::new(192, 0, 2, 1)),
        [r#"{"v":"192.0.2.1"}"#, r#"{"map":{"v":"192.0.2.1"}}"#, r#"{"v:s":"192.0.2.1"}"#],
    );
}

#[test]
fn a_struct_skips_unknown_fields_and_is_also_read_from_a_list() {
    reads(DAG, r#"{"a":[{"/":"bafkqabiaaebagba"},{"v":2}],"v":1,"z":null}"#, &field(1));
    reads(DAG, "[1]", &field(1));
    read_as_type_fails::<Field<i32>>(DAG, "[1,2]", Mismatch);
}

#[test]
fn a_variant_is_its_name_or_a_map_of_one_member() {
    reads(DAG, r#"{"Empty":null}"#, &Shape::Empty);
    for text in ["{}", r#"{"Circle":1.0,"Empty":null}"#, r#""Circle""#, r#"{"Empty":1}"#, r#""Oval""#, "0"] {
        read_as_type_fails::<Shape>(DAG, text, Mismatch);
    }
}
