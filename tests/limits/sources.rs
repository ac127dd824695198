//! Cheap generators of large inputs, for the tests of memory and time limits.

use std::io::{self, Read};

use serde::{Deserialize, Serialize, Serializer};

use crate::codec::Format;

/// A reader that repeats a pattern of bytes forever.
pub struct Endless {
    block: Vec<u8>,
    /// The number of bytes that have been read so far.
    pub bytes_read: usize,
}

impl Endless {
    pub fn new(pattern: impl AsRef<[u8]>) -> Self {
        let pattern = pattern.as_ref();
        Self { block: pattern.repeat(4096usize.div_ceil(pattern.len())), bytes_read: 0 }
    }
}

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = (&self.block[self.bytes_read % self.block.len()..]).read(buffer)?;
        self.bytes_read += len;
        Ok(len)
    }
}

/// Returns each number below `count` exactly once, in a scrambled order.
pub fn scattered(count: usize) -> impl Iterator<Item = usize> {
    // Multiplying by a prime that does not divide `count` permutes the numbers modulo `count`.
    const PRIME: u64 = 2_654_435_761;
    (0..count as u64).map(move |number| (number * PRIME % count as u64) as usize)
}

/// A map that passes its keys to the serializer in the given order, each with the value `true`.
pub struct Keys(pub Vec<String>);

impl Serialize for Keys {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, true)))
    }
}

impl Keys {
    /// Builds the map's text in `format` without sorting the keys. The keys must not need escapes.
    pub fn unsorted_text(&self, format: Format) -> String {
        format.map(self.0.iter().map(|key| (&**key, "b", "true")))
    }
}

/// Wraps a value in a struct, because a TJSON document must be an object.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Document<T> {
    pub v: T,
}
