//! Maps whose keys are not strings.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_dagjson::Cid;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Keys {
    links: BTreeMap<Cid, bool>,
    floats: BTreeMap<FloatBits, bool>,
    optional: BTreeMap<Option<u8>, bool>,
}

/// A float, stored as its bits so that it can be the key of a `BTreeMap`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct FloatBits(u64);

impl Serialize for FloatBits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        f64::from_bits(self.0).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FloatBits {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f64::deserialize(deserializer).map(|float| Self(float.to_bits()))
    }
}

pub fn keys() -> Keys {
    let links = ["bafkqabiaaebagba", "QmdfTbBqBPQ7VNxZEYEj14VmRuZBkqFbiwReogJgS1zR1n"];
    Keys {
        links: links.map(|text| (text.parse().unwrap(), true)).into(),
        floats: [1.0, -0.0, 1e21, 1.5e-7].map(|float: f64| (FloatBits(float.to_bits()), true)).into(),
        optional: [(Some(9), true), (Some(10), true)].into(),
    }
}
