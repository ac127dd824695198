//! Tests the methods and trait implementations of `Error`, and the format of its message.

use std::error::Error as _;
use std::io;

use serde_dagjson::{Error, ErrorKind, Value};

use crate::check::mentions;
use crate::formats::{ALL, DAG, with_options};
use crate::samples::{Entries, Shape, field};

#[test]
fn an_error_is_one_pointer_wide_and_is_send_and_sync() {
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
    let boxed: Box<dyn std::error::Error + Send + Sync> = DAG.read_value("").unwrap_err().into();
    assert!(boxed.is::<serde_tjson::Error>() && boxed.is::<serde_memodbjson::Error>());
}

#[test]
fn the_message_has_the_path_the_cause_and_the_position() {
    let text = r#"{
  "entries": [
    {},
    {},
    {
      "hash": {
        "/": "zz38REg85UM1"
      }
    }
  ]
}"#;
    assert_eq!(
        DAG.read_value(text).unwrap_err().to_string(),
        "entries[2].hash: a CIDv1 link must be base32 (prefix `b`), found prefix `z` at line 7 column 14",
    );
}

#[test]
fn quoted_input_is_truncated_and_has_its_controls_escaped() {
    let input = format!(r"\u001b\n\u0085{}", "é".repeat(10_000));
    let errors = [
        DAG.read::<u8>(&format!(r#""{input}""#)).unwrap_err(),
        DAG.read::<Shape>(&format!(r#""{input}""#)).unwrap_err(),
        DAG.read_value(&format!(r#"{{"/":"{input}"}}"#)).unwrap_err(),
        DAG.read_value(&format!(r#"{{"{input}":?}}"#)).unwrap_err(),
        DAG.read_value(&format!(r#"{{"{input}":1,"{input}":2}}"#)).unwrap_err(),
        DAG.read_value(&"9".repeat(10_000)).unwrap_err(),
    ];
    for message in errors.map(|error| error.to_string()) {
        assert!(message.chars().count() < 250 && !message.contains(char::is_control), "{message}");
    }
}

#[test]
fn a_failed_reader_or_writer_is_the_source() {
    struct Unplugged;

    impl io::Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::new(io::ErrorKind::NotConnected, "unplugged"))
        }
    }

    let source_kind = |error: &Error| error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind();
    for format in ALL {
        let error = format.read_from::<Value>(&mut Unplugged).unwrap_err();
        assert_eq!((error.kind(), source_kind(&error)), (ErrorKind::Io, io::ErrorKind::NotConnected));
        mentions(error, "unplugged");

        let error = with_options!(format, |options| options.to_writer(&mut [0; 2][..], &field(1))).unwrap_err();
        assert_eq!((error.kind(), source_kind(&error)), (ErrorKind::Io, io::ErrorKind::WriteZero));
    }
}

#[test]
fn bad_data_has_no_source_and_converts_to_an_io_error() {
    for (text, kind) in [("[", io::ErrorKind::UnexpectedEof), ("]", io::ErrorKind::InvalidData)] {
        let error = DAG.read_value(text).unwrap_err();
        assert!(error.source().is_none());
        assert_eq!(io::Error::from(error).kind(), kind);
    }
}

#[test]
fn each_error_is_in_the_same_class_as_in_serde_json() {
    let classes = |error: &Error| [error.is_io(), error.is_eof(), error.is_syntax(), error.is_data()];
    let texts = ["", "[1", "[1,]", "[01]", "[1.]", "[1] 2", r#"["\x"]"#, "[300]", r#"["a"]"#, "{}"];
    for text in texts.map(str::as_bytes).into_iter().chain([&b"[\xff]"[..]]) {
        let theirs = serde_json::from_slice::<Vec<u8>>(text).unwrap_err();
        let ours = serde_dagjson::from_slice::<Vec<u8>>(text).unwrap_err();
        assert_eq!(classes(&ours), [theirs.is_io(), theirs.is_eof(), theirs.is_syntax(), theirs.is_data()], "{ours}");
        assert_eq!(ours.io_error_kind(), None);
    }
    assert_eq!(classes(&DAG.read_value(&"[".repeat(300)).unwrap_err()), [false, false, true, false]);
    for error in [DAG.read_value(r#"{"/":"x"}"#).unwrap_err(), DAG.write(&f64::NAN).unwrap_err()] {
        assert_eq!(classes(&error), [false, false, false, true]);
    }
    let full = serde_dagjson::to_writer(&mut [0; 2][..], "text").unwrap_err();
    assert_eq!((classes(&full), full.io_error_kind()), ([true, false, false, false], Some(io::ErrorKind::WriteZero)));
}

#[test]
fn an_error_on_writing_keeps_its_kind_and_path_behind_erased_serde() {
    let data = field([field(Entries(vec![("a", 1), ("a", 2)]))]);
    let erased = field(&data as &dyn erased_serde::Serialize);
    let written = ALL.map(|format| format.write(&erased).unwrap_err());
    for error in written.into_iter().chain(serde_dagjson::to_value(&erased).err()) {
        assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateKey, "v.v[0].v"));
    }
}
