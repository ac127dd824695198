//! What must not build a document's values runs in less memory than they would take.

use std::process::{Command, Stdio};

use crate::run::{LINK, Outcome, feed, hex};

/// Room for the stack and for the input, which are a few megabytes each.
const DATA_KIB: usize = 64 * 1024;
const MAPS: usize = 400_000;

fn run_confined(args: &str, input: &[u8]) -> Outcome {
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("ulimit -c 0; ulimit -d {DATA_KIB}; exec \"$0\" {args}"),
        env!("CARGO_BIN_EXE_richjson"),
    ]);
    feed(shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), input)
}

#[test]
fn plain_json_is_checked_and_laid_out_without_its_values() {
    let document = format!("[{}0]", r#"{"/":""},"#.repeat(MAPS));
    assert_ne!(run_confined("fmt --from json", document.as_bytes()).status, Some(0));
    run_confined("check --from json", document.as_bytes()).bytes();
    assert!(run_confined("fmt --from json --preserve", document.as_bytes()).text() == document);
}

#[test]
fn dag_cbor_is_checked_and_searched_without_its_values() {
    let document = hex(&format!("9a {:08x} {} d82a 4a00015500050001020304", MAPS + 1, "a16000".repeat(MAPS)));
    assert_ne!(run_confined("fmt --from dag-cbor", &document).status, Some(0));
    run_confined("check --from dag-cbor", &document).bytes();
    assert_eq!(run_confined("links --from dag-cbor", &document).text(), format!("{LINK}\n"));
}

#[test]
fn verify_streams_past_any_limit() {
    let zeros = vec![0; 80 << 20];
    // As DAG-JSON, whose first megabytes are kept to explain a mismatch.
    run_confined("verify --max-bytes 10 baguqeeragor2chku32hn4ycmeq6o37pb55fvgtk6umtzzhovpxzribc4eppq", &zeros).bytes();
    run_confined(&format!("verify {LINK}"), &zeros).assert_error(1, "far longer");
}

#[test]
fn verify_builds_no_costly_values_to_explain_a_mismatch() {
    let document = hex(&format!("9a {MAPS:08x} {}", "a16000".repeat(MAPS)));
    let cid = "bafyreifa2oxz5bxfkf7xfg5nazl6frxtw7idrgmjjsgwwm3vsb2mre5v4m";
    run_confined(&format!("verify {cid}"), &document).assert_error(1, "do not match");
}
