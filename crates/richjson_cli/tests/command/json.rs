//! Plain JSON, and text files with byte order marks, other encodings, comments and trailing commas.

use crate::run::{LINK, run};

#[test]
fn a_slash_is_a_key_like_any_other() {
    let link = format!(r#"{{"/":"{LINK}"}}"#);
    for document in [&link, r#"[{"/":{"bytes":"!"}},{"/":"a","b":{"/":{"/":"c"}}}]"#, r#"["\\","{\"/\":\"",{"/":""}]"#]
    {
        assert_eq!(run("fmt --from json", document).text(), document);
    }
    let escaped_slashes = r#"[{ "\/":"a"},{"\u002f":"b"},{"\u002F":"c"}]"#;
    assert_eq!(run("fmt --from json", escaped_slashes).text(), r#"[{"/":"a"},{"/":"b"},{"/":"c"}]"#);
    assert_eq!(run("convert --from json --to memodb-json", &link).stdout, format!(r#"{{"map":{link}}}"#).as_bytes());
    run("convert --from json --to dag-json --lossy", &link).assert_error(1, "pass `--from dag-json`");
}

#[test]
fn errors_near_slash_keys_have_exact_positions() {
    run("check --from json", r#"[{"/":"a"},{"/":?},{"/":"b"}]"#).assert_error(1, r#":1:17: error: [1]["/"]: "#);
    run("check --from json", r#"{"/":"a","/":"b"}"#).assert_error(1, ":1:10: error: duplicate key `/`");
    run("check --from json", r#"{"/""#).assert_error(1, ":1:5: error: ");
}

#[test]
fn nothing_is_dropped_or_rounded_away() {
    run("fmt --from json", r#"{"a":{"b":1,"b":2}}"#).assert_error(1, "a: duplicate key `b`");
    run("fmt --from json", "[340282366920938463463374607431768211456]").assert_error(1, "out of range");
    run("fmt --from json", "[1e999]").assert_error(1, "[0]: `1e999` is out of range");
    run("fmt --from json", r#"["\ud800"]"#).assert_error(1, "lone surrogate");
}

#[test]
fn all_text_formats_name_the_cause() {
    let documents = [
        ("json", r#"{"a":"é"}"#),
        ("dag-json", r#"{"a":"é"}"#),
        ("memodb-json", r#"{"map":{"a":"é"}}"#),
        ("tjson", r#"{"a:s":"é"}"#),
    ];
    for (format, document) in documents {
        let fmt = format!("fmt --from {format}");
        assert_eq!(run(&fmt, format!("\u{feff}{document}\r\n")).text(), document);

        let utf16: Vec<u8> = format!("\u{feff}{document}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1: Vec<u8> = document.chars().map(|c| u8::try_from(c).unwrap()).collect();
        run(&fmt, &utf16).assert_error(1, "UTF-16");
        run(&format!("{fmt} --lines"), &utf16).assert_error(1, "UTF-16");
        run(&fmt, latin1).assert_error(1, "legacy code page");
        run(&fmt, format!("// note\n{document}")).assert_error(1, "comments are not allowed");
        run(&fmt, document.replace("\"}", "\",}")).assert_error(1, "trailing comma");
        run(&fmt, "").assert_error(1, "found the end of the input");
    }
}

#[test]
fn a_map_that_looks_like_a_link_or_bytes_gets_one_warning_where_it_stays_a_map() {
    let link = r#"{"/":"bafkqaaa"}"#;
    for to in ["dag-cbor", "memodb-json"] {
        let convert = |json: &str| run(&format!("convert --from json --to {to}"), json);
        for map in [link, r#"{"/":{"bytes":""}}"#, r#"{ "\/" : "bafkqaaa" }"#, r#"{"\u002F":{ "bytes" : "AA" } }"#] {
            let outcome = convert(&format!(r#"{{"a":[{map},{map}]}}"#));
            assert_eq!((outcome.status, outcome.stderr.lines().count()), (Some(0), 1), "{map}");
            assert!(outcome.stderr.starts_with("<stdin>: warning: ") && outcome.stderr.contains("`--from dag-json`"));
            assert_eq!(run(&format!("links --from {to}"), outcome.stdout).text(), "");
        }
        for other in [r#"{"/":"the site's root"}"#, r#"{"/":"bafkqaaa","a":1}"#, r#""{\"/\":\"bafkqaaa\"}""#, r#""{""#]
        {
            convert(other).bytes();
        }
    }
    let lines = run("convert --from json --to memodb-json --lines", format!("1\n{link}\n{link}\n"));
    assert_eq!(lines.stderr.lines().count(), 1);
    run("convert --from json --to tjson", link).bytes();
    run("convert --from dag-json --to dag-cbor", link).bytes();
}
