//! Bounds on the memory and the work of streams: for very long lists, for long runs of whitespace, and for input that
//! arrives in small pieces or never ends.

use std::cell::Cell;
use std::io::{self, Read};

use richjson_core::ErrorKind::{self, DepthLimit, SizeLimit, Syntax};
use serde::de::{Deserialize, Deserializer, IgnoredAny};

use crate::codec::Format;
use crate::guard::with_timeout_and_small_stack;
use crate::meter::{KIB, MIB, capped};
use crate::sources::Endless;

/// Returns the text before and after the elements of the list `rows` in a document. `tag` is the list's TJSON tag.
fn around_rows(format: Format, tag: &str) -> (String, String) {
    let text = format.map([("first", "b", "true"), ("rows", tag, "[…]"), ("last", "b", "true")]);
    text.split_once('…').map(|(before, after)| (before.into(), after.into())).unwrap()
}

fn reads_a_list_in_little_memory(len: usize, max_bytes: usize) {
    for format in Format::CURRENT {
        let (before, after) = around_rows(format, "A<O>");
        let row = format.map([("name", "s", &*format!("\"{}\"", "é".repeat(100)))]);
        let count = len / (row.len() + 1);
        let rows = Endless::new(format!("{row},")).take((count * (row.len() + 1) - 1) as u64);
        let mut reader = before.as_bytes().chain(rows).chain(after.as_bytes());
        let elements = format.codec().max_bytes(max_bytes).stream_list::<richjson_core::Value>(&mut reader, "/rows");
        assert_eq!(capped(MIB, || elements.map(Result::unwrap).count()), count);
    }
}

#[test]
fn a_list_has_no_limit() {
    with_timeout_and_small_stack(|| reads_a_list_in_little_memory(4 * MIB, KIB));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_list_past_a_gibibyte_takes_a_mebibyte() {
    with_timeout_and_small_stack(|| reads_a_list_in_little_memory(1200 * MIB, 1024 * MIB));
}

/// Returns a reader over `text` in which each `_` is replaced by 2 MiB of whitespace.
fn with_long_whitespace(text: &str) -> Box<dyn Read + '_> {
    match text.split_once('_') {
        Some((before, after)) => {
            let run = Endless::new("      \r\n").take(2 * MIB as u64);
            Box::new(before.as_bytes().chain(run).chain(with_long_whitespace(after)))
        }
        None => Box::new(text.as_bytes()),
    }
}

#[test]
fn whitespace_outside_the_values_that_are_read_is_not_held() {
    with_timeout_and_small_stack(|| {
        for format in Format::CURRENT {
            let codec = format.codec();
            let text = format.map([("a", "A<b>", "[_true]_"), ("rows", "A<b>", "_[_true_,_false_]_")]);
            let text = format!("_{text}_");
            let mut reader = with_long_whitespace(&text);
            let rows: Result<Vec<bool>, _> = capped(256 * KIB, || codec.stream_list(&mut reader, "/rows").collect());
            assert_eq!(rows.unwrap(), [true, false]);

            let document = format.map([("a", "b", "true")]);
            let text = format!("_{document}_");
            let mut reader = with_long_whitespace(&text);
            capped(256 * KIB, || codec.read_from::<IgnoredAny>(&mut reader)).unwrap();

            let text = format!("_{document}_{document}_");
            let mut reader = with_long_whitespace(&text);
            assert_eq!(capped(256 * KIB, || codec.stream::<IgnoredAny>(&mut reader).map(Result::unwrap).count()), 2);
        }
    });
}

#[test]
fn nothing_but_the_list_may_be_endless() {
    with_timeout_and_small_stack(|| {
        for format in Format::CURRENT {
            let assert_rejected = |start: &str, pattern: &str, max_bytes: usize, kind: ErrorKind| {
                let mut reader = start.as_bytes().chain(Endless::new(pattern));
                let elements = format.codec().max_bytes(max_bytes).stream_list::<IgnoredAny>(&mut reader, "/rows");
                let error = capped(MIB, || elements.last()).unwrap().unwrap_err();
                assert_eq!(error.kind(), kind, "{start}{pattern}…: {error}");
            };
            let (before, after) = around_rows(format, "A<s>");
            let (outside, _) = around_rows(format, "A<A<s>>");
            let (set, _) = around_rows(format, "S<s>");
            let first = &before[..before.find("true").unwrap()];
            for (start, pattern) in [
                (format!("{before}\"a\",\""), "x"),
                (format!("{outside}[\"a\""), ",\"a\""),
                (before.clone(), " "),
                (format!("{before}\"a\""), "\n"),
                (format!("{before}\"a\","), " "),
                (format!("{before}{after}"), " "),
                (format!("{before}],\""), "x"),
                (format!("{set}\""), "x"),
                (String::new(), " "),
                (first.into(), " "),
                (format!("{first}true,\""), "x"),
            ] {
                assert_rejected(&start, pattern, 200 * KIB, SizeLimit);
            }
            assert_rejected(&format!("{outside}[\"a\""), "?", usize::MAX, Syntax);
            assert_rejected(&format!("{before}]"), "?", usize::MAX, Syntax);
            assert_rejected(first, "?", usize::MAX, Syntax);
            assert_rejected(&format!("{before}]?"), " ", usize::MAX, Syntax);
            assert_rejected(&format!("{first}?"), " ", usize::MAX, Syntax);
            if format != Format::Tjson {
                assert_rejected(&before, "[", usize::MAX, DepthLimit);
            }
        }
    });
}

/// A reader that returns at most seven bytes from each read.
struct Drip<'a>(&'a [u8]);

impl Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(7).read(buffer)
    }
}

thread_local!(static STARTED: Cell<usize> = const { Cell::new(0) });

/// A type that counts in `STARTED` how often it is deserialized.
struct Counted;

impl<'de> Deserialize<'de> for Counted {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        STARTED.set(STARTED.get() + 1);
        IgnoredAny::deserialize(deserializer).map(|_| Self)
    }
}

#[test]
fn a_value_that_arrives_in_small_pieces_is_deserialized_at_most_twice() {
    with_timeout_and_small_stack(|| {
        let codec = Format::Dag.codec();
        let large = format!("[{}[]]", r#"[1,"a"],"#.repeat(100_000));
        let lines = format!("[]\n[]\n{large}\n{large}\n");
        assert_eq!(codec.stream::<Counted>(&mut Drip(lines.as_bytes())).map(Result::unwrap).count(), 4);
        assert!(STARTED.take() <= 2 * 4);

        let members: String = (0..50_000).map(|number| format!(r#""{number}":[],"#)).collect();
        let text = format!(r#"{{{members}"large":{large},"rows":[[],{large},{large}]}}"#);
        assert_eq!(codec.stream_list::<Counted>(&mut Drip(text.as_bytes()), "/rows").map(Result::unwrap).count(), 3);
        assert!(STARTED.take() <= 2 * 3);
    });
}
