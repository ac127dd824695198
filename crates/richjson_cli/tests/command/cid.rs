//! The `cid` subcommand.

use serde_dagjson::Cid;

use crate::run::{Folder, hex, run};

/// The CID of the three bytes `[2]`.
const CID: &str = "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq\n";

#[test]
fn a_canonical_document_is_hashed_without_a_warning() {
    assert_eq!(run("cid", "[2]").text(), CID);
    assert_eq!(run("cid --canonical --from dag-json", "[2]").text(), CID);
    assert_eq!(run("cid --lines", "[2]\n[2]\r\n").text(), CID.repeat(2));
    assert_eq!(Folder::with(&[("a.json", "[2]")]).run("cid a.json").text(), CID);
}

#[test]
fn a_document_that_is_not_canonical_gets_the_cid_of_its_canonical_form_and_a_warning() {
    for input in ["[2]\n", "[ 2 ]", "\u{feff}[2]"] {
        let outcome = run("cid", input);
        assert_eq!((outcome.status, outcome.stdout.as_slice()), (Some(0), CID.as_bytes()));
        assert!(outcome.stderr.starts_with("<stdin>: warning: a document that is not canonical"), "{}", outcome.stderr);
        run("cid --canonical", input).assert_error(1, "not canonical");
    }
    run("cid --canonical", "[2]\n").assert_error(1, "has no final newline");
}

#[test]
fn the_revision_decides_what_is_canonical() {
    let bytes = r#"{"/":{"bytes":"mSGk"}}"#;
    assert_eq!(run("cid --revision multibase", bytes).text(), run("cid", bytes).text());
    run("cid --revision multibase", "1.0").assert_error(1, "whole float");
}

#[test]
fn another_format_is_not_read_as_dag_json() {
    Folder::with(&[("a.tjson", "{}")]).run("cid a.tjson").assert_error(2, "and MemoDB JSON, not TJSON");
    run("cid --from json", "{}").assert_error(2, "convert --to dag-json");
}

#[test]
fn as_is_hashes_the_bytes_of_a_valid_document() {
    assert_eq!(run("cid --as-is", "[2]").text(), CID);
    assert_eq!(run("cid --as-is", "[ 2 ]\n").text(), "baguqeeradckviih7ht3kx3vubf76rr545eevpyxhs6mv463gzl6fogqhmxjq\n");
    // This document is valid but has no canonical form, because sorting its keys would make it look like a link.
    run("cid --as-is", r#"{"0":1,"/":"x"}"#).bytes();
    run("cid --as-is", "[2,]").assert_error(1, "trailing comma");
    run("cid --as-is --canonical", "[ 2]").assert_error(1, "not canonical");
}

#[test]
fn dag_cbor_is_hashed_as_it_is() {
    let cid = "bafyreihdb57fdysx5h35urvxz64ros7zvywshber7id6t6c6fek37jgyfe\n";
    for flags in ["", "--as-is", "--canonical"] {
        assert_eq!(run(&format!("cid --from dag-cbor {flags}"), hex("81 02")).text(), cid);
        run(&format!("cid --from dag-cbor {flags}"), hex("81 1802")).assert_error(1, "minimally");
    }
}

#[test]
fn a_memodb_node_gets_the_servers_cid_however_it_is_encoded() {
    assert_eq!(Folder::with(&[("a.memodb-json", " null\n")]).run("cid a.memodb-json").text(), "uAXEAAfY\n");
    let nodes = format!("{{\"base64\":\"SGk=\"}}\n\"{}\"\n", "x".repeat(40));
    let cids = "uAVUAAkhp\nuAXGg5AIgqqL3GgTVnG-66M-Kp-6Ca8WzQDejt9ZqcTjbLp4uZME\n";
    assert_eq!(run("cid --from memodb-json --lines", nodes).text(), cids);
    run("cid --from memodb-json --canonical", " null").assert_error(1, "not canonical");
    run("cid --from memodb-json", "1.5").assert_error(1, "must be an integer");
}

#[test]
fn the_hash_flag_agrees_with_python_hashlib() {
    let cids = [
        ("sha2-256", "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq"),
        (
            "sha2-512",
            "baguqee2ajsubj7pbnpm7izlntdacyztbqtvbewtpyj7sikahnw2vjhrs37svzyeyreu7rdvghhcoxwq7ayweitkuxugcrn2gn5sjk6t4qyvyhmi",
        ),
        ("sha3-256", "baguqefrawcbcmmec4kkhu2cy6m4ns22gg2xdlw6hq76f4muidn3vsnydvo6q"),
        (
            "sha3-512",
            "baguqefcadegmtox5jpobgytvt63syaj2wab4r7ziqcwl27wavf6qrsbtjfgvuk2au5njoc76v4atdvtrb7jvj4ayyse643janziikylwcaxomwq",
        ),
        ("blake2b-256", "baguqfiheaiqd57j7taiqglihxu4hrpp5sfjvosyltj32kl3bb3lhncs3grpaeyq"),
    ];
    for (name, cid) in cids {
        assert_eq!(run(&format!("cid --hash {name}"), "[2]").text().trim_end(), cid);
    }
}

#[test]
fn the_hash_flag_works_with_the_other_flags_and_its_cids_verify() {
    let functions = [
        ("sha2-256", 0x12),
        ("sha2-512", 0x13),
        ("sha3-256", 0x16),
        ("sha3-512", 0x14),
        ("blake2b-256", 0xb220),
        ("blake3", 0x1e),
    ];
    // Each case has the flags, the input, and the block whose CID is expected.
    let cases: [(&str, &[u8], &[u8]); 7] = [
        ("", b"\xef\xbb\xbf[ 2 ]", b"[2]"),
        ("--canonical", b"[2]", b"[2]"),
        ("--as-is", b"[ 2 ]", b"[ 2 ]"),
        ("--lines", b"[2]\r\n", b"[2]"),
        ("--each=", b"[ [2] ]", b"[2]"),
        ("--revision multibase --max-bytes 4", b"-0.0", b"-0"),
        ("--from dag-cbor", b"\x81\x02", b"\x81\x02"),
    ];
    for (name, code) in functions {
        for (flags, input, block) in cases {
            let printed = String::from_utf8(run(&format!("cid --hash {name} {flags}"), input).stdout).unwrap();
            let cid = Cid::try_from(printed.trim_end()).unwrap();
            let codec = if flags.contains("dag-cbor") { 0x71 } else { 0x0129 };
            assert_eq!((cid.codec(), cid.hash().code()), (codec, code), "{name} {flags}");
            run(&format!("verify {cid}"), block).bytes();
        }
    }
}
