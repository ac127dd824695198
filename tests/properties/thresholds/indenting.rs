//! Pretty text is produced in blocks of 64 input bytes, and whitespace is appended in pieces of up to 32 bytes. These
//! tests move every kind of token across both boundaries.

use serde_json::{Value, json};

#[test]
fn indentation_matches_serde_json_at_every_offset_in_a_block() {
    let tricky =
        json!([[], {}, "\\", "\"", "\\\\\"[,:{", "]}\\", {"\"a\\": [{}], "b:": null}, "\u{1}é;[\r", -1, [[true]]]);
    for shift in 0..130 {
        let padded = json!(["x".repeat(shift), tricky, "\\".repeat(shift), "\"]".repeat(shift), []]);
        let deep = (0..shift % 40).fold(padded.clone(), |inner, _| json!({"k": inner}));
        for value in [padded, deep, Value::from(",".repeat(shift)), json!(["x".repeat(shift)])] {
            assert_eq!(serde_dagjson::to_string_pretty(&value).unwrap(), serde_json::to_string_pretty(&value).unwrap());
        }
    }
}
