//! The `check` subcommand, and the layout of error messages.

use unicode_width::UnicodeWidthStr;

use crate::run::{FORMATS, Folder, feed, hex, run};

/// Checks invalid JSON, and returns the error's excerpt: the input's line, and the line with the caret.
fn snippet(input: impl AsRef<[u8]>) -> (String, String) {
    let message = run("check --from json", input).error(1);
    let lines: Vec<_> = message.lines().collect();
    (lines[1].to_owned(), lines[2].to_owned())
}

#[test]
fn a_message_has_the_position_the_path_and_an_excerpt() {
    let expected = "\
<stdin>:2:12: error: a[1]: expected a value, found `?`
 2 |   \"a\": [1, ?]
   |            ^
";
    assert_eq!(run("check --from dag-json", "{\r\n  \"a\": [1, ?]\r\n}").error(1), expected);
}

#[test]
fn the_line_is_cut_to_fit_with_the_caret_under_the_error() {
    let long = |text: &str| format!("\"{}\"", text.repeat(5000));
    let inputs = [
        "\t[\t1,\t?]".to_owned(),
        "\u{feff}[?]".to_owned(),
        "[\"日本語 e\u{301} 👩\u{200d}🔬 \u{9b}\", ?]".to_owned(),
        format!("[{},?,{}]", long("x"), long("y")),
        format!("[{},?,{}]", long("語"), long("語")),
        format!("[{},?]", long("\u{301}")),
        format!("[?,{}]", long("\u{202e}")),
    ];
    for input in inputs {
        let (line, caret) = snippet(&input);
        assert_eq!(line.split_once('?').unwrap().0.width(), caret.find('^').unwrap(), "\n{line}\n{caret}");
        assert!(line.width() <= 80 && line.len() < 2000 && !line.contains('\t'), "{line}");
        assert_eq!(line.contains('…'), input.len() > 5000, "{line}");
    }
}

#[test]
fn control_characters_in_data_are_escaped() {
    assert_eq!(snippet(b"[\x1b[2J\r\xff\xe2\x80\xae]").0, r" 1 | [\u{1b}[2J\r\xff\u{202e}]");
    run("convert --from json --to tjson", r#"{"\u001b\n":null}"#).assert_error(1, r#"["\u{1b}\n"]: "#);
    run("check --from dag-cbor", b"\xa2\x61\x1b\x01\x61\x1b\x01").assert_error(1, r"duplicate key `\u{1b}`");
}

#[test]
fn control_characters_in_arguments_are_escaped() {
    let folder = Folder::with(&[]);
    let name = "a\x1b[2J\nb";
    for args in ["check", "check --from json", "check --from", "fmt extra", "cid --max-depth", ""] {
        feed(folder.richjson(args).arg(name), b"").assert_error(2, r"a\u{1b}[2J\nb");
    }
    feed(folder.richjson("cid -o").arg(format!("{name}/out")), b"1").assert_error(2, r"a\u{1b}[2J\nb");
    if cfg!(unix) {
        feed(Folder::with(&[(name, "?")]).richjson("check --from json").arg(name), b"").assert_error(1, r"\nb:1:1:");
    }
}

#[test]
fn every_file_is_checked_and_the_worst_status_counts() {
    let folder = Folder::with(&[("bad.tjson", "[]"), ("good.dag-json", "[]"), ("bad.dag-json", "[")]);
    assert_eq!(folder.run("check good.dag-json").text(), "");

    let message = folder.run("check bad.tjson good.dag-json bad.dag-json good.dag-json").error(1);
    let places: Vec<_> = message.lines().filter_map(|line| Some(line.split_once(": error: ")?.0)).collect();
    assert_eq!(places, ["bad.tjson:1:1", "bad.dag-json:1:2"]);

    let message = folder.run("check missing.tjson bad.dag-json").error(2);
    assert!(message.contains("cannot read missing.tjson") && message.contains("bad.dag-json:1:2"), "{message}");
}

#[test]
fn canonical_rejects_other_encodings() {
    for (format, canonical, other) in
        [("dag-json", r#"{"a":1,"b":2}"#, r#"{"b":2,"a":1}"#), ("memodb-json", "1", "1\n")]
    {
        run(&format!("check --from {format}"), other).bytes();
        run(&format!("check --from {format} --canonical"), canonical).bytes();
        run(&format!("check --from {format} --canonical"), other).assert_error(1, "not canonical");
    }
}

#[test]
fn advice_names_only_flags_that_would_help() {
    let message = run("check --from dag-json", "340282366920938463463374607431768211456").error(1);
    assert!(message.contains("out of range") && !message.contains("wide_integers"), "{message}");
    for (text, envelope) in [("[1]", r#"`{"$:TAG":VALUE}`"#), (r#"{"a:s":null}"#, r#"`{"$null:b":true}`"#)] {
        run("check --from tjson", text).assert_error(1, "`--envelopes`");
        run("check --from tjson --envelopes", text).assert_error(1, envelope);
    }
}

#[test]
fn the_error_for_a_car_file_says_that_it_is_one() {
    let version_1 =
        "1e a2 65726f6f7473 81 d82a 4a00015500050001020304 6776657273696f6e 01 0e 015500050001020304 0001020304";
    let version_2 = format!("0a a1 6776657273696f6e 02 {} {version_1}", "00".repeat(40));
    for car in [hex(version_1), hex(&version_2)] {
        for format in FORMATS {
            run(&format!("check --from {format}"), &car).assert_error(1, "this is a CAR file");
        }
        for args in
            ["cid", "cid --lines", "cid --each /a", "cid --max-bytes 9", "convert --from dag-cbor --to json --lossy"]
        {
            run(args, &car).assert_error(1, "this is a CAR file");
        }
        run("verify bafkqabiaaebagba", &car).assert_error(1, "out of the CAR file");
    }
    // This valid byte string of 162 bytes starts with the same bytes as a CAR file.
    run("check --from dag-cbor", hex(&format!("58a2 65726f6f7473 {}", "00".repeat(156)))).bytes();
}
