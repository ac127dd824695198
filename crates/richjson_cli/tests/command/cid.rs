//! The `cid` subcommand.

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
