//! Links, floats and options as the keys of a map that is read.

use std::fmt::{self, Debug};
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_dagjson::{Cid, ErrorKind, ErrorKind::*, Link};

use crate::check::{does_not_fit, reads};
use crate::formats::{DAG, Format, MEMO, TJSON};
use crate::samples::{CID_V0, Newtype, cid, cid_v0, long_link, long_link_base32};

/// The key of a map's first member.
#[derive(Debug, PartialEq)]
struct Key<K>(K);

impl<'de, K: Deserialize<'de>> Deserialize<'de> for Key<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Key(PhantomData))
    }
}

impl<'de, K: Deserialize<'de>> Visitor<'de> for Key<PhantomData<K>> {
    type Value = Key<K>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Key<K>, A::Error> {
        Ok(Key(map.next_entry::<K, bool>()?.unwrap().0))
    }
}

fn documents(key: &str) -> [(Format, String); 3] {
    [
        (DAG, format!(r#"{{"{key}":true}}"#)),
        (MEMO, format!(r#"{{"map":{{"{key}":true}}}}"#)),
        (TJSON, format!(r#"{{"{key}:b":true}}"#)),
    ]
}

#[track_caller]
fn spells<K: DeserializeOwned + PartialEq + Debug>(text: &str, key: K) {
    let key = Key(key);
    documents(text).iter().for_each(|(format, text)| reads(*format, text, &key));
}

#[track_caller]
fn does_not_spell<K: DeserializeOwned + Debug>(kind: ErrorKind, keys: &[&str]) {
    keys.iter().flat_map(|key| documents(key)).for_each(|(format, text)| does_not_fit::<Key<K>>(format, &text, kind));
}

#[test]
fn a_link_is_its_usual_string_alone() {
    spells("bafkqabiaaebagba", cid());
    spells(CID_V0, Link::from(cid_v0()));
    spells(&long_link_base32(), Newtype(long_link()));
    does_not_spell::<Link>(InvalidLink, &["uAVUABQABAgME", "BAFKQABIAAEBAGBA", "bafkqabiaaebagbb", ""]);
    does_not_spell::<Cid>(InvalidLink, &[&long_link_base32()]);
}

#[test]
fn a_float_is_spelt_as_dag_json_spells_it() {
    spells("1.0", 1.0);
    spells("-0.0", Newtype(-0.0));
    spells("1e+21", 1e21);
    spells("0.10000000149011612", 0.1f32);
    does_not_spell::<f64>(InvalidKey, &["1", "1.00", "1e21", "1.0 ", "NaN", "1e+999", ""]);
    does_not_spell::<f32>(InvalidKey, &["0.1", "1e+300"]);
}

#[test]
fn an_option_is_what_is_inside() {
    spells("7", Some(7u8));
    spells("null", Some("null".to_owned()));
    spells("bafkqabiaaebagba", Some(cid()));
}
