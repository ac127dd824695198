//! Checks the examples and rules of the DAG-JSON specification.
//!
//! The specification's text describes `Revision::Multibase`. Rules that the current revision shares are tested in both.
//! DAG-JSON reserves the key `"/"`: `{"/":"…"}` is a link and `{"/":{"bytes":"…"}}` is a byte string. A "reserved form"
//! below is a map that starts like one of those two.

use serde_dagjson::{ErrorKind::*, Value};

use crate::check::{rejects, rewrites, round_trip, write_fails};
use crate::formats::{DAG, Format, MULTIBASE};
use crate::samples::{CID_V0, bytes, cid, cid_v0};

const REVISIONS: [Format; 2] = [DAG, MULTIBASE];

/// Parses `text` as plain JSON, so that an object with the key `"/"` stays an ordinary map.
fn plain_json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn keys_are_sorted_and_whitespace_is_stripped() {
    for format in REVISIONS {
        rewrites(format, "{ \"b\" : [ 1 , 2 ] ,\n\t\"aa\" : null }", r#"{"aa":null,"b":[1,2]}"#);
    }
}

#[test]
fn a_decimal_point_makes_a_float() {
    for format in REVISIONS {
        round_trip(format, &Value::from(-12), "-12");
        round_trip(format, &Value::from(-12.5), "-12.5");
        assert_eq!(format.read_value("12.0").unwrap(), Value::Float(12.0));
    }
}

#[test]
fn a_whole_float_is_read_back_as_an_integer_in_the_multibase_revision() {
    assert_eq!(MULTIBASE.write(&12.0).unwrap(), "12");
    assert_eq!(MULTIBASE.read_value("12").unwrap(), Value::from(12));
}

#[test]
fn an_integer_above_2_to_the_53_round_trips() {
    for format in REVISIONS {
        round_trip(format, &Value::from((1u64 << 53) + 1), "9007199254740993");
    }
}

#[test]
fn nan_and_the_infinities_are_not_supported() {
    for format in REVISIONS {
        rejects(format, Syntax, &["NaN", "Infinity", "-Infinity"]);
        for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            write_fails(format, &float, Unsupported, "");
            write_fails(format, &(float as f32), Unsupported, "");
        }
    }
}

#[test]
fn bytes_are_unpadded_multibase_base64() {
    round_trip(MULTIBASE, &bytes(), r#"{"/":{"bytes":"m+/8"}}"#);
    rejects(MULTIBASE, InvalidBytes, &[r#"{"/":{"bytes":"m+/8="}}"#, r#"{"/":{"bytes":"u-_8"}}"#]);
}

#[test]
fn links_are_base32_or_base58_by_version() {
    for format in REVISIONS {
        round_trip(format, &cid(), r#"{"/":"bafkqabiaaebagba"}"#);
        round_trip(format, &cid_v0(), &format!(r#"{{"/":"{CID_V0}"}}"#));
    }
}

/// The specification's examples use the string `foo`, which is invalid as a CID and as bytes anyway. So each example is
/// also tried with a valid string, to show that the extra key alone causes an error.
#[test]
fn reserved_forms_are_rejected_when_read() {
    for format in REVISIONS {
        for example in [
            r#"{"/":"foo","bar":"baz"}"#,
            r#"{"/":{"bytes":"foo","bar":"baz"}}"#,
            r#"{"/":{"bytes":"foo"},"bar":"baz"}"#,
        ] {
            format.read_value(example).expect_err(example);
            let valid = if example.contains("bytes") { "mSGk" } else { "bafkqabiaaebagba" };
            rejects(format, InvalidWrapper, &[&example.replace("foo", valid)]);
        }
    }
}

#[test]
fn reserved_forms_are_rejected_when_written() {
    for format in REVISIONS {
        for example in [
            r#"{"/":"foo","bar":"baz"}"#,
            r#"{"/":{"bytes":"foo","car":"baz"}}"#,
            r#"{"/":{"bytes":"foo"},"bar":"baz"}"#,
        ] {
            assert_eq!(format.write(&plain_json(example)).expect_err(example).kind(), InvalidWrapper, "{example}");
        }
        // The specification's example has the inner key `bar`, where the list above has `car`. Since `bar` sorts before
        // `bytes`, the sorted map does not start like a byte string, and is valid.
        let sorted = r#"{"/":{"bar":"baz","bytes":"foo"}}"#;
        round_trip(format, &plain_json(r#"{"/":{"bytes":"foo","bar":"baz"}}"#), sorted);
    }
}

#[test]
fn objects_that_only_resemble_reserved_forms_are_maps() {
    for format in REVISIONS {
        for example in [
            r#"{"/":true,"bar":"baz"}"#,
            r#"{"/":{"abar":"baz","bytes":"foo"}}"#,
            r#"{"/":{"bytes":true},"bar":"baz"}"#,
        ] {
            round_trip(format, &plain_json(example), example);
        }
    }
}

/// The specification's examples assume that `0` sorts before `/`, but it sorts after. So the examples can be read but
/// not written, and the test repeats them with `!`, which does sort first.
#[test]
fn a_key_before_the_slash_makes_a_map() {
    for format in REVISIONS {
        for example in [r#"{"0bar":"baz","/":"foo"}"#, r#"{"0bar":"baz","/":{"bytes":"foo"}}"#] {
            assert_eq!(format.read_value(example).unwrap(), plain_json(example));
            assert_eq!(format.write(&plain_json(example)).expect_err(example).kind(), InvalidWrapper);
            let corrected = example.replace('0', "!");
            round_trip(format, &plain_json(&corrected), &corrected);
        }
    }
}

#[test]
fn a_reserved_form_must_hold_a_valid_string() {
    for format in REVISIONS {
        rejects(format, InvalidLink, &[r#"{"/":"foo"}"#, r#"{"/":""}"#]);
        rejects(format, InvalidBytes, &[r#"{"/":{"bytes":"m!!!"}}"#]);
    }
}
