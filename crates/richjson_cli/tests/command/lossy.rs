//! Values that the output format cannot represent. Each is an error with a path, or with `--lossy` a warning.

use crate::run::{LINK, hex, run};

/// Asserts that converting `input` fails at `path`, and that `--lossy` writes `nearest` and warns of the same path.
#[track_caller]
fn assert_lossy(from: &str, to: &str, input: &str, path: &str, nearest: impl AsRef<[u8]>) {
    let args = format!("convert --from {from} --to {to}");
    run(&args, input).assert_error(1, &format!("<stdin>: error: {path}"));
    let lossy = run(&format!("{args} --lossy"), input);
    assert_eq!(lossy.status, Some(0), "{}", lossy.stderr);
    assert_eq!(lossy.stdout.escape_ascii().to_string(), nearest.as_ref().escape_ascii().to_string());
    assert!(lossy.stderr.starts_with(&format!("<stdin>: warning: {path}")), "{}", lossy.stderr);
}

#[test]
fn timestamps_and_sets_are_only_for_tjson() {
    let time = r#"{"a:t":"2026-01-02T03:04:05Z"}"#;
    let set = r#"{"a:S<i>":["2","1"]}"#;
    for to in ["dag-json", "json"] {
        assert_lossy("tjson", to, time, "a: ", r#"{"a":"2026-01-02T03:04:05Z"}"#);
        assert_lossy("tjson", to, set, "a: ", r#"{"a":[2,1]}"#);
    }
    assert_lossy("tjson", "memodb-json", time, "a: ", r#"{"map":{"a":"2026-01-02T03:04:05Z"}}"#);
    assert_lossy("tjson", "dag-cbor", set, "a: ", hex("a1 6161 82 02 01"));
    assert_lossy("tjson", "json", r#"{"a:S<d16>":["fbff"]}"#, "a: ", r#"{"a":["+/8="]}"#);
}

#[test]
fn links_and_bytes() {
    let link = format!(r#"{{"a b":[{{"/":"{LINK}"}}]}}"#);
    assert_lossy("dag-json", "json", &link, r#"["a b"][0]: "#, format!(r#"{{"a b":["{LINK}"]}}"#));
    assert_lossy("dag-json", "tjson", &link, r#"["a b"][0]: "#, r#"{"a b:A<d>":["AVUABQABAgME"]}"#);
    assert_lossy("dag-json", "json", r#"[{"/":{"bytes":"SGk"}}]"#, "[0]: ", r#"["SGk="]"#);

    let v0 = r#"[{"/":"QmNLei78zWmzUdbeRB3CiUfAizWUrbeeZh5K1rhAQKCh51"}]"#;
    let v1 = format!(r#"[{{"cid":"uAXASI{}"}}]"#, "A".repeat(43));
    assert_lossy("dag-json", "memodb-json", v0, "[0]: ", v1);
}

#[test]
fn wide_integers_keep_their_digits() {
    for integer in ["18446744073709551616", "-9223372036854775809"] {
        let input = format!(r#"{{"a":{integer}}}"#);
        assert_lossy("json", "memodb-json", &input, "a: ", format!(r#"{{"map":{{"a":"{integer}"}}}}"#));
        assert_lossy("json", "tjson", &input, "a: ", format!(r#"{{"a:s":"{integer}"}}"#));
    }
    assert_lossy("json", "dag-cbor", "[18446744073709551616]", "[0]: ", b"\x81\x7418446744073709551616");
    assert_lossy("json", "dag-cbor", "[-18446744073709551617]", "[0]: ", b"\x81\x75-18446744073709551617");
}

#[test]
fn special_floats() {
    let input = r#"{"map":{"a":[{"float":"NaN"},{"float":"Infinity"},{"float":"-Infinity"}]}}"#;
    for to in ["dag-json", "json"] {
        assert_lossy("memodb-json", to, input, "a[0]: ", r#"{"a":["NaN","Infinity","-Infinity"]}"#);
    }
    assert_lossy("memodb-json", "tjson", input, "a[0]: ", r#"{"a:A<s>":["NaN","Infinity","-Infinity"]}"#);
    assert_lossy("memodb-json", "dag-cbor", r#"[{"float":"NaN"}]"#, "[0]: ", b"\x81\x63NaN");
    assert_lossy("json", "dag-cbor", "[-0.0]", "[0]: ", hex("81 fb0000000000000000"));
    assert_lossy("json", "dag-json --revision multibase", "[1.5,1.0]", "[1]: ", "[1.5,1]");
}

#[test]
fn the_structure_of_tjson() {
    let cases = [
        (r#"{"a":null,"b":1}"#, "a: ", r#"{"b:i":"1"}"#),
        (r#"{"a":[1,null,2]}"#, "a[1]: ", r#"{"a:O":{"0:i":"1","2:i":"2"}}"#),
        (r#"{"a":[1,"x"]}"#, "a: ", r#"{"a:O":{"0:i":"1","1:s":"x"}}"#),
        (r#"{"a":[[],1]}"#, "a: ", r#"{"a:O":{"0:A<>":[],"1:i":"1"}}"#),
        (r#"{"a":[[1],[[]]]}"#, "a: ", r#"{"a:O":{"0:A<i>":["1"],"1:A<A<>>":[[]]}}"#),
        (r#"{"a":[[1,"x"],[2]]}"#, "a[0]: ", r#"{"a:O":{"0:O":{"0:i":"1","1:s":"x"},"1:A<i>":["2"]}}"#),
        (r#"{"a":[[1,2],[],[0.5]]}"#, "a: ", r#"{"a:A<A<f>>":[[1.0,2.0],[],[0.5]]}"#),
        (r#"{"a":[9007199254740993,0.5]}"#, "a: ", r#"{"a:O":{"0:i":"9007199254740993","1:f":0.5}}"#),
        (r#"{"a":[-1,9223372036854775808]}"#, "a: ", r#"{"a:O":{"0:i":"-1","1:u":"9223372036854775808"}}"#),
        ("[1]", "", r#"{"value:A<i>":["1"]}"#),
        ("null", "", "{}"),
    ];
    for (input, path, nearest) in cases {
        assert_lossy("json", "tjson", input, path, nearest);
    }
}

#[test]
fn a_reserved_map_has_no_nearest_form_and_a_failure_has_no_warnings() {
    let input = r#"{"a:O":{"/:t":"2026-01-02T03:04:05Z"}}"#;
    let message = run("convert --from tjson --to dag-json --lossy", input).error(1);
    assert!(message.starts_with("<stdin>: error: a: ") && message.contains("reserves for links"), "{message}");
}

#[test]
fn warnings_name_three_places_of_each_kind_and_state_the_total() {
    let line = "{\"a\":null,\"b\":null}\n";
    let outcome = run("convert --from json --to tjson --lossy --lines", line.repeat(1000) + "7\n");
    let expected = "\
<stdin>:1: warning: a: null is left out
<stdin>:1: warning: b: null is left out
<stdin>:2: warning: a: null is left out
<stdin>:1001: warning: a top level other than a map goes into a map under the key `value`
<stdin>: warning: 2000 times in all, null is left out
";
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), expected));
}

#[test]
fn lossy_is_silent_when_nothing_changes() {
    assert_eq!(run("convert --from json --to dag-json --lossy", "[1.0,null]").text(), "[1.0,null]");
}
