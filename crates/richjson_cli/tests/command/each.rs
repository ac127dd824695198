//! The `--each` flag, which treats each element of a list as a document.

use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::run::{Folder, LINK, Outcome, richjson, run};

const TEXT_FORMATS: [&str; 4] = ["json", "dag-json", "memodb-json", "tjson"];

/// Converts the plain JSON text `json` to `format`. TJSON is written with envelopes.
fn in_format(format: &str, flags: &str, json: &str) -> String {
    run(&format!("convert --from json --to {format} {flags} {}", envelopes(&[format])), json).text()
}

fn envelopes(formats: &[&str]) -> &'static str {
    if formats.contains(&"tjson") { "--envelopes" } else { "" }
}

#[test]
fn each_element_is_treated_as_its_line_would_be() {
    let elements = [r#"{"b":1.5,"a":{"$":[]}}"#, "null", "-7", r#""é\n""#, "[[1],[2,null]]", "{}"];
    let document = format!(r#"{{"a":0,"pages":[{{"a/b~":[{}]}}],"z":[]}}"#, elements.join(","));
    for from in TEXT_FORMATS {
        let document = in_format(from, "--pretty", &document);
        let lines = in_format(from, "--lines", &elements.join("\n"));
        let converts = TEXT_FORMATS.map(|to| format!("convert --to {to} {}", envelopes(&[from, to])));
        let others = ["check", "fmt", "fmt --preserve"].map(|command| format!("{command} {}", envelopes(&[from])));
        let cid = from.contains('-').then(|| "cid".to_owned());
        for command in converts.into_iter().chain(others).chain(cid) {
            let each = run(&format!("{command} --from {from} --each /pages/0/a~1b~0"), &document);
            let expected = run(&format!("{command} --from {from} --lines"), &lines).bytes();
            assert_eq!((each.status, each.stdout), (Some(0), expected), "{command} --from {from}: {}", each.stderr);
        }
    }
    assert_eq!(run("fmt --from json --each=", "\u{feff} [ ]\r\n").text(), "");
    assert_eq!(run("links --from dag-json --each=", format!(r#"[1,[{{"/":"{LINK}"}}]]"#)).text(), format!("{LINK}\n"));
}

#[test]
fn canonical_preserve_and_as_is_apply_to_the_text_of_each_element() {
    let document = "[\n  [2],\n  {\"b\": 1.50, \"a\":0}\n]\n";
    assert_eq!(run("fmt --from json --preserve --each=", document).text(), "[2]\n{\"b\":1.50,\"a\":0}\n");
    run("check --from dag-json --canonical --each=", "[\n  [2],\n  1\n]\n").bytes();
    run("check --from dag-json --canonical --each=", document)
        .assert_error(1, "<stdin>:3:8: error: [1].b: not canonical");
    let cids = run("cid --each=", document);
    assert!(cids.stderr.starts_with("<stdin>: warning: [1]: a document that is not canonical"), "{}", cids.stderr);
    assert_eq!(cids.stdout, run("cid --lines", "[2]\n{\"a\":0,\"b\":1.5}").bytes());
    assert_eq!(run("cid --as-is --each=", "[ [ 2] ]").text(), run("cid --as-is", "[ 2]").text());
}

#[test]
fn a_tjson_element_keeps_the_type_that_its_tag_states() {
    let document = r#"{"u:S<u>":["2","1"],"t:A<A<t>>":[["2026-01-02T03:04:05Z"]],"o:A<A<O>>":[[{"$:i":"1"}]]}"#;
    let each = |args: &str| run(&format!("{args} --from tjson"), document);
    assert_eq!(each("convert --to json --each /u").text(), "2\n1\n");
    assert_eq!(each("convert --to json --each /o").text(), "[{\"$\":1}]\n");
    assert_eq!(each("fmt --envelopes --each /u").text(), "{\"$:u\":\"2\"}\n{\"$:u\":\"1\"}\n");
    each("convert --to json --each /t").assert_error(1, "error: t[0][0]: plain JSON does not allow a timestamp");
    for command in ["fmt", "fmt --preserve"] {
        each(&format!("{command} --each /u")).assert_error(1, "error: u[0]: TJSON does not allow a top level");
    }
    run("check --from tjson --each /u", r#"{"u:S<u>":["1","1"]}"#).assert_error(1, "u[1]");
}

#[test]
fn errors_and_warnings_have_their_position_in_the_whole_document() {
    let good = "{},\n".repeat(30_000);
    let folder = Folder::with(&[
        ("syntax", &format!("{{\"rows\":[\n{good}  {{\"a\":?}}]}}")),
        ("null", &format!("{{\"rows\":[\n{good}{{\"a\":null}}]}}")),
        ("after", &format!("{{\"rows\":[\n{good}{{}}],\n\"rows\":1}}")),
    ]);
    for (args, status, lines, message) in [
        ("syntax", 1, 30_000, "syntax:30002:8: error: rows[30000].a: "),
        ("null", 1, 30_000, "null: error: rows[30000].a: TJSON does not allow null"),
        ("null --lossy", 0, 30_001, "null: warning: rows[30000].a: null is left out"),
        ("after", 1, 30_001, "after:30003:1: error: duplicate key"),
    ] {
        let outcome = folder.run(&format!("convert --from json --to tjson --each /rows {args}"));
        assert!(outcome.status == Some(status) && outcome.stderr.starts_with(message), "{}", outcome.stderr);
        assert!(outcome.stdout == "{}\n".repeat(lines).as_bytes());
    }
    for file in ["syntax", "after"] {
        let whole = folder.run(&format!("check --from json {file}")).error(1);
        assert_eq!(folder.run(&format!("check --from json --each /rows {file}")).error(1), whole);
    }
    folder.run("fmt --from json --each /rows after -o new").error(1);
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn a_pointer_that_finds_no_list_says_what_is_there() {
    let each = |pointer: &str| run(&format!("check --from json --each={pointer}"), r#"{"rows":[1],"n":5}"#);
    each("/row").assert_error(1, "this map has `rows`, `n`");
    each("/n").assert_error(1, "<stdin>:1:17: error: n: expected a list");
    each("").assert_error(1, "found a map");
    Folder::with(&[]).run("check --from json --each= .").assert_error(2, "cannot read .: ");
}

#[test]
fn the_size_limit_is_for_each_element() {
    assert_eq!(run("fmt --from json --each= --max-bytes 3", "[123,456,789]").text(), "123\n456\n789\n");
    run("check --from json --each= --max-bytes 3", "[1,1234]").assert_error(1, "[1]: the document is longer");
}

#[test]
fn each_element_is_answered_before_the_next_arrives_and_a_closed_pipe_ends_the_list() {
    let mut child = richjson("fmt --from json --each /a").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let stdout = child.stdout.take().unwrap();
    let (sender, answers) = mpsc::channel();
    thread::spawn(move || BufReader::new(stdout).lines().take(3).try_for_each(|line| sender.send(line.unwrap())));

    for (sent, answer) in [(r#"{"a":[[ 1 ]"#, "[1]"), (",2,[3", "2"), ("]", "[3]")] {
        stdin.write_all(sent.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), answer);
    }
    while stdin.write_all(b",[]").is_ok() {}
    Outcome::from(child.wait_with_output().unwrap()).bytes();
}

#[test]
fn an_element_that_is_not_canonical_is_reported_with_its_position() {
    let cases = [
        ("dag-json", "1.50", 1),
        ("dag-json", r#"{"é":[0,-0]}"#, 9),
        ("dag-json", r#"{"b":1,"a":2}"#, 8),
        ("dag-json", r#"["\u0041"]"#, 3),
        ("dag-json --revision multibase", "[1.0]", 2),
        ("memodb-json", r#"{"float":"1.50"}"#, 10),
        ("memodb-json", "[1, 2]", 4),
    ];
    // The second count puts the bad element beyond the first buffer of input.
    for good_count in [1, 40_000] {
        for (format, element, column) in cases {
            let lines = "1\n".repeat(good_count) + element;
            let list = format!("\u{feff}[{}{element}]", "1,\n".repeat(good_count));
            let position = format!("<stdin>:{}:{column}: error: ", good_count + 1);

            let by_line = run(&format!("check --from {format} --canonical --lines"), lines).error(1);
            assert!(by_line.starts_with(&position) && by_line.contains("not canonical"), "{by_line}");

            let by_element = run(&format!("check --from {format} --canonical --each="), &list).error(1);
            assert!(by_element.starts_with(&format!("{position}[{good_count}]")), "{by_element}");
            assert!(by_element.contains("not canonical"), "{by_element}");
        }
    }

    let folder = Folder::with(&[("a.dag-json", "{\"rows\": [1,\n  [1.50]]}")]);
    let expected = "\
a.dag-json:2:4: error: rows[1][0]: not canonical: this float is written `1.5`
 2 |   [1.50]]}
   |    ^
";
    assert_eq!(folder.run("check --canonical --each /rows a.dag-json").error(1), expected);
    assert_eq!(folder.run("cid --canonical --each /rows a.dag-json -o cids").error(1), expected);
}
