//! `check --lines --keep-going`, which reports every bad line.

use std::io::Write;

use crate::run::{Folder, hex, richjson, run};

/// Returns the location of each error in `message`, such as `<stdin>:2:1`.
fn locations(message: &str) -> Vec<&str> {
    message.lines().filter_map(|line| line.split_once(": error: ")).map(|(location, _)| location).collect()
}

/// Checks `input` with `flags`, expects the exit status 1, and returns the line number of each error.
#[track_caller]
fn bad_lines(flags: &str, input: impl AsRef<[u8]>) -> Vec<u64> {
    let message = run(&format!("check --lines --keep-going {flags}"), input).error(1);
    locations(&message).iter().map(|location| location.split(':').nth(1).unwrap().parse().unwrap()).collect()
}

#[test]
fn every_bad_line_is_reported_as_it_would_be_alone() {
    let lines = ["[1]", "[2,", "", "[3]", r#"{"a":1,"a":2}"#, "1 2", " \t", r#""open"#, "4", "]"];
    let bad_numbers = [2, 5, 6, 8, 10];
    for line_break in ["\n", "\r\n"] {
        let mut expected = String::new();
        for number in bad_numbers {
            let alone = line_break.repeat(number - 1) + lines[number - 1];
            expected += &run("check --from json --lines", alone).error(1);
        }
        assert_eq!(run("check --from json --lines --keep-going", lines.join(line_break)).error(1), expected);
    }
}

#[test]
fn input_without_a_bad_line_succeeds_silently() {
    for input in ["", "\n\n", "\u{feff}1\r\n\r\n2"] {
        assert_eq!(run("check --from json --lines --keep-going", input).text(), "");
    }
}

#[test]
fn line_numbers_stay_right_in_a_long_input() {
    let input = ("{}\n".repeat(29_999) + "?\n").repeat(3);
    assert_eq!(bad_lines("--from tjson", input), [30_000, 60_000, 90_000]);
}

#[test]
fn invalid_utf8_and_a_late_byte_order_mark_affect_only_their_own_line() {
    assert_eq!(bad_lines("--from json", b"\"\xff\"\n1\n\"\xc3\n\xa9\"\n2\n"), [1, 3, 4]);
    assert_eq!(bad_lines("--from json", "\u{feff}1\n\u{feff}2\n3\n?"), [2, 4]);
}

#[test]
fn an_overlong_line_is_reported_once() {
    for len in [4, 5, 6, 7, 200_000] {
        for line_break in ["\n", "\r\n"] {
            let long = "1".repeat(len);
            let input = [&long, "?", "123", &long, &long].join(line_break);
            assert_eq!(bad_lines("--from json --max-bytes 3", input), [1, 2, 4, 5], "{len} {line_break:?}");
        }
    }
}

#[test]
fn the_other_options_apply_to_each_line() {
    assert_eq!(bad_lines("--from json --max-depth 1", "[[]]\n[]\n[[[\n[1]"), [1, 3]);
    assert_eq!(bad_lines("--from dag-json --canonical", "\u{feff}1\n1.5\r\n1.50\n[ ]\n[]"), [1, 3, 4]);
    assert_eq!(bad_lines("--from memodb-json --canonical", "1\n-0\n1.5\n2"), [2, 3]);

    let bytes = [r#"{"/":{"bytes":"SGk"}}"#, r#"{"/":{"bytes":"mSGVs"}}"#, "?"].join("\n");
    assert_eq!(bad_lines("--from dag-json", &bytes), [2, 3]);
    assert_eq!(bad_lines("--from dag-json --revision multibase", &bytes), [1, 3]);

    let nulls = [r#"{"$null:b":false}"#, r#"{"$null:b":true}"#, "null"].join("\n");
    assert_eq!(bad_lines("--from tjson", &nulls), [3]);
    assert_eq!(bad_lines("--from tjson --envelopes", &nulls), [1, 3]);
}

#[test]
fn every_file_is_checked_and_the_worst_status_counts() {
    let folder = Folder::with(&[("a", "?\n1\n?"), ("good", "1\n"), ("b", "1\n?\n")]);
    let message = folder.run("check --from json --lines --keep-going a b good").error(1);
    assert_eq!(locations(&message), ["a:1:1", "a:3:1", "b:2:1"]);

    let message = folder.run("check --from json --lines --keep-going a missing b").error(2);
    assert_eq!(locations(&message), ["a:1:1", "a:3:1", "b:2:1"]);
}

#[test]
fn a_car_file_gets_one_error() {
    let car = hex("0a a1 6776657273696f6e 02 0a 00 0a 00");
    let message = run("check --from json --lines --keep-going", car).error(1);
    assert!(message.contains("this is a CAR file") && locations(&message).len() == 1, "{message}");
}

#[test]
fn a_closed_standard_error_ends_an_endless_stream_of_bad_lines() {
    let mut child = richjson("check --from json --lines --keep-going").spawn().unwrap();
    drop(child.stderr.take());
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(b"?\n").is_ok() {}
    assert_eq!(child.wait().unwrap().code(), Some(1));
}
