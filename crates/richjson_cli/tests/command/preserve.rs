//! `fmt --preserve`, which changes only the whitespace of a document.

use crate::run::run;

#[test]
fn only_whitespace_changes() {
    let documents = [
        ("tjson", r#"{"z:d16":"cafe","a:A<f>":[1.50],"t:t":"2026-01-02T03:04:05.10Z","e:A<i>":[],"o:O":{}}"#),
        ("dag-json", r#"[{"b":1E2,"a":-0},{"\/":{"bytes":"SGk="}},{"0":1,"/":"x"}]"#),
        ("dag-json --revision multibase", "1.0"),
        ("memodb-json", r#"{"map":{"bb":{"float":"1.0"},"a":[null,true]}}"#),
        ("json", r#"{"z z":" \u0041 \" [ , : \\","":[[],{}],"/":"é"}"#),
    ];
    for (format, document) in documents {
        let fmt = format!("fmt --preserve --from {format}");
        assert_eq!(run(&fmt, document).text(), document);
        let pretty = run(&format!("{fmt} --pretty"), document).text();
        assert_eq!(run(&format!("{fmt} --pretty"), &pretty).text(), pretty);
        let saved = format!("\u{feff} {}", pretty.replace('\n', "\t\r\n"));
        assert_eq!(run(&fmt, saved).text(), document);
    }
}

#[test]
fn the_layout_is_that_of_fmt() {
    let pretty = run("fmt --from json --preserve --pretty", "{\"b\" :[ 1.50 ,{\n}],\"a\":[ ]}").text();
    assert_eq!(pretty, "{\n  \"b\": [\n    1.50,\n    {}\n  ],\n  \"a\": []\n}\n");
    assert_eq!(run("fmt --from json --preserve --lines", "[ 1.0E0 ]\r\n\n -0").text(), "[1.0E0]\n-0\n");
}

#[test]
fn the_document_is_checked() {
    run("fmt --preserve --from tjson", r#"{"a:d16":"CAFE"}"#).assert_error(1, ":1:10: error: a: ");
    run("fmt --preserve --from json", "[1 2]").assert_error(1, ":1:4: error: ");
    run("fmt --preserve --from json", r#"{"a":1,"a":1}"#).assert_error(1, "duplicate key");
    run("fmt --preserve --from json --pretty --max-bytes 5", "[1,2]").assert_error(1, "the output that is too long");
}
