//! Tests reading links, floats and options from map keys.
//!
//! A key is always a JSON string, so the deserializer parses the requested type out of that string. All three formats
//! accept the same text.

use std::fmt::{self, Debug};
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_dagjson::{Cid, ErrorKind, ErrorKind::*, Link};

use crate::check::{read_as_type_fails, reads};
use crate::formats::{DAG, Format, MEMO, TJSON};
use crate::samples::{CID_V0, Newtype, cid, cid_v0, long_link, long_link_base32};

/// Deserializes a map and keeps only its first key. Unlike `BTreeMap`, it allows keys that are not `Ord`, such as
/// floats.
#[derive(Debug, PartialEq)]
struct FirstKey<K>(K);

impl<'de, K: Deserialize<'de>> Deserialize<'de> for FirstKey<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(FirstKeyVisitor(PhantomData))
    }
}

struct FirstKeyVisitor<K>(PhantomData<K>);

impl<'de, K: Deserialize<'de>> Visitor<'de> for FirstKeyVisitor<K> {
    type Value = FirstKey<K>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<FirstKey<K>, A::Error> {
        let (key, _) = map.next_entry::<K, bool>()?.unwrap();
        Ok(FirstKey(key))
    }
}

/// Returns a map with the single member `key` in each format.
fn documents(key: &str) -> [(Format, String); 3] {
    [
        (DAG, format!(r#"{{"{key}":true}}"#)),
        (MEMO, format!(r#"{{"map":{{"{key}":true}}}}"#)),
        (TJSON, format!(r#"{{"{key}:b":true}}"#)),
    ]
}

/// Asserts that every format reads the map key `text` as `key`.
#[track_caller]
fn key_reads_as<K: DeserializeOwned + PartialEq + Debug>(text: &str, key: K) {
    let key = FirstKey(key);
    for (format, document) in documents(text) {
        reads(format, &document, &key);
    }
}

/// Asserts that every format fails with an error of this `kind` when it reads any of `keys` as a `K`.
#[track_caller]
fn keys_are_rejected<K: DeserializeOwned + Debug>(kind: ErrorKind, keys: &[&str]) {
    for key in keys {
        for (format, document) in documents(key) {
            read_as_type_fails::<FirstKey<K>>(format, &document, kind);
        }
    }
}

#[test]
fn a_link_key_accepts_only_the_default_string_of_its_cid() {
    key_reads_as("bafkqabiaaebagba", cid());
    key_reads_as(CID_V0, Link::from(cid_v0()));
    key_reads_as(&long_link_base32(), Newtype(long_link()));
    keys_are_rejected::<Link>(InvalidLink, &["uAVUABQABAgME", "BAFKQABIAAEBAGBA", "bafkqabiaaebagbb", ""]);
    keys_are_rejected::<Cid>(InvalidLink, &[&long_link_base32()]);
}

#[test]
fn a_float_key_accepts_only_the_text_that_dag_json_writes() {
    key_reads_as("1.0", 1.0);
    key_reads_as("-0.0", Newtype(-0.0));
    key_reads_as("1e+21", 1e21);
    key_reads_as("0.10000000149011612", 0.1f32);
    keys_are_rejected::<f64>(InvalidKey, &["1", "1.00", "1e21", "1.0 ", "NaN", "1e+999", ""]);
    keys_are_rejected::<f32>(InvalidKey, &["0.1", "1e+300"]);
}

#[test]
fn an_option_key_is_always_some() {
    key_reads_as("7", Some(7u8));
    key_reads_as("null", Some("null".to_owned()));
    key_reads_as("bafkqabiaaebagba", Some(cid()));
}
