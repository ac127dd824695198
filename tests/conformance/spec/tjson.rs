//! Checks the examples and rules of the TJSON draft specification, and of the introduction that was published with it.
//!
//! In TJSON, each member's name ends in a tag that states the type of its value, as in `{"example:i":"42"}`.

use serde_tjson::chrono::{TimeZone, Utc};
use serde_tjson::{Base16, Base32, ByteBuf, ErrorKind::*, Set, Value};

use crate::check::{reads, rejects, round_trip};
use crate::formats::TJSON;
use crate::samples::field;

const GREETING: &str = "Hello, world!";

fn object(name: &str, value: impl Into<Value>) -> Value {
    Value::from_iter([(name, value.into())])
}

/// Asserts that `{"example:<tag>": <text>}` is read as `value`.
#[track_caller]
fn member_reads(tag: &str, text: &str, value: impl Into<Value>) {
    reads(TJSON, &format!(r#"{{"example:{tag}": {text}}}"#), &object("example", value));
}

/// Asserts that `value` is written as `{"example:<tag>":<text>}`, and is read back from that text.
#[track_caller]
fn member_round_trips(tag: &str, text: &str, value: impl Into<Value>) {
    round_trip(TJSON, &object("example", value), &format!(r#"{{"example:{tag}":{text}}}"#));
}

#[test]
fn the_root_is_an_object() {
    round_trip(TJSON, &object("hello-world", GREETING), r#"{"hello-world:s":"Hello, world!"}"#);
    rejects(TJSON, InvalidTag, &[r#"["No toplevel arrays in TJSON!"]"#, r#""text""#, "1", "true", "null"]);
}

#[test]
fn every_name_has_a_tag_of_the_grammar() {
    rejects(TJSON, InvalidTag, &[r#"{"a":"b"}"#, r#"{"a:O":{"b":"c"}}"#, r#"{"a:A<O>":[{"b":"c"}]}"#]);
    for tag in ["", "A", "S", "A<", "A<s", "A<s>>", "A<s>s", "A<s,s>", "A< s>", "a<s>", "O<s>", "s<>", "<s>", "A<A>"] {
        rejects(TJSON, InvalidTag, &[&format!(r#"{{"a:{tag}":[]}}"#)]);
    }
}

#[test]
fn booleans_have_the_tag_b() {
    member_round_trips("b", "true", true);
    member_round_trips("b", "false", false);
}

#[test]
fn null_is_allowed_nowhere() {
    for tag in ["b", "d", "d16", "d32", "d64", "f", "i", "u", "s", "t", "O", "A<>", "A<s>", "S<s>"] {
        rejects(TJSON, InvalidTag, &[&format!(r#"{{"a:{tag}":null}}"#), &format!(r#"{{"a:A<{tag}>":[null]}}"#)]);
    }
}

#[test]
fn binary_data_is_base16_base32_or_base64url() {
    let greeting = || ByteBuf::from(GREETING);
    member_reads("d16", r#""48656c6c6f2c20776f726c6421""#, greeting());
    member_reads("d32", r#""jbswy3dpfqqho33snrscc""#, greeting());
    member_reads("d64", r#""SGVsbG8sIHdvcmxkIQ""#, greeting());
    member_round_trips("d", r#""SGVsbG8sIHdvcmxkIQ""#, greeting());
    round_trip(TJSON, &field(Base16(greeting())), r#"{"v:d16":"48656c6c6f2c20776f726c6421"}"#);
    round_trip(TJSON, &field(Base32(greeting())), r#"{"v:d32":"jbswy3dpfqqho33snrscc"}"#);
}

#[test]
fn binary_data_is_unpadded_and_in_one_alphabet() {
    rejects(TJSON, InvalidBytes, &[r#"{"a:d16":"FBFF"}"#, r#"{"a:d32":"7P7Q"}"#, r#"{"a:d32":"7p7q===="}"#]);
    rejects(TJSON, InvalidBytes, &[r#"{"a:d":"-_8="}"#, r#"{"a:d64":"-_8="}"#, r#"{"a:d":"+_8"}"#, r#"{"a:d":"-/8"}"#]);
}

#[test]
fn floats_are_json_numbers_with_the_tag_f() {
    member_round_trips("f", "0.42", 0.42);
    member_round_trips("f", "1.7976931348623157e+308", f64::MAX);
    member_reads("f", "42", 42.0);
    member_reads("f", &format!("1{}", "0".repeat(50)), 1e50);
    rejects(TJSON, InvalidTag, &[r#"{"a:f":"0.42"}"#]);
}

#[test]
fn signed_integers_have_the_range_of_i64() {
    let both = Value::from_iter([("example-positive", 42), ("example-negative", -42)]);
    reads(TJSON, r#"{"example-positive:i":"42","example-negative:i":"-42"}"#, &both);
    member_round_trips("i", r#""-9223372036854775808""#, i64::MIN);
    member_round_trips("i", r#""9223372036854775807""#, i64::MAX);
    member_reads("i", r#""-0""#, 0);
    rejects(TJSON, OutOfRange, &[r#"{"a:i":"9223372036854775808"}"#, r#"{"a:i":"-9223372036854775809"}"#]);
}

#[test]
fn unsigned_integers_have_the_range_of_u64() {
    member_round_trips("u", r#""42""#, 42u8);
    member_round_trips("u", r#""18446744073709551615""#, u64::MAX);
    rejects(TJSON, OutOfRange, &[r#"{"a:u":"18446744073709551616"}"#]);
    for text in [r#"{"a:u":"-1"}"#, r#"{"a:u":"-0"}"#] {
        assert!(matches!(TJSON.read_value(text).expect_err(text).kind(), InvalidNumber | OutOfRange));
    }
}

#[test]
fn an_integer_is_a_json_integer_in_quotes() {
    for tag in ["i", "u"] {
        for text in ["", "-", "+1", "01", "1.0", "1e2", " 1", "1 ", "0x1", "\u{661}"] {
            rejects(TJSON, InvalidNumber, &[&format!(r#"{{"a:{tag}":"{text}"}}"#)]);
        }
        rejects(TJSON, InvalidTag, &[&format!(r#"{{"a:{tag}":1}}"#)]);
    }
}

#[test]
fn strings_have_the_tag_s() {
    member_round_trips("s", r#""Hello, world!""#, GREETING);
    member_round_trips("s", r#""I'm a string!""#, "I'm a string!");
}

#[test]
fn timestamps_must_end_in_an_uppercase_z() {
    member_round_trips("t", r#""2016-10-02T07:31:51Z""#, Utc.with_ymd_and_hms(2016, 10, 2, 7, 31, 51).unwrap());
    for zone in ["z", "+00:00", "-00:00", "+02:00", " UTC", ""] {
        rejects(TJSON, InvalidTimestamp, &[&format!(r#"{{"a:t":"2016-10-02T07:31:51{zone}"}}"#)]);
    }
}

#[test]
fn an_array_tag_names_the_type_of_its_elements() {
    member_round_trips("A<i>", r#"["1","2","3"]"#, [1, 2, 3]);
    member_round_trips("A<A<i>>", r#"[["1","2"],["3","4"],["5","6"]]"#, [[1, 2], [3, 4], [5, 6]]);
    member_round_trips("A<s>", r#"["Hello, world!"]"#, [GREETING]);
    member_round_trips("A<A<s>>", r#"[["Nested"],["Array!"]]"#, [["Nested"], ["Array!"]]);
    member_round_trips("A<>", "[]", [0; 0]);
    member_reads("A<i>", "[]", [0; 0]);
    rejects(TJSON, InvalidTag, &[r#"{"not-quite-valid:A": ["Hello, world!"]}"#, r#"{"a:A<>":["1"]}"#]);
}

#[test]
fn objects_nest_and_reject_duplicate_names() {
    member_round_trips("O", r#"{"hello-string:s":"Hello, world!"}"#, object("hello-string", GREETING));
    member_round_trips("A<O>", r#"[{"a:i":"1"},{"b:i":"2"}]"#, [object("a", 1), object("b", 2)]);
    member_round_trips("A<O>", r#"[{"nested:s":"object"}]"#, [object("nested", "object")]);
    rejects(
        TJSON,
        DuplicateKey,
        &[r#"{"a:i":"1","a:i":"1"}"#, r#"{"a:i":"1","a:i":"2"}"#, r#"{"a:i":"1","a:b":true}"#],
    );
}

#[test]
fn sets_are_like_arrays_but_reject_duplicates() {
    member_round_trips("S<i>", r#"["1","2","3"]"#, Set([1, 2, 3]));
    member_round_trips("S<s>", r#"["One","Two","Three"]"#, Set(["One", "Two", "Three"]));
    member_round_trips("S<A<i>>", r#"[["1","2"],["3","4"]]"#, Set([[1, 2], [3, 4]]));
    member_round_trips("A<S<i>>", r#"[["1"],["1"]]"#, [Set([1]), Set([1])]);
    member_round_trips("S<>", "[]", Set([0; 0]));
    member_reads("S<i>", "[]", Set([0; 0]));
    rejects(TJSON, DuplicateMember, &[r#"{"invalid-set:S<s>": ["One", "One", "One"]}"#]);
    rejects(TJSON, InvalidTag, &[r#"{"a:S<>":["1"]}"#, r#"{"a:S<i>":{}}"#]);
}

/// Two published examples have a typo. The tests of arrays and sets above include their corrected forms.
#[test]
fn the_two_examples_with_a_misplaced_quote_are_invalid() {
    for text in [r#"{"example:A<A<i>>:" [["1", "2"], ["3", "4"], ["5", "6"]]}"#, r#"{"example:S<i>: ["1", "2", "3"]}"#]
    {
        TJSON.read_value(text).expect_err(text);
    }
}
