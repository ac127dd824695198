//! Input that is too deep, too long or endless is rejected early, with little memory and a short message.

use std::io::{self, Read};
use std::iter;

use richjson_core::{ErrorKind, Link, Result, Value, to_value};
use serde::de::IgnoredAny;
use serde::{Serialize, Serializer};

use crate::codec::{Codec, Format};
use crate::guard::with_timeout_and_small_stack;
use crate::meter::{KIB, MIB, capped};
use crate::sources::{Document, Endless};

const MILLION: usize = 1_000_000;

#[track_caller]
fn assert_rejected<T>(result: Result<T>, kind: ErrorKind) {
    let error = result.map(drop).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().len() < KIB, "{error}");
}

/// Checks that each way of reading `text` fails with an error of this `kind`, and uses at most `cap` bytes of memory in
/// addition to its copy of the input.
#[track_caller]
fn assert_text_rejected(format: Format, text: &str, kind: ErrorKind, cap: usize) {
    let codec = format.codec();
    assert_rejected(capped(cap, || codec.read::<Value>(text)), kind);
    assert_rejected(capped(cap, || codec.read::<IgnoredAny>(text)), kind);
    let with_input = cap + 2 * text.len();
    assert_rejected(capped(with_input, || codec.read_from::<Value>(&mut text.as_bytes())), kind);
    assert_rejected(capped(with_input, || codec.stream::<Value>(&mut text.as_bytes()).next().unwrap()), kind);
}

fn nested(open: &str, innermost: &str, close: &str) -> String {
    [&open.repeat(MILLION), innermost, &close.repeat(MILLION)].concat()
}

