//! `cid`.

use crate::run::{Folder, run};

/// The CID of the three bytes `[2]`.
const CID: &str = "baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq\n";

#[test]
fn a_canonical_document_is_hashed_without_a_word() {
    assert_eq!(run("cid", "[2]").text(), CID);
    assert_eq!(run("cid --canonical --from dag-json", "[2]").text(), CID);
    assert_eq!(run("cid --lines", "[2]\n[2]\r\n").text(), CID.repeat(2));
    assert_eq!(Folder::with(&[("a.json", "[2]")]).run("cid a.json").text(), CID);
}

#[test]
fn any_other_gets_the_cid_of_its_canonical_form_and_a_warning() {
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
fn another_format_is_not_taken_for_dag_json() {
    Folder::with(&[("a.tjson", "{}")]).run("cid a.tjson").assert_error(2, "`cid` reads DAG-JSON, not TJSON");
    run("cid --from json", "{}").assert_error(2, "convert --to dag-json");
}
