//! The `--lines` flag, which treats each line as a document, and the behaviour of the command in a pipeline.

use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::run::{Folder, Outcome, richjson, run};

#[test]
fn blank_lines_and_either_line_end_are_accepted() {
    assert_eq!(run("fmt --from json --lines", "\u{feff}[ 1 ]\r\n\r\n \t\n2\n\"x\"").text(), "[1]\n2\n\"x\"\n");
    assert_eq!(run("fmt --from json --lines", "\u{feff}\n1\n").text(), "1\n");
    assert_eq!(run("fmt --from json --lines", "").text(), "");
    run("check --from dag-json --lines --canonical", "1\r\n2\n").bytes();
}

#[test]
fn an_error_has_its_line_in_the_stream_and_follows_whole_lines() {
    let good = "{}\n".repeat(50_000);
    for (bad, start) in [("{\"a\":?}", "<stdin>:50002:6: error: a: "), ("{\"a\":null}", "<stdin>:50002: error: a: ")] {
        let outcome = run("convert --from json --to tjson --lines", format!("{good}\n{bad}\n{{}}\n"));
        assert_eq!(outcome.status, Some(1));
        assert!(outcome.stdout == good.as_bytes());
        assert!(outcome.stderr.starts_with(start) && !outcome.stderr.contains("line 1"), "{}", outcome.stderr);
    }
}

#[test]
fn a_line_holds_exactly_one_document() {
    run("check --from json --lines", "1 2\n").assert_error(1, ":1:3: error: expected the end");
    run("check --from json --lines", "[\n1]\n").assert_error(1, "must end on the line where it starts");
    run("check --from json --lines", "1\n\u{feff}2\n").assert_error(1, ":2:1: error: only one byte order mark");
    run("check --from json --lines", "1\r2\r").assert_error(1, "not in CR alone");
}

#[test]
fn lines_is_recommended_for_several_documents_only_if_it_would_work() {
    let json_lines = ["1\n2\n", "\u{feff}[1]\r\n\r\n \t\n[ 2 ]"];
    let other_inputs = [
        "[\n  1\n]\n[\n  2\n]\n",
        "[1]\n[\n  2\n]\n",
        "[1]\n[2]\n[\n3]",
        "[1] [2]\n",
        "[1]\n[2] [3]\n",
        "1\r2\r",
        "1\n2\n\u{feff}3",
        "1\n2\n?",
        "1\n]",
        "{\"after the document\":\n?}",
    ];
    let subcommands = ["check", "fmt", "fmt --preserve", "convert --to json", "cid", "cid --as-is", "links"];
    for subcommand in subcommands {
        let args = format!("{subcommand} --from dag-json");
        for input in json_lines {
            run(&args, input).assert_error(1, "pass `--lines`");
            assert_eq!(run(&format!("{args} --lines"), input).status, Some(0), "{args}: {input:?}");
        }
        for input in other_inputs {
            assert!(!run(&args, input).error(1).contains("--lines"), "{args}: {input:?}");
        }
    }
}

#[test]
fn lines_is_not_recommended_where_the_flag_would_be_bad_usage() {
    let folder = Folder::with(&[("a.dag-json", "[]\n[]\n"), ("b.dag-cbor", "`")]);
    for args in [
        "fmt --pretty a.dag-json",
        "convert --to json --pretty a.dag-json",
        "convert --to dag-cbor a.dag-json",
        "check a.dag-json b.dag-cbor",
        "check --each= a.dag-json",
        "verify --from memodb-json uAXEAAfY a.dag-json",
    ] {
        let message = folder.run(args).error(1);
        assert!(message.contains("expected the end of the input") && !message.contains("help:"), "{args}: {message}");
    }
}

#[test]
fn the_size_limit_is_for_each_line() {
    assert_eq!(run("fmt --from json --lines --max-bytes 3", "123\r\n456\n789").text(), "123\n456\n789\n");
    for input in ["1\n1234\n", "1\n123456789", "1\n         2\n"] {
        run("check --from json --lines --max-bytes 3", input)
            .assert_error(1, "<stdin>:2: error: the document is longer");
    }
}

#[test]
fn each_line_is_answered_before_the_next_arrives() {
    let mut child = richjson("fmt --from json --lines").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let stdout = child.stdout.take().unwrap();
    let (sender, answers) = mpsc::channel();
    thread::spawn(move || BufReader::new(stdout).lines().try_for_each(|line| sender.send(line.unwrap())));

    for (sent, answer) in [("[ 1 ]\n\n", "[1]"), ("2\n[3", "2"), ("]\n", "[3]")] {
        stdin.write_all(sent.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), answer);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_an_endless_stream_quietly() {
    let mut child = richjson("fmt --from json --lines").spawn().unwrap();
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(b"[]\n").is_ok() {}
    Outcome::from(child.wait_with_output().unwrap()).bytes();
}

#[test]
fn a_closed_standard_error_leaves_the_status_alone() {
    let mut child = richjson("check --from json").spawn().unwrap();
    drop(child.stderr.take());
    assert_eq!(child.wait().unwrap().code(), Some(1));
}
