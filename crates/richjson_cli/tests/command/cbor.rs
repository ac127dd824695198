//! Reading and writing DAG-CBOR, strictly and with `--lossy`.

use serde_dagjson::{Link, Value};

use crate::run::{LINK, hex, run};

/// `check` and `links` validate DAG-CBOR with other code than `fmt` reads it with, so compare their errors.
#[track_caller]
fn assert_all_subcommands_report_the_same_error(input: &str) {
    let [check, links, fmt] =
        ["check", "links", "fmt"].map(|name| run(&format!("{name} --from dag-cbor"), hex(input)).error(1));
    assert_eq!([&check, &links], [&fmt; 2], "{input}");
}

#[test]
fn the_bytes_are_those_of_serde_ipld_dagcbor() {
    let sizes = [0, 1, 23, 24, 255, 256, 65_535, 65_536];
    let edges = sizes.map(|size| size as i128).into_iter().chain([(1 << 32) - 1, 1 << 32, 1 << 63, (1 << 64) - 1]);
    let mut values = vec![Value::Null, true.into(), false.into(), LINK.parse::<Link>().unwrap().into()];
    values.extend(edges.flat_map(|edge| [edge, !edge]).map(Value::from));
    values.extend([0.0, 1.0, -1.5, 0.1, 5e-324, f64::MAX].map(Value::from));
    for size in sizes {
        values.extend(["x".repeat(size).into(), Value::Bytes(vec![7; size]), Value::List(vec![Value::Null; size])]);
        values.push(Value::from_iter((0..size).map(|key| (format!("{key}é"), Value::from_iter([("", key as u64)])))));
    }
    let text = serde_dagjson::to_vec(&values).unwrap();
    let expected = serde_ipld_dagcbor::to_vec(&values).unwrap();
    assert!(run("convert --from dag-json --to dag-cbor", &text).bytes() == expected);
    assert!(run("convert --from dag-cbor --to dag-json", &expected).bytes() == text);
    run("check --from dag-cbor", &expected).bytes();
}

#[test]
fn loose_cbor_is_rejected_unless_lossy() {
    let cases = [
        ("81 1817", "[0]: ", "minimally", "[23]"),
        ("81 3900ff", "[0]: ", "minimally", "[-256]"),
        ("81 1a0000ffff", "[0]: ", "minimally", "[65535]"),
        ("81 1b00000000ffffffff", "[0]: ", "minimally", "[4294967295]"),
        ("81 780161", "[0]: ", "minimally", r#"["a"]"#),
        ("81 d9002a 450001550000", "[0]: ", "minimally", r#"[{"/":"bafkqaaa"}]"#),
        ("81 9f01ff", "[0]: ", "indefinite", "[[1]]"),
        ("81 bf616101ff", "[0]: ", "indefinite", r#"[{"a":1}]"#),
        ("81 7f61616162ff", "[0]: ", "indefinite", r#"["ab"]"#),
        ("81 5f41484169ff", "[0]: ", "indefinite", r#"[{"/":{"bytes":"SGk"}}]"#),
        ("a2 62616101 616202", "b: ", "out of order", r#"{"aa":1,"b":2}"#),
        ("81 a1 20 01", "[0]: ", "integer as a key", r#"[{"-1":1}]"#),
        ("81 f93e00", "[0]: ", "fewer than 64 bits", "[1.5]"),
        ("81 fa3fc00000", "[0]: ", "fewer than 64 bits", "[1.5]"),
        ("81 fb8000000000000000", "[0]: ", "-0.0", "[-0.0]"),
        ("81 fb7ff8000000000000", "[0]: ", "NaN", r#"["NaN"]"#),
        ("81 f7", "[0]: ", "undefined", "[null]"),
    ];
    for (input, path, cause, nearest) in cases {
        let message = run("check --from dag-cbor", hex(input)).error(1);
        assert!(message.starts_with(&format!("<stdin>: error: {path}")) && message.contains(cause), "{message}");
        assert_all_subcommands_report_the_same_error(input);

        let lossy = run("convert --from dag-cbor --to dag-json --lossy", hex(input));
        assert_eq!((lossy.status, lossy.stdout.as_slice()), (Some(0), nearest.as_bytes()), "{input}");
        assert!(lossy.stderr.starts_with(&format!("<stdin>: warning: {path}")) && lossy.stderr.contains(cause));
    }
}

#[test]
fn bad_cbor_is_rejected_even_if_lossy() {
    let cases = [
        ("01 01", "more bytes follow the end of the document (at offset 1)"),
        ("81 a2 616101 616102", "[0]: duplicate key `a` (at offset 5)"),
        ("a2 0101 613102", "duplicate key `1`"),
        ("81 a1 4161 01", "[0]: DAG-CBOR does not allow a key that is not a string (at offset 2)"),
        ("81 c2 4101", "[0]: DAG-CBOR does not allow tag 2"),
        ("81 f0", "[0]: DAG-CBOR does not allow the simple value 16"),
        ("81 61ff", "[0]: a string is not valid UTF-8"),
        ("81 d82a 4401550000", "[0]: a link must be bytes that start with 0x00"),
        ("81 d82a 01", "[0]: a link must be bytes"),
        ("81 d82a 46000155000000", "error: [0]: "),
        ("81 ff", "[0]: expected a value, found a break code"),
        ("7f 4161 ff", "expected a chunk"),
        ("81 f814", "[0]: this is not CBOR: a simple value below 32 has two bytes (at offset 1)"),
        ("f815", "this is not CBOR"),
        ("f816", "this is not CBOR"),
        ("f817", "this is not CBOR"),
        ("f81f", "this is not CBOR"),
        ("f820", "does not allow the simple value 32"),
        ("a3 616101 616281a0 616103", "duplicate key `a` (at offset 8)"),
        ("a2 6001 6002", "duplicate key ``"),
        ("1c", "this is not CBOR"),
        ("9a ffffffff 01", "[1]: the input ends"),
        ("5a ffffffff", "the input ends"),
    ];
    for (input, message) in cases {
        run("convert --from dag-cbor --to dag-json --lossy", hex(input)).assert_error(1, message);
        assert_all_subcommands_report_the_same_error(input);
    }
}

#[test]
fn every_truncation_is_an_error() {
    let document = hex("a2 6161 82 190100 fb3ff8000000000000 6162 d82a 450001550000");
    run("check --from dag-cbor --canonical", &document).bytes();
    for len in 0..document.len() {
        run("check --from dag-cbor", &document[..len]).assert_error(1, "the input ends before the document does");
    }
}
