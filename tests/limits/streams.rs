//! What lists larger than memory cost, and input that arrives a little at a time or never ends.

use std::cell::Cell;
use std::io::{self, Read};

use richjson_core::ErrorKind::{self, DepthLimit, SizeLimit, Syntax};
use serde::de::{Deserialize, Deserializer, IgnoredAny};

use crate::codec::Format;
use crate::guard::guarded;
use crate::meter::{KIB, MIB, capped};
use crate::sources::Endless;

/// The text before and after the elements of a document's list `rows`.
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
    guarded(|| reads_a_list_in_little_memory(4 * MIB, KIB));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_list_past_a_gibibyte_takes_a_mebibyte() {
    guarded(|| reads_a_list_in_little_memory(1200 * MIB, 1024 * MIB));
}

#[test]
fn nothing_but_the_list_may_be_endless() {
    guarded(|| {
        for format in Format::CURRENT {
            let refuses = |start: &str, pattern: &str, max_bytes: usize, kind: ErrorKind| {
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
                refuses(&start, pattern, 200 * KIB, SizeLimit);
            }
            refuses(&format!("{outside}[\"a\""), "?", usize::MAX, Syntax);
            refuses(&format!("{before}]"), "?", usize::MAX, Syntax);
            refuses(first, "?", usize::MAX, Syntax);
            if format != Format::Tjson {
                refuses(&before, "[", usize::MAX, DepthLimit);
            }
        }
    });
}

/// Gives seven bytes at a time.
struct Drip<'a>(&'a [u8]);

impl Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(7).read(buffer)
    }
}

thread_local!(static STARTED: Cell<usize> = const { Cell::new(0) });

/// Counts how often it is read.
struct Counted;

impl<'de> Deserialize<'de> for Counted {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        STARTED.set(STARTED.get() + 1);
        IgnoredAny::deserialize(deserializer).map(|_| Self)
    }
}

#[test]
fn what_arrives_a_little_at_a_time_is_not_read_again_and_again() {
    guarded(|| {
        let (codec, large) = (Format::Dag.codec(), format!("[{}[]]", r#"[1,"a"],"#.repeat(100_000)));
        let lines = format!("[]\n[]\n{large}\n{large}\n");
        assert_eq!(codec.stream::<Counted>(&mut Drip(lines.as_bytes())).map(Result::unwrap).count(), 4);
        assert!(STARTED.take() <= 2 * 4);

        let members: String = (0..50_000).map(|number| format!(r#""{number}":[],"#)).collect();
        let text = format!(r#"{{{members}"large":{large},"rows":[[],{large},{large}]}}"#);
        assert_eq!(codec.stream_list::<Counted>(&mut Drip(text.as_bytes()), "/rows").map(Result::unwrap).count(), 3);
        assert!(STARTED.take() <= 2 * 3);
    });
}
