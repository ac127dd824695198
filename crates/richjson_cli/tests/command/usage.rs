//! The command line: flags that do not apply, the choice of format, `--help` and completions.

use crate::run::{Folder, run};

#[test]
fn flags_that_do_not_apply_are_bad_usage() {
    let cases = [
        ("convert --from json", "--to"),
        ("convert --from yaml --to json", "invalid value"),
        ("convert --from json --to dag-cbor --pretty", "`--pretty` does not apply to DAG-CBOR"),
        ("convert --from json --to dag-cbor --lines", "`--lines` does not apply to DAG-CBOR"),
        ("convert --from json --to tjson --revision current", "`--revision` applies only to DAG-JSON"),
        ("convert --from dag-json --to json --to-revision current", "`--to-revision` does not apply"),
        ("convert --from json --to dag-json --revision current --to-revision current", "`--revision` applies only"),
        ("convert --from json --to dag-cbor --each /a", "`--each` does not apply to DAG-CBOR"),
        ("check --from dag-cbor --each /a", "`--each` does not apply to DAG-CBOR"),
        ("check --from json --each rows", "a JSON Pointer starts with `/`"),
        ("check --from json --each /a --lines", "cannot be used with"),
        ("fmt --from json --each /a --pretty", "cannot be used with"),
        ("fmt --from json --pretty --lines", "cannot be used with"),
        ("fmt --from dag-cbor --pretty", "`--pretty` does not apply"),
        ("fmt --from tjson --revision multibase", "`--revision` applies only"),
        ("fmt --from json --lossy", "unexpected argument"),
        ("fmt --from dag-cbor --preserve", "`--preserve` does not apply to DAG-CBOR"),
        ("fmt --from json --envelopes", "`--envelopes` applies only to TJSON"),
        ("convert --from json --to dag-json --envelopes", "`--envelopes` applies only to TJSON"),
        ("check --from dag-json --envelopes", "`--envelopes` applies only to TJSON"),
        ("links --from dag-json --envelopes", "`--envelopes` applies only to TJSON"),
        ("cid --envelopes", "`--envelopes` applies only to TJSON"),
        ("check --from dag-cbor --lines", "`--lines` does not apply"),
        ("check --from json --keep-going", "--lines"),
        ("check --from json --keep-going --each /a", "cannot be used with"),
        ("check --from dag-cbor --lines --keep-going", "`--lines` does not apply"),
        ("fmt --from json --lines --keep-going", "unexpected argument"),
        ("check --from tjson --canonical", "`--canonical` does not apply to TJSON"),
        ("check --from json --canonical", "`--canonical` does not apply to plain JSON"),
        ("check --from json --revision multibase", "`--revision` applies only"),
        ("cid --from memodb-json --as-is", "`--as-is` does not apply to MemoDB JSON"),
        ("cid --from memodb-json --hash blake2b-256", "`--hash` does not apply to MemoDB JSON"),
        ("cid --hash sha256", "possible values: sha2-256, sha2-512, sha3-256, sha3-512, blake2b-256, blake3"),
        ("cid --from dag-cbor --revision current", "`--revision` applies only"),
        ("cid --from dag-cbor --lines", "`--lines` does not apply"),
        ("hash", "cannot tell the format"),
        ("hash --from dag-cbor --lines", "`--lines` does not apply"),
        ("hash --from dag-cbor --each=", "`--each` does not apply"),
        ("hash --from tjson --revision multibase", "`--revision` applies only"),
        ("links --from tjson", "has no links"),
        ("links --from dag-cbor --revision multibase", "`--revision` applies only"),
        ("", "Usage: richjson"),
    ];
    for (args, message) in cases {
        run(args, "{}").assert_error(2, message);
    }
}

#[test]
fn the_format_comes_from_the_flag_or_the_extension() {
    let text = r#"{"map":{}}"#;
    let folder = Folder::with(&[("a.DAG-JSON", text), ("b.dagjson", text), ("c.memodb-json", text), ("d.json", text)]);
    let convert = |args: &str| folder.run(&format!("convert --to json {args}"));
    assert_eq!(convert("a.DAG-JSON").text(), text);
    assert_eq!(convert("b.dagjson").text(), text);
    assert_eq!(convert("c.memodb-json").text(), "{}");
    assert_eq!(convert("--from memodb-json b.dagjson").text(), "{}");
    convert("d.json").assert_error(2, "cannot tell the format of d.json");
    convert("").assert_error(2, "pass `--from`");
}

#[test]
fn every_help_has_examples_that_run() {
    let folder = Folder::with(&[]);
    for command in ["", "convert", "check", "fmt", "cid", "verify", "hash", "links"] {
        let help = run(&format!("{command} --help"), "").text();
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  richjson ")).collect();
        assert!(examples.len() >= 2, "{help}");
        for example in examples {
            // Usage is checked before any file is opened.
            folder.run(example.split('|').next().unwrap()).assert_error(2, "cannot read ");
        }
    }
}

#[test]
fn the_version_is_that_of_the_package() {
    assert_eq!(run("--version", "").text(), concat!("richjson ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn help_lists_envelopes_only_where_tjson_is_read() {
    for (command, reads_tjson) in [("convert", true), ("check", true), ("fmt", true), ("cid", false), ("links", false)]
    {
        assert_eq!(run(&format!("{command} --help"), "").text().contains("--envelopes"), reads_tjson, "{command}");
    }
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(&format!("completions {shell}"), "").text();
        assert!(["richjson", "verify", "to-revision"].iter().all(|word| script.contains(word)), "{shell}");
    }
    run("completions csh", "").assert_error(2, "possible values: bash");
}
