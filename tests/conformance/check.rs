//! The assertions that the tests share.

use std::fmt::Debug;

use serde::{Serialize, de::DeserializeOwned};
use serde_dagjson::{Error, ErrorKind, from_value, to_value};

use crate::formats::{ALL, Format, TJSON};

/// `value` is written as exactly `text`, and comes back from it: directly, in canonical mode, through a `Value`
/// and from its pretty form.
#[track_caller]
pub fn round_trip<T>(format: Format, value: &T, text: &str)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    assert_eq!(shown(format.write(value)).as_deref(), Ok(text), "{format:?} writing {value:?}");
    reads(format, text, value);
    if let Some(canonical) = format.canonical() {
        reads(canonical, text, value);
    }
    reads(format, &format.write_pretty(value).unwrap(), value);

    let untyped = to_value(value).unwrap();
    // A `Value` has no field order, object forms or choice of base, which only TJSON shows.
    if format != TJSON {
        assert_eq!(shown(format.write(&untyped)).as_deref(), Ok(text), "{format:?} writing {untyped:?}");
    }
    assert_eq!(shown(T::deserialize(untyped.clone())).as_ref(), Ok(value), "through an owned `Value`");
    assert_eq!(shown(from_value(untyped)).as_ref(), Ok(value), "through `to_value`");
}

/// [`round_trip`] in DAG-JSON, MemoDB JSON and TJSON.
#[track_caller]
pub fn round_trip_all<T>(value: &T, texts: [&str; 3])
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    for (format, text) in ALL.into_iter().zip(texts) {
        round_trip(format, value, text);
    }
}

/// `text` is read as `expected`, directly and through a `Value`.
#[track_caller]
pub fn reads<T: DeserializeOwned + PartialEq + Debug>(format: Format, text: &str, expected: &T) {
    assert_eq!(shown(format.read(text)).as_ref(), Ok(expected), "{format:?} reading {text}");
    assert_eq!(shown(format.judge(text).and_then(from_value)).as_ref(), Ok(expected), "{format:?} `Value` of {text}");
}

/// The data in `input` is written as `output`.
#[track_caller]
pub fn rewrites(format: Format, input: &str, output: &str) {
    assert_eq!(shown(format.rewrite(input)).as_deref(), Ok(output), "{format:?} rewriting {input}");
}

/// Each of `texts` is invalid, whether it is read or skipped.
#[track_caller]
pub fn refuses(format: Format, kind: ErrorKind, texts: &[&str]) {
    for text in texts {
        let result = format.judge(text);
        assert_eq!(result.as_ref().err().map(Error::kind), Some(kind), "{format:?} reading {text}: {result:?}");
    }
}

/// `text` is valid but is no `T`, directly or through a `Value`.
#[track_caller]
pub fn does_not_fit<T: DeserializeOwned + Debug>(format: Format, text: &str, kind: ErrorKind) {
    let untyped = format.judge(text).unwrap();
    for result in [format.read::<T>(text), from_value(untyped.clone()), T::deserialize(untyped)] {
        assert_eq!(result.as_ref().err().map(Error::kind), Some(kind), "{format:?} reading {text}: {result:?}");
    }
}

/// Writing `value` fails at `path`, with no position. Returns the message.
#[track_caller]
pub fn unwritable<T: ?Sized + Serialize>(format: Format, value: &T, kind: ErrorKind, path: &str) -> String {
    let error = format.write(value).unwrap_err();
    assert_eq!((error.kind(), error.path()), (kind, path), "{format:?}: {error}");
    assert_eq!((error.offset(), error.line(), error.column()), (None, None, None), "{format:?}: {error}");
    error.to_string()
}

#[track_caller]
pub fn mentions(message: impl ToString, words: &str) {
    let message = message.to_string();
    assert!(message.contains(words), "{words:?} is not in: {message}");
}

/// Makes a result comparable.
fn shown<T>(result: Result<T, Error>) -> Result<T, String> {
    result.map_err(|error| format!("{error:?}"))
}
