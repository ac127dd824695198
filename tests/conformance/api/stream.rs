//! Documents that follow one another.

use std::io::{self, Read};

use serde_dagjson::{ErrorKind, Options, Result, Value};

use crate::formats::{ALL, with_options};
use crate::samples::{Field, field};

#[test]
fn any_whitespace_or_none_may_stand_between_documents() {
    let documents = ["}", "\"\n", "\\"].map(|text| field(text.to_owned()));
    for format in ALL {
        for separator in ["\n", "\r\n", " \n\n", ""] {
            let text: String = documents.iter().map(|value| format.write(value).unwrap() + separator).collect();
            let read: Result<Vec<Field<String>>> = with_options!(format, |o| o.stream(text.as_bytes()).collect());
            assert_eq!(read.unwrap(), documents, "{text}");
        }
    }
}

#[test]
fn bare_scalars_are_documents_and_whitespace_is_none() {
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
fn an_error_is_placed_in_the_whole_stream_and_ends_it() {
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
