//! Maps whose keys arrive in another order than the one in which we write them.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
use serde::{Deserialize, Serialize, Serializer};

use super::items::{Items, items, word};
use super::shape::Shape;
use crate::jobs::JsonPeers;

type Counts = HashMap<String, u32>;

pub fn shapes() -> [Shape; 3] {
    [
        Shape::document::<JsonPeers, _>("large `HashMap`", || Ok(large_map())).against(|| Sorting::from(large_map())),
        Shape::list("small `HashMap`s", small_maps::<Counts>).against(small_maps::<Sorting>),
        Shape::document::<JsonPeers, _>("integer keys", || Ok(integer_keys()))
            .against(|| SortingAsText(integer_keys())),
    ]
}

fn large_map() -> Counts {
    let rng = &mut Rng::with_seed(4);
    let mut entry = |index| {
        let stem: String = (0..rng.usize(3..10)).map(|_| rng.alphanumeric()).collect();
        (format!("{stem}-{index}"), rng.u32(..100_000))
    };
    (0..100_000).map(&mut entry).collect()
}

fn small_maps<M: From<Counts>>() -> Items<M> {
    items(2000, |rng| (0..8).map(|_| (word(rng, 4..12), rng.u32(..1000))).collect::<Counts>().into())
}

fn integer_keys() -> BTreeMap<u32, u32> {
    items(10_000, |rng| (rng.u32(..1_000_000), rng.u32(..100_000))).items.into_iter().collect()
}

/// The fair peer of a writer that sorts: a map that sorts references to its entries before it writes them.
#[derive(Deserialize, PartialEq)]
#[serde(transparent)]
struct Sorting(Counts);

impl From<Counts> for Sorting {
    fn from(map: Counts) -> Self {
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

/// The same for integer keys, whose order is not that of their text.
#[derive(Deserialize, PartialEq)]
#[serde(transparent)]
struct SortingAsText(BTreeMap<u32, u32>);

impl Serialize for SortingAsText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // With zeros after them, numbers sort as their text does, and none has to be spelt for it.
        let filled = |key: u32| u64::from(key) * 10u64.pow(9 - key.checked_ilog10().unwrap_or(0));
        let mut entries: Vec<_> = self.0.iter().map(|(&key, value)| (filled(key), key, value)).collect();
        entries.sort_by_key(|&(filled, ..)| filled);
        serializer.collect_map(entries.into_iter().map(|(_, key, value)| (key, value)))
    }
}
