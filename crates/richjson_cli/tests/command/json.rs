//! Plain JSON, and text as people save it.

use crate::run::{LINK, run};

#[test]
fn a_slash_is_a_key_like_any_other() {
    let link = format!(r#"{{"/":"{LINK}"}}"#);
    for document in [&link, r#"[{"/":{"bytes":"!"}},{"/":"a","b":{"/":{"/":"c"}}}]"#, r#"["\\","{\"/\":\"",{"/":""}]"#]
    {
        assert_eq!(run("fmt --from json", document).text(), document);
    }
    let spellings = r#"[{ "\/":"a"},{"\u002f":"b"},{"\u002F":"c"}]"#;
    assert_eq!(run("fmt --from json", spellings).text(), r#"[{"/":"a"},{"/":"b"},{"/":"c"}]"#);
    assert_eq!(run("convert --from json --to memodb-json", &link).text(), format!(r#"{{"map":{link}}}"#));
    run("convert --from json --to dag-json --lossy", &link).assert_error(1, "pass `--from dag-json`");
}

#[test]
fn faults_around_slash_keys_are_placed_exactly() {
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
