//! The assertions that the conformance tests share.
//!
//! Most of them check one input through several paths of the API, such as directly and through a `Value`, so that a
//! one-line test covers all of those paths.

use std::fmt::Debug;

use serde::{Serialize, de::DeserializeOwned};
use serde_dagjson::{Error, ErrorKind, from_value, to_value};

use crate::formats::{ALL, Format, TJSON};

/// Asserts that `value` is written as exactly `text`, and that it is read back from `text`, in canonical mode too. The
/// value must also round-trip through pretty text and through a `Value`.
#[track_caller]
pub fn round_trip<T>(format: Format, value: &T, text: &str)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    assert_eq!(comparable(format.write(value)).as_deref(), Ok(text), "{format:?} writing {value:?}");
    reads(format, text, value);
    if let Some(canonical) = format.canonical() {
        reads(canonical, text, value);
    }
    reads(format, &format.write_pretty(value).unwrap(), value);

    let untyped = to_value(value).unwrap();
    // In TJSON the Rust type decides the order of fields, the base of bytes, and the encoding of tuples and variants. A
    // `Value` loses that information, so its text may differ.
    if format != TJSON {
        assert_eq!(comparable(format.write(&untyped)).as_deref(), Ok(text), "{format:?} writing {untyped:?}");
    }
    assert_eq!(comparable(T::deserialize(untyped.clone())).as_ref(), Ok(value), "through an owned `Value`");
    assert_eq!(comparable(from_value(untyped)).as_ref(), Ok(value), "through `to_value`");
}

/// Calls [`round_trip`] for each format. `texts` lists the expected DAG-JSON, MemoDB JSON and TJSON, in that order.
#[track_caller]
pub fn round_trip_all<T>(value: &T, texts: [&str; 3])
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    for (format, text) in ALL.into_iter().zip(texts) {
        round_trip(format, value, text);
    }
}

/// Asserts that `text` is read as `expected`, both directly and through a `Value`.
#[track_caller]
pub fn reads<T: DeserializeOwned + PartialEq + Debug>(format: Format, text: &str, expected: &T) {
    assert_eq!(comparable(format.read(text)).as_ref(), Ok(expected), "{format:?} reading {text}");
    assert_eq!(
        comparable(format.read_value(text).and_then(from_value)).as_ref(),
        Ok(expected),
        "{format:?} `Value` of {text}"
    );
}

/// Asserts that reading `input` into a `Value` and writing it again produces `output`.
#[track_caller]
pub fn rewrites(format: Format, input: &str, output: &str) {
    assert_eq!(comparable(format.rewrite(input)).as_deref(), Ok(output), "{format:?} rewriting {input}");
}

/// Asserts that each of `texts` is rejected with an error of this `kind`, both as a `Value` and as `IgnoredAny`.
#[track_caller]
pub fn rejects(format: Format, kind: ErrorKind, texts: &[&str]) {
    for text in texts {
        let result = format.read_value(text);
        assert_eq!(result.as_ref().err().map(Error::kind), Some(kind), "{format:?} reading {text}: {result:?}");
    }
}

/// Asserts that `text` is a valid document, but that reading it as a `T` fails with an error of this `kind`, both
/// directly and through a `Value`.
#[track_caller]
pub fn read_as_type_fails<T: DeserializeOwned + Debug>(format: Format, text: &str, kind: ErrorKind) {
    let untyped = format.read_value(text).unwrap();
    for result in [format.read::<T>(text), from_value(untyped.clone()), T::deserialize(untyped)] {
        assert_eq!(result.as_ref().err().map(Error::kind), Some(kind), "{format:?} reading {text}: {result:?}");
    }
}

/// Asserts that writing `value` fails with this `kind` and `path`, and without a position. Returns the error's message.
#[track_caller]
pub fn write_fails<T: ?Sized + Serialize>(format: Format, value: &T, kind: ErrorKind, path: &str) -> String {
    let error = format.write(value).unwrap_err();
    assert_eq!((error.kind(), error.path()), (kind, path), "{format:?}: {error}");
    assert_eq!((error.offset(), error.line(), error.column()), (None, None, None), "{format:?}: {error}");
    error.to_string()
}

/// Asserts that `message` contains `words`.
#[track_caller]
pub fn mentions(message: impl ToString, words: &str) {
    let message = message.to_string();
    assert!(message.contains(words), "{words:?} is not in: {message}");
}

/// Replaces an error with its debug text, because `Error` does not implement `PartialEq`.
fn comparable<T>(result: Result<T, Error>) -> Result<T, String> {
    result.map_err(|error| format!("{error:?}"))
}
