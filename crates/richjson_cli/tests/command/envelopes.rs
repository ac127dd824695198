//! The `--envelopes` flag, with which TJSON represents null, mixed lists and any top-level value.

use crate::run::{Folder, LINK, run};

#[test]
fn plain_json_goes_to_tjson_and_back() {
    let cases = [
        ("null", r#"{"$null:b":true}"#),
        ("1.0", r#"{"$:f":1.0}"#),
        ("[1,2]", r#"{"$:A<i>":["1","2"]}"#),
        (r#"{"a":[1,null]}"#, r#"{"a:A<O>":[{"$:i":"1"},{"$null:b":true}]}"#),
        (r#"{"a":[1,-0.0]}"#, r#"{"a:A<O>":[{"$:i":"1"},{"$:f":-0.0}]}"#),
        (r#"{"a":[[],[1]]}"#, r#"{"a:A<A<i>>":[[],["1"]]}"#),
        (r#"{"a":[[1],["x"]]}"#, r#"{"a:A<O>":[{"$:A<i>":["1"]},{"$:A<s>":["x"]}]}"#),
        (r#"{"a":[[1,"x"],[{"k":true}]]}"#, r#"{"a:A<A<O>>":[[{"$:i":"1"},{"$:s":"x"}],[{"k:b":true}]]}"#),
        ("[-1,18446744073709551615]", r#"{"$:A<O>":[{"$:i":"-1"},{"$:u":"18446744073709551615"}]}"#),
        (r#"{"$":1,"$null":null,"$ref":"x"}"#, r#"{"$$:i":"1","$$null:O":{"$null:b":true},"$ref:s":"x"}"#),
    ];
    for (json, tjson) in cases {
        assert_eq!(run("convert --envelopes --from json --to tjson", json).text(), tjson);
        assert_eq!(run("convert --envelopes --from tjson --to json", tjson).text(), json);
        assert_eq!(
            run("convert --envelopes --from json --to tjson --lossy --lines", json).text(),
            format!("{tjson}\n")
        );
        for args in ["fmt --envelopes", "fmt --envelopes --preserve", "fmt"] {
            assert_eq!(run(&format!("{args} --from tjson"), tjson).text(), tjson);
        }
    }
}

#[test]
fn the_deepest_document_allowed_fits_the_stack() {
    let json = "[null,1,".repeat(9999) + "[]" + &"]".repeat(9999);
    let tjson = run("convert --envelopes --max-depth 10000 --from json --to tjson", &json).bytes();
    assert!(run("convert --envelopes --max-depth 10000 --from tjson --to json", tjson).text() == json);
}

#[test]
fn sets_and_timestamps_are_kept() {
    let document = r#"{"$:S<O>":[{"$:t":"2026-01-02T03:04:05Z"},{"$null:b":true}]}"#;
    assert_eq!(run("fmt --envelopes --from tjson", document).text(), document);
}

#[test]
fn errors_that_envelopes_would_avoid_recommend_the_flag() {
    for json in
        ["null", "[]", r#"{"a":null}"#, r#"{"a":[1,"x"]}"#, r#"{"a":[1,1.5]}"#, r#"{"a":[-1,9223372036854775808]}"#]
    {
        run("convert --from json --to tjson", json).assert_error(1, "help: with `--envelopes`");
    }
    run("check --from tjson", r#"{"a:s":null}"#).assert_error(1, "`--envelopes`");
}

#[test]
fn a_scalar_that_tjson_lacks_is_still_an_error() {
    for document in ["[null,18446744073709551616]".to_owned(), format!(r#"[null,{{"/":"{LINK}"}}]"#)] {
        let message = run("convert --envelopes --from dag-json --to tjson", document).error(1);
        assert!(message.contains("[1]: TJSON does not allow") && !message.contains("envelopes"), "{message}");
    }
}

#[test]
fn check_validates_envelopes_only_with_the_flag() {
    let folder = Folder::with(&[("a.tjson", r#"{"$null:b":false}"#), ("b.dag-json", "null")]);
    folder.run("check a.tjson b.dag-json").bytes();
    folder.run("check --envelopes a.tjson b.dag-json").assert_error(1, "a.tjson:1:");
}