#[test]
fn a_million_levels_are_rejected() {
    with_timeout_and_small_stack(|| {
        let member = |tag: &str| Format::Tjson.map([("v", tag, "[]")]);
        for (format, text) in [
            (Format::Dag, nested("[", "", "]")),
            (Format::Dag, nested(r#"{"a":"#, "1", "}")),
            (Format::Dag, nested(r#"{"/":"#, "1", "}")),
            (Format::Dag, nested(r#"{"/":{"bytes":"#, "1", "}}")),
            (Format::MemoDb, nested("[", "", "]")),
            (Format::MemoDb, nested(r#"{"map":{"a":"#, "1", "}}")),
            (Format::Tjson, nested(r#"{"a:O":"#, "{}", "}")),
            (Format::Tjson, nested(r#"{"a:A<O>":["#, "", "]}")),
            (Format::Tjson, nested(r#"{"a:S<O>":["#, "", "]}")),
            (Format::Tjson, member(&nested("A<", "", ">"))),
            (Format::Tjson, member(&nested("S<", "i", ">"))),
        ] {
            assert_text_rejected(format, &text, ErrorKind::DepthLimit, 256 * KIB);
        }
    });
}

#[test]
fn a_megabyte_that_is_not_a_valid_scalar_is_rejected() {
    with_timeout_and_small_stack(|| {
        let digits = "7".repeat(MIB);
        let quoted = format!("\"{digits}\"");
        for (format, tag, value, kind) in [
            (Format::Dag, "", format!(r#"{{"/":"Qm{digits}"}}"#), ErrorKind::InvalidLink),
            (Format::Dag, "", format!(r#"{{"/":"z{digits}"}}"#), ErrorKind::InvalidLink),
            (Format::MemoDb, "", format!(r#"{{"cid":"Qm{digits}"}}"#), ErrorKind::InvalidLink),
            (Format::Dag, "", digits.clone(), ErrorKind::OutOfRange),
            (Format::Dag, "", format!("-{digits}.5"), ErrorKind::OutOfRange),
            (Format::Dag, "", format!("1e{digits}"), ErrorKind::OutOfRange),
            (Format::MemoDb, "", digits.clone(), ErrorKind::OutOfRange),
            (Format::MemoDb, "", format!("0.{digits}"), ErrorKind::InvalidNumber),
            (Format::Tjson, "i", quoted.clone(), ErrorKind::OutOfRange),
            (Format::Tjson, "u", quoted.clone(), ErrorKind::OutOfRange),
            (Format::Tjson, "f", digits.clone(), ErrorKind::OutOfRange),
            (Format::Tjson, "t", format!("\"2016-10-02T07:31:51.{digits}Z\""), ErrorKind::InvalidTimestamp),
            (Format::Tjson, &digits, quoted.clone(), ErrorKind::InvalidTag),
        ] {
            assert_text_rejected(format, &format.map([("v", tag, &*value)]), kind, 16 * KIB);
        }
        assert_rejected(capped(16 * KIB + 3 * MIB, || format!("Qm{digits}").parse::<Link>()), ErrorKind::InvalidLink);
    });
}

#[test]
fn a_megabyte_of_digits_is_rounded_correctly() {
    with_timeout_and_small_stack(|| {
        let zeros = "0".repeat(MIB);
        for (number, expected) in [
            (format!("1{zeros}e-{MIB}"), 1.0),
            (format!("0.{zeros}25e{}", MIB + 1), 2.5),
            (format!("1e{zeros}1"), 10.0),
            (format!("1e-1{zeros}"), 0.0),
            // 2^53 + 1 is halfway between two floats, so a final digit a megabyte later decides how it rounds.
            (format!("9007199254740993.{zeros}1"), 9_007_199_254_740_994.0),
            (format!("9007199254740993.{zeros}"), 9_007_199_254_740_992.0),
        ] {
            for format in Format::CURRENT {
                let value =
                    if format == Format::MemoDb { format!(r#"{{"float":"{number}"}}"#) } else { number.clone() };
                let text = format.map([("v", "f", &*value)]);
                assert_eq!(capped(16 * KIB, || format.codec().read::<Document<f64>>(&text)).unwrap().v, expected);
            }
        }
    });
}

fn first_of_stream(codec: Codec, reader: &mut dyn Read) -> Result<IgnoredAny> {
    codec.stream(reader).next().unwrap()
}

/// Reads `start` followed by endless copies of `pattern`. Checks that reading fails with an error of this `kind` before
/// it has consumed more than `budget` bytes of the copies.
#[track_caller]
fn assert_endless_rejected(codec: Codec, start: &str, pattern: &[u8], kind: ErrorKind, budget: usize) {
    for read in [Codec::read_from::<IgnoredAny>, first_of_stream] {
        let mut endless = Endless::new(pattern);
        assert_rejected(capped(2 * budget, || read(codec, &mut start.as_bytes().chain(&mut endless))), kind);
        assert!(endless.bytes_read <= budget, "read {} bytes of {}", endless.bytes_read, pattern.escape_ascii());
    }
}

#[test]
fn an_endless_reader_of_invalid_text_is_rejected_long_before_the_size_limit() {
    with_timeout_and_small_stack(|| {
        for (format, start, pattern, kind) in [
            (Format::Dag, "", &b"["[..], ErrorKind::DepthLimit),
            (Format::Dag, "", b"y\n", ErrorKind::Syntax),
            (Format::Dag, "", b"\0", ErrorKind::Syntax),
            (Format::Dag, "\"", b"\xff", ErrorKind::Encoding),
            (Format::Dag, "{", br#""a":1,"#, ErrorKind::DuplicateKey),
            (Format::MemoDb, "", br#"{"map":{"a":"#, ErrorKind::DepthLimit),
            (Format::MemoDb, "[", b"1.5,", ErrorKind::InvalidNumber),
            (Format::Tjson, "", br#"{"a:O":"#, ErrorKind::DepthLimit),
            (Format::Tjson, "", b"[", ErrorKind::InvalidTag),
        ] {
            assert_endless_rejected(format.codec(), start, pattern, kind, 256 * KIB);
        }
    });
}

#[test]
fn an_endless_number_is_rejected_unless_some_ending_would_make_it_valid() {
    with_timeout_and_small_stack(|| {
        let starts = [(Format::Dag, ""), (Format::Dag, "[1,"), (Format::MemoDb, ""), (Format::Tjson, r#"{"v:f":"#)];
        for (format, start) in starts {
            for pattern in ["e", "E", "-", "+", ".", "0", "1.", "1e", "-1", "1+"] {
                // These two patterns start with a valid float, and MemoDB JSON rejects a float outside a wrapper first.
                let kind = if format == Format::MemoDb && ["1.", "1e"].contains(&pattern) {
                    ErrorKind::InvalidNumber
                } else {
                    ErrorKind::Syntax
                };
                assert_endless_rejected(format.codec(), start, pattern.as_bytes(), kind, 256 * KIB);
            }
        }
        for (codec, start, pattern, kind) in [
            (Format::Dag.codec(), "true", "e", ErrorKind::Syntax),
            (Format::Dag.codec(), "1e", "9", ErrorKind::OutOfRange),
            (Format::Dag.codec().canonical().unwrap(), "0.", "1", ErrorKind::NotCanonical),
            (Format::MemoDb.codec(), "", "1", ErrorKind::OutOfRange),
            (Format::MemoDb.codec(), "0.", "0", ErrorKind::InvalidNumber),
            (Format::Tjson.codec(), "", "1", ErrorKind::InvalidTag),
            (Format::Tjson.codec(), r#"{"v:S<f>":["#, "1,", ErrorKind::DuplicateMember),
            (Format::Tjson.codec(), r#"{"v:S<O>":[{"#, r#""a:f":1,"#, ErrorKind::DuplicateKey),
        ] {
            assert_endless_rejected(codec, start, pattern.as_bytes(), kind, 256 * KIB);
        }
    });
}

#[test]
fn a_reader_accepts_a_long_number_whose_exponent_brings_it_into_range() {
    with_timeout_and_small_stack(|| {
        let zeros = "0".repeat(100_000);
        for text in [format!("1{zeros}e-100000"), format!("1{}e-{zeros}1000", &zeros[..1000])] {
            assert_eq!(Format::Dag.codec().read_from::<f64>(&mut text.as_bytes()).unwrap(), 1.0);
        }
    });
}

#[test]
fn an_endless_reader_of_valid_text_is_rejected_at_the_size_limit() {
    with_timeout_and_small_stack(|| {
        for (format, start, pattern) in [
            (Format::Dag, "", " "),
            (Format::Dag, "", "1"),
            (Format::Dag, "\"", "é\\n"),
            (Format::Dag, "[", "[],"),
            (Format::MemoDb, r#"{"base64":""#, "A"),
            (Format::Tjson, r#"{""#, "A<"),
            (Format::Tjson, r#"{"v:A<b>":["#, "true,"),
        ] {
            let codec = format.codec().max_bytes(MIB);
            assert_endless_rejected(codec, start, pattern.as_bytes(), ErrorKind::SizeLimit, MIB + 16 * KIB);
        }
    });
}

#[test]
#[ignore = "reads a gibibyte"]
fn an_endless_reader_is_rejected_at_a_gibibyte_by_default() {
    with_timeout_and_small_stack(|| {
        let result = capped(1025 * MIB, || serde_dagjson::from_reader::<IgnoredAny, _>(io::repeat(b' ')));
        assert_rejected(result, ErrorKind::SizeLimit);
    });
}

/// A value that is infinitely deep or infinitely long when it is serialized.
#[derive(Clone, Copy)]
enum Unending {
    DeepList,
    DeepMap,
    DeepVariant,
    LongList,
    LongMap,
}

impl Serialize for Unending {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::DeepList => serializer.collect_seq([self]),
            Self::DeepMap => serializer.collect_map([("a", self)]),
            Self::DeepVariant => serializer.serialize_newtype_variant("Unending", 0, "Deep", self),
            Self::LongList => serializer.collect_seq(iter::repeat((1, 2))),
            Self::LongMap => serializer.collect_map((0u64..).map(|key| (key, true))),
        }
    }
}

#[test]
fn an_endless_value_is_rejected_on_writing() {
    with_timeout_and_small_stack(|| {
        for codec in Format::CURRENT.map(Format::codec) {
            for v in [Unending::DeepList, Unending::DeepMap, Unending::DeepVariant] {
                assert_rejected(capped(64 * KIB, || codec.write(&Document { v })), ErrorKind::DepthLimit);
            }
            for v in [Unending::LongList, Unending::LongMap] {
                assert_rejected(capped(16 * MIB, || codec.max_bytes(MIB).write(&Document { v })), ErrorKind::SizeLimit);
            }
        }
    });
}

#[test]
fn indentation_counts_towards_the_size_limit() {
    with_timeout_and_small_stack(|| {
        // The compact text is about 100 KB long. The pretty text is 10 MB, since each element is indented by 400
        // spaces.
        let deep = (0..200).fold(to_value(vec![1; 25_000]).unwrap(), |inner, _| Value::List(vec![inner]));
        let document = Document { v: deep };
        for codec in Format::CURRENT.map(|format| format.codec().max_bytes(MIB)) {
            codec.write(&document).unwrap();
            assert_rejected(capped(16 * MIB, || codec.write_pretty(&document)), ErrorKind::SizeLimit);
        }
    });
}
