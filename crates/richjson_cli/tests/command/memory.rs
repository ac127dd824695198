//! The memory that the command needs. Each test runs the binary under a limit, and the binary aborts if it exceeds it.

use std::process::{Command, Stdio};

use crate::run::{LINK, Outcome, feed, hex, run};

/// A limit that has room for the stack and the input, which are a few megabytes each, but not for a `Value`.
const DATA_KIB: usize = 64 * 1024;
const MAPS: usize = 400_000;

fn run_confined(args: &str, input: &[u8]) -> Outcome {
    run_within(DATA_KIB, args, input)
}

/// Runs the binary with at most `data_kib` KiB of writable memory.
fn run_within(data_kib: usize, args: &str, input: &[u8]) -> Outcome {
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("ulimit -c 0; ulimit -d {data_kib}; exec \"$0\" {args}"),
        env!("CARGO_BIN_EXE_richjson"),
    ]);
    feed(shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), input)
}

#[test]
fn plain_json_is_checked_and_laid_out_without_its_values() {
    let document = format!("[{}0]", r#"{"/":""},"#.repeat(MAPS));
    assert_ne!(run_confined("convert --from json --to dag-cbor", document.as_bytes()).status, Some(0));
    run_confined("check --from json", document.as_bytes()).bytes();
    assert!(run_confined("fmt --from json --preserve", document.as_bytes()).text() == document);
}

#[test]
fn text_goes_to_text_without_its_values() {
    let run_confined = |args: &str, input: &[u8]| run_within(24 * 1024, args, input);
    let json = format!(r#"{{"v":[{}{{}}]}}"#, r#"{"b":0,"a":0},"#.repeat(MAPS / 10));
    assert_ne!(run_confined("convert --from json --to dag-cbor", json.as_bytes()).status, Some(0));
    let mut document = json.clone().into_bytes();
    for formats in ["json", "tjson", "memodb-json", "dag-json", "json"].windows(2) {
        document = run_confined(&format!("convert --from {} --to {}", formats[0], formats[1]), &document).bytes();
        if formats[1].contains('-') {
            run_confined(&format!("cid --from {}", formats[1]), &document).bytes();
        }
    }
    assert!(document == run_confined("fmt --from json", json.as_bytes()).bytes());
    run_confined("fmt --from json", format!("{json}?").as_bytes()).assert_error(1, "expected the end");
}

/// Runs `args` without a limit to learn the output's length, and then with 16 times the longer of input and output.
#[track_caller]
fn assert_within_16_times(args: &str, input: &str) {
    /// The memory that the binary needs for any input, given the small stack that `--max-depth 8` asks for.
    const BASE_KIB: usize = 4 * 1024;

    let args = format!("{args} --max-depth 8");
    let expected = run(&args, input);
    assert_eq!(expected.status, Some(0), "{args}: {}", expected.stderr);

    let limit_kib = BASE_KIB + 16 * input.len().max(expected.stdout.len()) / 1024;
    let limited = run_within(limit_kib, &args, input.as_bytes());
    assert!(limited.status == Some(0) && limited.stdout == expected.stdout, "{args}: {}", limited.stderr);
}

/// Returns a map with `count` keys of three characters each, which are not sorted.
fn map_of_short_keys(count: usize, value_suffix: &str) -> String {
    let alphabet: Vec<char> = ('0'..='~').filter(|c| !matches!(c, '\\' | ':')).collect();
    let base = alphabet.len();
    let members: Vec<String> = (0..count)
        .map(|n| {
            let key = String::from_iter([n % base, n / base % base, n / base / base].map(|digit| alphabet[digit]));
            format!("\"{key}{value_suffix}")
        })
        .collect();
    format!("{{{}}}", members.join(","))
}

#[test]
fn a_map_of_many_short_keys_needs_at_most_16_times_its_length() {
    // Hash tables and vectors have the most unused room just after they have doubled. These two counts are just above
    // seven eighths of 2^17, where a hash table grows, and just above 2^17 itself.
    for count in [114_700, 131_100] {
        let map = map_of_short_keys(count, "\":0");
        for args in ["check --from json", "links --from dag-json", "fmt --from json", "fmt --from json --preserve"] {
            assert_within_16_times(args, &map);
        }
        assert_within_16_times("fmt --from json --each=", &format!("[{map}]"));
        assert_within_16_times("cid --from memodb-json", &format!(r#"{{"map":{map}}}"#));

        let tjson_map = map_of_short_keys(count, ":f\":0.5");
        assert_within_16_times("hash --from tjson", &tjson_map);
        assert_within_16_times("fmt --from tjson", &map_of_short_keys(count, ":f\":0"));
    }
}

#[test]
fn a_list_of_many_small_values_needs_at_most_16_times_its_length() {
    let list = format!("[{}0]", r#"0,null,[],{"":0},"#.repeat(30_000));
    for args in ["check", "fmt --pretty", "convert --to memodb-json", "convert --to tjson --envelopes", "cid", "hash"] {
        assert_within_16_times(&format!("{args} --from dag-json"), &list);
    }
    // `hash` writes TJSON as an intermediate step. The null forces each integer into an envelope of 11 bytes.
    assert_within_16_times("hash --from json", &format!("[{}null]", "0,".repeat(250_000)));
}

#[test]
fn indented_text_is_not_held() {
    let document = format!("{}{}0{}", "[".repeat(250), "0,".repeat(60_000), "]".repeat(250));
    assert!(run_within(24 * 1024, "fmt --from json --pretty", document.as_bytes()).bytes().len() > 28 << 20);
    run("fmt --from json --pretty --max-bytes 1000000", document).assert_error(1, "the output that is too long");
}

#[test]
fn dag_cbor_is_checked_and_searched_without_its_values() {
    let document = hex(&format!("9a {:08x} {} d82a 4a00015500050001020304", MAPS + 1, "a16000".repeat(MAPS)));
    assert_ne!(run_confined("fmt --from dag-cbor", &document).status, Some(0));
    run_confined("check --from dag-cbor", &document).bytes();
    assert_eq!(run_confined("links --from dag-cbor", &document).text(), format!("{LINK}\n"));
}

#[test]
fn a_list_may_be_larger_than_memory_and_than_the_limit() {
    let element = format!(r#"{{"a":"{}"}}"#, "x".repeat(4000));
    let document = format!(r#"{{"rows":[{}],"z":1}}"#, vec![&*element; 10_000].join(","));
    let lines = run_within(24 * 1024, "fmt --from json --each /rows --max-bytes 5000", document.as_bytes()).text();
    assert!(lines == format!("{element}\n").repeat(10_000));
}

#[test]
fn keep_going_skips_an_overlong_line_without_holding_it() {
    let input = [&vec![b'1'; 40 << 20][..], b"\n?"].concat();
    let outcome = run_within(24 * 1024, "check --from json --lines --keep-going --max-bytes 100", &input);
    outcome.assert_error(1, "<stdin>:2:1: error");
}

#[test]
fn verify_streams_past_any_limit() {
    let zeros = vec![0; 80 << 20];
    // The CID has the DAG-JSON codec, so `verify` keeps the first megabytes in case it has to explain a mismatch.
    run_confined("verify --max-bytes 10 baguqeeragor2chku32hn4ycmeq6o37pb55fvgtk6umtzzhovpxzribc4eppq", &zeros).bytes();
    run_confined(&format!("verify {LINK}"), &zeros).assert_error(1, "far longer");
}

#[test]
fn verify_builds_no_costly_values_to_explain_a_mismatch() {
    let document = hex(&format!("9a {MAPS:08x} {}", "a16000".repeat(MAPS)));
    let cid = "bafyreifa2oxz5bxfkf7xfg5nazl6frxtw7idrgmjjsgwwm3vsb2mre5v4m";
    run_confined(&format!("verify {cid}"), &document).assert_error(1, "do not match");
}

/// Returns a list in `format` that repeats `element` and has at most `len` bytes.
fn list_of(format: &str, element: &[u8], len: usize) -> Vec<u8> {
    if format == "dag-cbor" {
        return [&[0x9f], &element.repeat((len - 2) / element.len())[..], &[0xff]].concat();
    }
    [b"[", &[element, b","].concat().repeat((len - 3) / (element.len() + 1))[..], b"0]"].concat()
}

#[test]
fn verify_keeps_its_hint_within_128_mib_whatever_the_shape() {
    /// A DAG-JSON CID, and a DAG-CBOR CID with MemoDB's hash function.
    const CIDS: [&str; 2] = [
        "baguqeeraimsyz73yh7tqg3mkimbt7ayk37da5qbxhashgveky5blrcbje53q",
        "uAXGg5AIgvd2BPGNCOXIxce8_7phXm5SWTjuxyz5CcmLIwGjVIxk",
    ];
    let cbor = ["8181818181818180", "9f9f9f00ffffff", "a160a160a16000", "f4", "4100"].map(hex);
    let text = ["[[[[[[[0]]]]]]]", r#"{"":{"\"":[0]}}"#].map(Vec::from);
    let shapes = cbor.iter().map(|element| ("dag-cbor", element)).chain(text.iter().map(|text| ("dag-json", text)));
    for ((format, element), cid) in shapes.zip(CIDS.into_iter().cycle()) {
        for len in [4_000_000, 1_500_000, 500_000] {
            // The limit is 128 MiB for the explanation, and 16 MiB for the stack and the input.
            let outcome =
                run_within(144 * 1024, &format!("verify --from {format} {cid}"), &list_of(format, element, len));
            outcome.assert_error(1, "do not match");
        }
    }
}

#[test]
fn verify_does_not_count_brackets_inside_a_string_as_values() {
    let string = "[{,".repeat(1 << 20);
    let text = format!("\"{string}\"");
    let cbor = [hex("7a 00300000"), string.into_bytes()].concat();
    let cid = run("cid", &text).text();
    for (format, input) in [("dag-json", format!(" {text}").into_bytes()), ("dag-cbor", cbor)] {
        run(&format!("verify --from {format} {cid}"), input).assert_error(1, "only the encoding is to blame");
    }
}
