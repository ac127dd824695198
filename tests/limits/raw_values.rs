//! The memory that it takes to write a `RawValue`. The shapes here are those for which building a `Value` would take
//! the most memory in relation to the text.

use serde::Serialize;

use crate::codec::{Codec, Format};
use crate::guard::with_timeout_and_small_stack;
use crate::meter::measure;
use crate::sources::scattered;

/// The documented bound on memory, as a multiple of the output's length.
const BOUND: usize = 16;
/// A buffer that grows by a quarter at a time is copied five times over. Growing by a fixed step would far exceed this.
const MAX_COPY_FACTOR: usize = 5 * BOUND;

const ENVELOPES: Codec = Codec::Tjson(serde_tjson::Options::new().envelopes(true));

/// Asserts that each of `codecs` writes `raw` in at most 16 times the memory of its output, and without copying the
/// output again and again.
#[track_caller]
fn assert_within_bound(what: &str, codecs: &[Codec], raw: &impl Serialize) {
    for codec in codecs {
        let (text, usage) = measure(|| codec.write(raw).unwrap());
        assert!(usage.peak <= BOUND * text.len(), "{what}, {codec:?}: {usage:?} for {} bytes", text.len());
        assert!(usage.copied <= MAX_COPY_FACTOR * text.len(), "{what}, {codec:?}: {usage:?} for {} bytes", text.len());
    }
}

/// Checks the bound in every format, for the DAG-JSON that `make` returns for sizes from `smallest` to twice that.
#[track_caller]
fn assert_dag_json_within_bound(what: &str, smallest: usize, make: impl Fn(usize) -> String) {
    let codecs = [Format::Dag.codec(), Format::MemoDb.codec(), Format::Tjson.codec(), ENVELOPES];
    for size in sizes(smallest) {
        let text = format!(r#"{{"v":{}}}"#, make(size));
        assert_within_bound(what, &codecs, &serde_dagjson::from_str::<serde_dagjson::RawValue>(&text).unwrap());
    }
}

fn sizes(smallest: usize) -> impl Iterator<Item = usize> {
    (0..3).map(move |step| smallest + smallest * step / 3)
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(",")
}

fn list(element: &str, len: usize) -> String {
    format!("[{}]", vec![element; len].join(","))
}

/// Returns a different name for each `number`, as short as possible without characters that need an escape.
fn name(number: usize) -> String {
    let letters = b"!#%&'()*+,-.0123456789;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~";
    let rest = if number < letters.len() { String::new() } else { name(number / letters.len() - 1) };
    format!("{}{rest}", char::from(letters[number % letters.len()]))
}

#[test]
fn lists_of_tiny_parts() {
    with_timeout_and_small_stack(|| {
        for element in ["0", "[]", "{}", r#"{"":0}"#, r#"{"b":0,"a":[0]}"#, "[[[[[[[[0]]]]]]]]"] {
            assert_dag_json_within_bound(element, 40_000 / element.len(), |len| list(element, len));
        }
    });
}

#[test]
fn maps_of_tiny_members_in_any_order() {
    with_timeout_and_small_stack(|| {
        for (prefix, smallest) in [("", 4800), ("", 20_000), (r"\n", 4800), (r"\u0041", 4800)] {
            let member = |number| format!(r#""{prefix}{}":0"#, name(number));
            assert_dag_json_within_bound(prefix, smallest, |len| format!("{{{}}}", joined(scattered(len).map(member))));
        }
    });
}

#[test]
fn long_scalars_and_keys() {
    with_timeout_and_small_stack(|| {
        for piece in ["a", r"\n", r"a\u0041", r"\u0000"] {
            assert_dag_json_within_bound(piece, 40_000, |len| format!(r#""{}""#, piece.repeat(len)));
        }
        assert_dag_json_within_bound("key", 40_000, |len| format!(r#"{{"{}":0,"":0}}"#, "a".repeat(len)));
        assert_dag_json_within_bound("bytes", 12_000, |len| format!(r#"{{"/":{{"bytes":"{}"}}}}"#, "AAAA".repeat(len)));
    });
}

#[test]
fn text_that_is_mostly_whitespace() {
    with_timeout_and_small_stack(|| {
        let element = format!("[{}]", " ".repeat(130));
        assert_dag_json_within_bound("whitespace", 12_000, |len| list(&element, len));
    });
}

#[test]
fn tjson_sets() {
    with_timeout_and_small_stack(|| {
        for len in sizes(8000) {
            let text = format!(r#"{{"v:S<f>":[{}]}}"#, joined(scattered(len).map(|number| number.to_string())));
            let raw: serde_tjson::RawValue = serde_tjson::from_str(&text).unwrap();
            assert_within_bound("floats", &[Format::Dag.codec(), Format::Tjson.codec()], &raw);

            let text = format!(r#"{{"v:S<s>":[{}]}}"#, joined(scattered(len).map(|n| format!(r#""{}""#, name(n)))));
            let raw: serde_tjson::RawValue = serde_tjson::from_str(&text).unwrap();
            assert_within_bound("strings", &[Format::Dag.codec(), Format::Tjson.codec()], &raw);
        }
    });
}

#[test]
fn the_deepest_text_fits_the_stack() {
    with_timeout_and_small_stack(|| {
        for (open, close) in [(r#"{"b":0,"a":"#, "}"), ("[", "]")] {
            let text = format!("{}{}{}", open.repeat(255), list("0", 200_000), close.repeat(255));
            let raw: serde_dagjson::RawValue = serde_dagjson::from_str(&text).unwrap();
            assert_within_bound(open, &[Format::Dag.codec()], &raw);
        }
    });
}
