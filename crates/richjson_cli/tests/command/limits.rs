//! The flags `--max-depth` and `--max-bytes`, in every format.

use crate::run::{FORMATS, hex, run};

/// Returns a canonical document in `format` that consists of `depth` nested maps.
fn maps(format: &str, depth: usize) -> Vec<u8> {
    let (open, innermost, close) = match format {
        "dag-cbor" => return hex(&("a16161".repeat(depth - 1) + "a0")),
        "memodb-json" => (r#"{"map":{"a":"#, r#"{"map":{}}"#, "}}"),
        "tjson" => (r#"{"a:O":"#, "{}", "}"),
        _ => (r#"{"a":"#, "{}", "}"),
    };
    (open.repeat(depth - 1) + innermost + &close.repeat(depth - 1)).into()
}

#[test]
fn the_default_depth_is_256() {
    for format in FORMATS {
        run(&format!("check --from {format}"), maps(format, 256)).bytes();
        run(&format!("check --from {format}"), maps(format, 257)).assert_error(1, "raise `--max-depth`");
    }
}

#[test]
fn the_deepest_document_allowed_fits_the_stack() {
    for format in FORMATS {
        let document = maps(format, 10_000);
        assert!(run(&format!("fmt --from {format} --max-depth 10000"), &document).bytes() == document, "{format}");
    }
    let sets = format!(r#"{{"a:{}{}":{}{}}}"#, "S<".repeat(9999), ">".repeat(9999), "[".repeat(9999), "]".repeat(9999));
    assert!(run("fmt --from tjson --max-depth 10000", &sets).text() == sets);
    let slashes = r#"{"/":"#.repeat(10_000) + "0" + &"}".repeat(10_000);
    assert!(run("fmt --from json --max-depth 10000", &slashes).text() == slashes);
}

#[test]
fn deeper_input_gets_a_short_error() {
    for format in FORMATS {
        let message = run(&format!("fmt --from {format} --max-depth 10000"), maps(format, 100_000)).error(1);
        assert!(message.contains("limit of 10000 levels") && message.len() < 1000, "{message}");
    }
    run("check --from json --max-depth 10001", "").assert_error(2, "0..=10000");
}

#[test]
fn the_size_limit_is_exact() {
    for format in FORMATS {
        let document = maps(format, 3);
        let fmt = |limit: usize| run(&format!("fmt --from {format} --max-bytes {limit}"), &document);
        assert_eq!(fmt(document.len()).bytes(), document);
        fmt(document.len() - 1).assert_error(1, "raise `--max-bytes`");
    }
}

#[test]
fn the_size_limit_holds_for_output_too() {
    for format in FORMATS {
        let args = format!("convert --from json --to {format} --max-bytes 10");
        let message = "limit of 10 bytes; raise `--max-bytes` to allow it\nhelp: it is the output";
        run(&args, r#"{"a":1e9}"#).assert_error(1, message);
    }
}
