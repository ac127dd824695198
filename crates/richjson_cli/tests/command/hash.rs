//! The `hash` subcommand.

use serde_tjson::{Options, Value};

use crate::run::{FORMATS, Folder, LINK, hex, run};

/// The hash of `{"foo":"bar"}`, as the reference implementation of objecthash computes it.
const FOO_BAR: &str = "7ef5237c3027d6c58100afadf37796b3d351025cf28038280147d42fdc53b960\n";

/// Converts DAG-JSON to `format`. TJSON is written with envelopes.
fn convert(dag_json: &str, format: &str, flags: &str) -> Vec<u8> {
    let envelopes = if format == "tjson" { "--envelopes" } else { "" };
    run(&format!("convert --from dag-json --to {format} {envelopes} {flags}"), dag_json).bytes()
}

#[test]
fn the_hash_is_one_line_of_hexadecimal_digits() {
    assert_eq!(run("hash --from json", r#"{"foo":"bar"}"#).text(), FOO_BAR);
    assert_eq!(run("hash --from tjson", "\u{feff}{ \"f\\u006fo:s\": \"bar\" }\r\n").text(), FOO_BAR);
    assert_eq!(
        Folder::with(&[("a.memodb-json", r#"{"map":{"foo":"bar"}}"#)]).run("hash a.memodb-json").text(),
        FOO_BAR
    );
}

#[test]
fn equal_data_has_the_hash_of_the_library_in_all_five_formats() {
    let documents = [
        "null",
        "1",
        "1.0",
        r#""1""#,
        "[]",
        "{}",
        r#"[1,1.5,null,"é",[],[[]],[-1,18446744073709551615]]"#,
        r#"{"$":1}"#,
        r#"{"$null":true}"#,
        r#"{"b":[{"$$":null}],"aa":-9223372036854775808,"x:i":true,"":{"/":false}}"#,
    ];
    let mut hashes = Vec::new();
    for document in documents {
        let value: Value = serde_dagjson::from_str(document).unwrap();
        let expected = Options::new().envelopes(true).object_hash(&value).unwrap();
        for format in FORMATS {
            let input = convert(document, format, "");
            for flags in ["", "--envelopes", "--lossy"] {
                let printed = run(&format!("hash --from {format} {flags}"), &input).text();
                assert_eq!(hex(printed.trim_end()), expected, "{document} as {format}");
            }
        }
        assert!(!hashes.contains(&expected), "{document}");
        hashes.push(expected);
    }
}

#[test]
fn bytes_have_one_hash_in_every_base_and_revision() {
    let expected = run("hash --from tjson", r#"{"a:d":"SGk"}"#).text();
    for (flags, input) in [
        ("--from tjson", r#"{"a:d16":"4869"}"#.into()),
        ("--from dag-json", r#"{"a":{"/":{"bytes":"SGk"}}}"#.into()),
        ("--from dag-json --revision multibase", r#"{"a":{"/":{"bytes":"mSGk"}}}"#.into()),
        ("--from memodb-json", r#"{"map":{"a":{"base64":"SGk="}}}"#.into()),
        ("--from dag-cbor", hex("a1 6161 42 4869")),
    ] {
        assert_eq!(run(&format!("hash {flags}"), input).text(), expected, "{flags}");
    }
}

#[test]
fn sets_and_timestamps_differ_from_lists_and_strings() {
    let hash = |tjson: &str| run("hash --from tjson", tjson).text();
    assert_eq!(hash(r#"{"a:S<i>":["1","2"]}"#), hash(r#"{"a:S<u>":["2","1"]}"#));
    assert_ne!(hash(r#"{"a:S<i>":["1","2"]}"#), hash(r#"{"a:A<i>":["1","2"]}"#));
    assert_eq!(hash(r#"{"a:t":"2026-01-02T03:04:05Z"}"#), hash(r#"{"a:t":"2026-01-02T03:04:05.000Z"}"#));
    assert_ne!(hash(r#"{"a:t":"2026-01-02T03:04:05Z"}"#), hash(r#"{"a:s":"2026-01-02T03:04:05Z"}"#));
}

#[test]
fn a_value_that_tjson_lacks_needs_lossy_as_it_does_for_convert() {
    for (format, input) in [
        ("dag-json", format!(r#"[null,{{"/":"{LINK}"}}]"#).into_bytes()),
        ("json", "[null,18446744073709551616]".into()),
        ("memodb-json", r#"[null,{"float":"NaN"}]"#.into()),
        ("dag-cbor", hex("82 f6 f93e00")),
    ] {
        let message = run(&format!("hash --from {format}"), &input).error(1);
        assert!(message.starts_with("<stdin>: error: [1]: ") && message.contains("`hash --lossy`"), "{message}");

        let hashed = run(&format!("hash --from {format} --lossy"), &input);
        let converted = run(&format!("convert --from {format} --to tjson --envelopes --lossy"), &input);
        assert_eq!((hashed.status, hashed.stderr), (Some(0), converted.stderr));
        assert_eq!(hashed.stdout, run("hash --from tjson", converted.stdout).bytes());
    }
}

#[test]
fn lines_and_each_print_one_hash_for_each_document() {
    let elements = ["null", "7", r#"{"$":[1,"x"]}"#, "[[1],[2]]"];
    let expected = elements.map(|element| run("hash --from json", element).text()).concat();
    for format in ["json", "dag-json", "memodb-json", "tjson"] {
        let lines = convert(&elements.join("\n"), format, "--lines");
        assert_eq!(run(&format!("hash --from {format} --lines"), lines).text(), expected);

        let list = convert(&format!(r#"{{"rows":[{}]}}"#, elements.join(",")), format, "--pretty");
        assert_eq!(run(&format!("hash --from {format} --each /rows"), list).text(), expected);
    }
    assert_eq!(run("hash --from tjson --each /a", r#"{"a:S<u>":["7"]}"#).text(), run("hash --from json", "7").text());
    run("hash --from json", "1\n2\n").assert_error(1, "pass `--lines`");
}

#[test]
fn an_error_ends_the_output_after_a_whole_line_and_leaves_a_file_unchanged() {
    run("hash --from json", r#"{"foo":"bar"} ?"#).assert_error(1, "<stdin>:1:15: error");
    run("hash --from json", r#"{"a":1,"a":1}"#).assert_error(1, "duplicate key");
    run("hash --from tjson", r#"{"a:S<i>":["1","1"]}"#).assert_error(1, "a[1]");

    let folder = Folder::with(&[("bad", "{\"foo\":\"bar\"}\n[?]\n1\n"), ("old", "kept")]);
    let outcome = folder.run("hash --from json --lines bad");
    assert_eq!((outcome.status, outcome.stdout.as_slice()), (Some(1), FOO_BAR.as_bytes()));
    folder.run("hash --from json --lines bad -o old").assert_error(1, "bad:2:2: error");
    assert_eq!((folder.read("old").as_str(), folder.file_count()), ("kept", 2));
}

#[test]
fn the_limits_apply_to_the_input_only() {
    run("hash --from json --max-bytes 8 --max-depth 1", "[1,null]").bytes();
    run("hash --from json --max-bytes 7", "[1,null]").assert_error(1, "raise `--max-bytes`");
    run("hash --from json --max-depth 1", "[[],null]").assert_error(1, "raise `--max-depth`");
}

#[test]
fn the_deepest_document_allowed_fits_the_stack() {
    let document = "[null,".repeat(9999) + "[]" + &"]".repeat(9999);
    let expected = run("hash --from json --max-depth 10000", &document).text();
    for format in ["tjson", "dag-cbor"] {
        let input = convert(&document, format, "--max-depth 10000");
        assert_eq!(run(&format!("hash --from {format} --max-depth 10000"), input).text(), expected);
    }
}
