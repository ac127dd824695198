//! Pins the names of other crates' types that `richjson_core`'s `foreign.rs` recognizes, and the private strings that
//! the libraries compare with. A failure here means that a dependency has renamed something.
//!
//! The names that exist only under `serde_json`'s `arbitrary_precision` are pinned in `tests/serde_json_features/`. The
//! `expecting` texts that select advice in error messages are pinned in `errors.rs`.

use std::cell::Cell;
use std::collections::BTreeMap;

use richjson_core::__private::{Marker, foreign};
use serde::de::value::Error as PlainError;
use serde::de::{Error as _, IgnoredAny, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_dagjson::{ErrorKind, Value};
use serde_transcode::Transcoder;

use crate::formats::DAG;
use crate::samples::{Field, field};

/// What the checks in `foreign.rs` say about the deserializer that this type was read from.
#[derive(Debug, PartialEq)]
enum ReadFrom {
    Buffer,
    Flattening,
    Erased,
    Other,
}

impl<'de> Deserialize<'de> for ReadFrom {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        IgnoredAny::deserialize(deserializer)?;
        Ok(if foreign::is_buffer::<D>() {
            Self::Buffer
        } else if foreign::is_flattening::<D>() {
            Self::Flattening
        } else if foreign::is_erased::<D::Error>() {
            Self::Erased
        } else {
            Self::Other
        })
    }
}

#[derive(Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    A { v: T },
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    A(T),
}

#[derive(Serialize, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    rest: T,
}

#[test]
fn the_deserializers_of_serdes_buffer() {
    let text = r#"{"type":"A","v":1}"#;
    assert_eq!(DAG.read::<ReadFrom>(text).unwrap(), ReadFrom::Other);
    assert!(matches!(DAG.read(text).unwrap(), Tagged::A { v: ReadFrom::Buffer }));
    assert!(matches!(DAG.read(text).unwrap(), Untagged::A(ReadFrom::Buffer)));
    assert_eq!(DAG.read::<Flat<ReadFrom>>(text).unwrap().rest, ReadFrom::Flattening);
}

#[test]
fn the_visitors_of_serdes_buffer() {
    /// Fails with a message that says whether the visitor is that of a buffer.
    struct VisitorProbe;

    impl<'de> Deserializer<'de> for VisitorProbe {
        type Error = PlainError;

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, PlainError> {
            Err(PlainError::custom(foreign::is_buffer::<V>()))
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
            newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }

    fn uses_buffer<'de, T: Deserialize<'de>>() -> bool {
        T::deserialize(VisitorProbe).is_err_and(|error| error.to_string() == "true")
    }

    assert!(uses_buffer::<Tagged<u8>>());
    assert!(uses_buffer::<Untagged<u8>>());
    assert!(!uses_buffer::<Field<u8>>());
}

#[test]
fn the_serializer_of_serdes_buffer() {
    struct IsBuffered;

    impl Serialize for IsBuffered {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_bool(foreign::is_buffer::<S>())
        }
    }

    #[derive(Serialize)]
    enum Variant {
        A { v: IsBuffered },
    }

    assert_eq!(DAG.write(&IsBuffered).unwrap(), "false");
    assert_eq!(DAG.write(&Flat { rest: Variant::A { v: IsBuffered } }).unwrap(), r#"{"A":{"v":true}}"#);
}

#[test]
fn the_types_of_erased_serde() {
    let mut deserializer = serde_dagjson::Deserializer::from_str("1");
    let read = erased_serde::deserialize(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer));
    assert!(matches!(read, Ok(ReadFrom::Erased)));

    struct IsErased;

    impl Serialize for IsErased {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_bool(foreign::is_erased::<S::Error>())
        }
    }

    assert_eq!(DAG.write(&IsErased as &dyn erased_serde::Serialize).unwrap(), "true");
    assert!(foreign::may_be_transcoder::<&dyn erased_serde::Serialize>());
}

#[test]
fn the_crates_that_define_values_and_errors() {
    assert!(foreign::is_of_serde_json::<serde_json::Error>());
    assert!(foreign::is_of_serde_json::<serde_json::Value>());
    assert!(foreign::is_of_serde_json::<serde_json::Number>());
    assert!(foreign::is_of_ipld::<ipld_core::ipld::Ipld>());
    assert!(foreign::is_of_ipld::<ipld_core::serde::SerdeError>());
    assert!(foreign::is_of_ipld::<serde_ipld_dagcbor::EncodeError<std::io::Error>>());
    assert!(foreign::is_of_ipld::<serde_ipld_dagcbor::DecodeError<std::io::Error>>());
    assert!(foreign::is_ours::<serde_dagjson::Error>());
    assert!(foreign::is_ours::<Value>());
    assert!(!foreign::is_ours::<Vec<Value>>());
}

#[test]
fn the_transcoder_of_serde_transcode_and_the_name_of_its_newtypes() {
    type Link<'a> = Transcoder<&'a mut serde_dagjson::Deserializer<'a>>;
    assert!(foreign::may_be_transcoder::<Link<'_>>());
    assert!(!foreign::may_be_transcoder::<BTreeMap<String, Cell<u8>>>());
    assert!(Marker::of_newtype::<Link<'_>>("<unknown>") == Some(Marker::Transcoded));

    // RON cannot write that name, and quotes it in its error.
    let mut link = serde_dagjson::Deserializer::from_str(r#"{"/":"bafkqabiaaebagba"}"#);
    crate::check::mentions(ron::to_string(&Transcoder::new(&mut link)).unwrap_err(), "<unknown>");
}

#[test]
fn the_name_of_serde_jsons_raw_value() {
    let raw = field(serde_json::value::RawValue::from_string("1".into()).unwrap());
    assert_eq!(DAG.write(&raw).unwrap_err().kind(), ErrorKind::Unsupported);
    let error = DAG.read::<Field<Box<serde_json::value::RawValue>>>(r#"{"v":1}"#).unwrap_err();
    crate::check::mentions(error, "RawValue");
}
