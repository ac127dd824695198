//! Conversions that keep the data unchanged, and the `fmt` and `links` subcommands.

use serde_dagjson::Link;

use crate::run::{FORMATS, LINK, hex, run};

#[test]
fn every_format_converts_to_every_other() {
    let documents = [
        r#"{"aa":[1,-2],"b":1.0,"c":{"é":true}}"#.as_bytes().to_vec(),
        r#"{"map":{"b":{"float":"1"},"c":{"map":{"é":true}},"aa":[1,-2]}}"#.into(),
        r#"{"aa:A<i>":["1","-2"],"b:f":1.0,"c:O":{"é:b":true}}"#.into(),
        hex("a3 6162 fb3ff0000000000000 6163 a1 62c3a9 f5 626161 82 01 21"),
        r#"{"aa":[1,-2],"b":1.0,"c":{"é":true}}"#.into(),
    ];
    for (from, input) in FORMATS.iter().zip(&documents) {
        for (to, expected) in FORMATS.iter().zip(&documents) {
            assert_eq!(&run(&format!("convert --from {from} --to {to}"), input).bytes(), expected, "{from} to {to}");
        }
    }
}

#[test]
fn values_at_the_edge_of_a_format_round_trip() {
    let long_link = Link::try_from([hex("01 55 00 8020"), vec![7; 4096]].concat().as_slice()).unwrap();
    let long_link = format!(r#"{{"/":"{long_link}"}}"#);
    let cases = [
        ("dag-cbor", "[18446744073709551615,-18446744073709551616,-9223372036854775809,5e-324,0.0,null]"),
        ("dag-cbor", r#"[{"/":{"bytes":"SGk"}},{"/":"QmNLfbof5rLekrACjeuLk9JmGZD2HDBHCU4z16iYKmx5SE"}]"#),
        ("dag-cbor", &long_link),
        ("memodb-json", &long_link),
        ("memodb-json", "[18446744073709551615,-9223372036854775808,-0.0,1.0,1]"),
        ("tjson", r#"{"a":[1,18446744073709551615],"b":[[],[[]],[[1]]],"c":{"/":{"bytes":"SGk"}},"d:":-0.0}"#),
        ("json", "[340282366920938463463374607431768211455,-170141183460469231731687303715884105728,1.0,-0.0,1e+21]"),
    ];
    for (format, document) in cases {
        let there = run(&format!("convert --from dag-json --to {format}"), document).bytes();
        assert_eq!(run(&format!("convert --from {format} --to dag-json"), there).text(), document);
    }
}

#[test]
fn revision_applies_to_input_and_output_unless_to_revision_is_given() {
    let old = r#"[{"/":{"bytes":"mSGk"}},-0,1e+21]"#;
    let new = r#"[{"/":{"bytes":"SGk"}},-0.0,1e+21]"#;
    let convert = |flags: &str, input| run(&format!("convert --from dag-json --to dag-json {flags}"), input).text();
    assert_eq!(convert("--revision multibase", old), old);
    assert_eq!(convert("--revision multibase --to-revision current", old), new);
    assert_eq!(convert("--to-revision multibase", new), old);
    run("check --from dag-json --revision multibase", new).assert_error(1, "`--revision current`");
    run("check --from dag-json", r#"{"/":{"bytes":"mSGVs"}}"#).assert_error(1, "`--revision multibase`");
}

#[test]
fn fmt_is_canonical_with_no_newline_or_indented_with_one() {
    let input = " {\"b\": [1.50, {}], \"a\": \"\\u0041\"}\r\n";
    for format in ["dag-json", "json"] {
        assert_eq!(run(&format!("fmt --from {format}"), input).text(), r#"{"a":"A","b":[1.5,{}]}"#);
        let pretty = run(&format!("fmt --from {format} --pretty"), input).text();
        assert_eq!(pretty, "{\n  \"a\": \"A\",\n  \"b\": [\n    1.5,\n    {}\n  ]\n}\n");
    }
}

#[test]
fn fmt_keeps_the_types_of_tjson() {
    let document = r#"{"a:A<S<u>>":[["2","1"],[]],"b:S<O>":[{"t:t":"2026-01-02T03:04:05Z"}],"c:i":"1"}"#;
    assert_eq!(run("fmt --from tjson", document).text(), document);
}

#[test]
fn links_come_in_the_order_of_the_document() {
    let other = "bafkqaaa";
    let document = format!(r#"{{"aa":{{"/":"{LINK}"}},"b":[{{"/":"{other}"}},{{"/":"{other}"}}]}}"#);
    assert_eq!(run("links --from dag-json", &document).text(), format!("{LINK}\n{other}\n{other}\n"));
    for format in ["memodb-json", "dag-cbor"] {
        let converted = run(&format!("convert --from dag-json --to {format}"), &document).bytes();
        assert_eq!(run(&format!("links --from {format}"), converted).text(), format!("{other}\n{other}\n{LINK}\n"));
    }
    assert_eq!(run("links --from dag-json", "[]").text(), "");
    run("links --from dag-json", format!("{document}]")).assert_error(1, "expected the end of the input");
}
