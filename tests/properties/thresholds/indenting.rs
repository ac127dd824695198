//! Text is indented by blocks of 64 bytes, with up to 32 bytes of whitespace at a time.

use serde_json::{Value, json};

#[test]
fn every_token_is_indented_as_serde_json_does_at_every_place_of_a_block() {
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
