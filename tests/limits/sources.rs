//! Large input that takes little to make.

use std::io::{self, Read};

use serde::{Deserialize, Serialize, Serializer};

use crate::codec::Format;

/// A reader that gives the same bytes over and over.
pub struct Endless {
    block: Vec<u8>,
    /// How many bytes it has given.
    pub given: usize,
}

impl Endless {
    pub fn new(pattern: impl AsRef<[u8]>) -> Self {
        let pattern = pattern.as_ref();
        Self { block: pattern.repeat(4096usize.div_ceil(pattern.len())), given: 0 }
    }
}

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = (&self.block[self.given % self.block.len()..]).read(buffer)?;
        self.given += len;
        Ok(len)
    }
}

/// Every number below `count` once, far from sorted.
pub fn scattered(count: usize) -> impl Iterator<Item = usize> {
    const PRIME: u64 = 2_654_435_761;
    (0..count as u64).map(move |number| (number * PRIME % count as u64) as usize)
}

/// A map whose keys are written in this order, each with the value `true`.
pub struct Keys(pub Vec<String>);

impl Serialize for Keys {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, true)))
    }
}

impl Keys {
    /// The map's text in `format`, with the keys, which must need no escapes, still in this order.
    pub fn unsorted_text(&self, format: Format) -> String {
        format.map(self.0.iter().map(|key| (&**key, "b", "true")))
    }
}

/// A value as a struct's only field, since a TJSON document is an object.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Document<T> {
    pub v: T,
}
