//! Tests which characters are escaped when a string is written, and which escapes are accepted when it is read.

use serde_dagjson::{ErrorKind::*, Value};

use crate::check::{rejects, rewrites, round_trip_all};
use crate::formats::{DAG, MEMO, TJSON};

/// Returns the text for `c` inside a string, as RFC 8785 prescribes in section 3.2.2.2.
fn encode_char(c: char) -> String {
    match c {
        '"' | '\\' => format!("\\{c}"),
        '\u{8}' => r"\b".into(),
        '\t' => r"\t".into(),
        '\n' => r"\n".into(),
        '\u{c}' => r"\f".into(),
        '\r' => r"\r".into(),
        ..' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    }
}

#[test]
fn strings_and_keys_are_written_as_in_rfc_8785() {
    let beyond_latin = ['\u{7ff}', '\u{800}', '\u{2028}', '\u{2029}', '\u{feff}', '\u{ffff}', '\u{10000}', char::MAX];
    for c in ('\0'..='\u{ff}').chain(beyond_latin) {
        let raw = format!("a{c}");
        let encoded = format!("a{}", encode_char(c));
        round_trip_all(
            &Value::from_iter([(&*raw, &*raw)]),
            [
                &format!(r#"{{"{encoded}":"{encoded}"}}"#),
                &format!(r#"{{"map":{{"{encoded}":"{encoded}"}}}}"#),
                &format!(r#"{{"{encoded}:s":"{encoded}"}}"#),
            ],
        );
    }
}

#[test]
fn an_escape_is_found_at_every_position_in_a_long_string() {
    for position in 0..=130 {
        for c in ['"', '\\', '\u{1f}', 'é'] {
            let before = "x".repeat(position);
            let after = "y".repeat(130 - position);
            let raw = format!("{before}{c}{after}");
            let text = format!("\"{before}{}{after}\"", encode_char(c));
            assert_eq!(DAG.write(&raw).unwrap(), text);
            assert_eq!(DAG.read::<String>(&text).unwrap(), raw);
        }
    }
}

#[test]
fn bad_escapes_raw_controls_and_lone_surrogates_are_rejected() {
    let escapes = [r"\x41", r"\a", r"\U0041", r"\u004", r"\u+041", r"\'"];
    let surrogates = [r"\ud800", r"\udc00", r"\ud800x", r"\ud800\u0041", r"\ud800\ud800", r"\udc00\ud800"];
    for bad in escapes.into_iter().chain(surrogates).chain(["a\0", "\t", "\n", "\u{1f}"]) {
        rejects(DAG, Syntax, &[&format!(r#""{bad}""#), &format!(r#"{{"{bad}":1}}"#)]);
        rejects(MEMO, Syntax, &[&format!(r#""{bad}""#), &format!(r#"{{"map":{{"{bad}":1}}}}"#)]);
        rejects(TJSON, Syntax, &[&format!(r#"{{"a:s":"{bad}"}}"#), &format!(r#"{{"{bad}:b":true}}"#)]);
    }
}

/// Replaces every character of every string in `text` by a `\u00XX` escape.
fn escape_all(text: &str) -> String {
    let escaped = |part: &str| part.bytes().map(|byte| format!("\\u{byte:04X}")).collect();
    let parts =
        text.split('"').enumerate().map(|(index, part)| if index % 2 == 1 { escaped(part) } else { part.into() });
    parts.collect::<Vec<String>>().join("\"")
}

#[test]
fn escapes_are_resolved_before_anything_is_interpreted() {
    for (format, text) in [
        (DAG, r#"{"a":{"/":"bafkqabiaaebagba"},"b":{"/":{"bytes":"+/8"}}}"#),
        (MEMO, r#"{"map":{"a":{"cid":"uAVUABQABAgME"},"b":{"base64":"+/8="},"c":[{"float":"1.5"},{"float":"NaN"}]}}"#),
        (TJSON, r#"{"a:A<S<i>>":[["-1"]],"b:d":"-_8","c:t":"2001-09-09T01:46:40Z","d:u":"7"}"#),
    ] {
        rewrites(format, &escape_all(text), text);
    }
    rewrites(TJSON, &escape_all(r#"{"a:d16":"fbff","b:d32":"7p7q"}"#), r#"{"a:d":"-_8","b:d":"-_8"}"#);
    rejects(DAG, InvalidWrapper, &[&escape_all(r#"{"/":"bafkqabiaaebagba","a":1}"#)]);
}
