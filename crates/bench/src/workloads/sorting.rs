//! The fair peer of a writer that sorts: `serde_json`, given a map's entries in order.

use std::collections::HashMap;

use serde::{Deserialize, Serialize, Serializer};

/// A map that sorts references to its entries before it writes them.
#[derive(Deserialize, PartialEq)]
#[serde(transparent)]
pub struct Sorting(HashMap<String, u32>);

impl From<HashMap<String, u32>> for Sorting {
    fn from(map: HashMap<String, u32>) -> Self {
        Self(map)
    }
}

impl Serialize for Sorting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut entries: Vec<_> = self.0.iter().collect();
        entries.sort_unstable_by_key(|&(key, _)| key);
        serializer.collect_map(entries)
    }
}
