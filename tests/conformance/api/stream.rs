//! Tests of `stream` and `Deserializer::into_iter`, which yield documents that follow one another.

use std::collections::BTreeMap;
use std::io::{self, Read, read_to_string};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_dagjson::{ErrorKind, Options, RawValue, Result, Value, value};

use crate::formats::{ALL, with_options};
use crate::samples::{Field, field};

#[test]
fn any_whitespace_or_none_may_separate_documents() {
    let documents = ["}", "\"\n", "\\"].map(|text| field(text.to_owned()));
    for format in ALL {
        for separator in ["\n", "\r\n", " \n\n", ""] {
            let text: String = documents.iter().map(|value| format.write(value).unwrap() + separator).collect();
            let read: Result<Vec<Field<String>>> =
                with_options!(format, |options| options.stream(text.as_bytes()).collect());
            assert_eq!(read.unwrap(), documents, "{text}");
        }
    }
}

#[test]
fn a_bare_scalar_is_a_document_and_whitespace_is_not() {
    let read = |text: &str| serde_dagjson::stream(text.as_bytes()).collect::<Result<Vec<Value>>>().unwrap();
    assert_eq!(read("1 true\n\"a\"null 2.5"), [1.into(), true.into(), "a".into(), Value::Null, 2.5.into()]);
    for text in ["", " \n", "\u{feff}"] {
        assert!(read(text).is_empty(), "{text:?}");
    }
}

#[test]
fn a_document_is_yielded_before_more_is_read() {
    struct Pending;

    impl Read for Pending {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("a real reader would block here")
        }
    }
    let mut stream = serde_dagjson::stream::<Field<u8>, _>(br#"{"v":1}"#.chain(Pending));
    assert_eq!(stream.next().unwrap().unwrap(), field(1));
}

#[test]
fn an_error_has_its_position_in_the_whole_stream_and_ends_the_stream() {
    let mut stream = serde_dagjson::stream::<Field<u8>, _>(&b"{\"v\":1}\n{\"v\":2}\n{\"v\":-3}\n{\"v\":4}\n"[..]);
    let error = stream.find_map(Result::err).unwrap();
    assert_eq!((error.kind(), error.path()), (ErrorKind::OutOfRange, "v"));
    assert_eq!((error.line(), error.column(), error.offset()), (Some(3), Some(6), Some(21)));
    assert!(stream.next().is_none());
}

#[test]
fn the_options_apply_to_each_document() {
    let outcomes = |options: Options, text: &str| -> Vec<_> {
        options.stream::<Value, _>(text.as_bytes()).map(|result| result.err().map(|error| error.kind())).collect()
    };
    assert_eq!(outcomes(Options::new().max_bytes(3), "[1]\n[2]\n[10]"), [None, None, Some(ErrorKind::SizeLimit)]);
    assert_eq!(outcomes(Options::new().canonical(true), "[1]\n[ 2]\n"), [None, Some(ErrorKind::NotCanonical)]);
    assert_eq!(outcomes(Options::new(), "[1]\n[2"), [None, Some(ErrorKind::Eof)]);
}

#[test]
fn documents_in_a_slice_borrow_from_it() {
    let text = "{\"v\":\"a\"}\n[ 1 ]";
    let raw: Vec<RawValue> = serde_dagjson::Deserializer::from_str(text).into_iter().map(Result::unwrap).collect();
    assert_eq!([raw[0].get(), raw[1].get()], ["{\"v\":\"a\"}", "[ 1 ]"]);

    let mut deserializer = serde_dagjson::Deserializer::from_str("7 {\"v\":\"a\"}\n{\"v\":1} {}");
    assert_eq!(u8::deserialize(&mut deserializer).unwrap(), 7);
    let mut maps = deserializer.into_iter::<BTreeMap<&str, &str>>();
    assert_eq!((maps.next().unwrap().unwrap()["v"], maps.byte_offset()), ("a", 11));
    assert_eq!((maps.next().unwrap().unwrap_err().line(), maps.byte_offset()), (Some(2), 12));
    assert!(maps.next().is_none());
}

#[test]
fn a_deserializer_that_has_failed_yields_its_error() {
    let mut deserializer = serde_dagjson::Deserializer::from_str("[01] [2]");
    IgnoredAny::deserialize(&mut deserializer).unwrap_err();
    let kinds: Vec<_> = deserializer.into_iter::<Value>().map(|item| item.unwrap_err().kind()).collect();
    assert_eq!(kinds, [ErrorKind::Syntax]);
}

#[test]
fn into_parts_returns_the_unused_input() {
    let body = "HELLO".repeat(3000);
    for format in ALL {
        let input = format.write(&value!({"v": 5})).unwrap() + &body;
        let (unused, reader) = with_options!(format, |options| {
            let mut headers = options.stream::<Field<u8>, _>(input.as_bytes());
            assert_eq!(headers.next().unwrap().unwrap().v, 5);
            headers.into_parts()
        });
        assert_eq!(read_to_string(unused.chain(reader)).unwrap(), body);
    }
}

#[test]
fn a_truncated_byte_order_mark_in_a_slice_is_eof() {
    for (format, input) in ALL.into_iter().flat_map(|format| [(format, &b"\xef"[..]), (format, b"\xef\xbb")]) {
        let first = with_options!(format, |options| options.deserializer(input).into_iter::<Value>().next());
        assert_eq!(first.unwrap().unwrap_err().kind(), ErrorKind::Eof);
    }
}
