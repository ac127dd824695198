//! One pass over a block of any size, which learns its hash and enough to explain a mismatch.

use std::io::{self, Write};

use super::Address;
use super::hasher::Hasher;

/// Twice the largest block that IPFS moves.
const LONGEST_KEPT: usize = 4 << 20;

const NEWLINES: [&[u8]; 2] = [b"\r\n", b"\n"];

/// Takes the block through [`Write`].
pub struct Scan<'a> {
    address: &'a Address,
    /// Of all but the tail.
    hasher: Hasher,
    /// The last two bytes, which may be a newline.
    tail: Vec<u8>,
    /// The whole block, unless it is too long, or can only be raw bytes.
    kept: Option<Vec<u8>>,
}

impl<'a> Scan<'a> {
    pub fn new(address: &'a Address) -> Self {
        let kept = (!address.is_raw() || address.suits_memodb()).then(Vec::new);
        Self { address, hasher: address.hasher.clone(), tail: Vec::new(), kept }
    }

    /// The block's digest, or `None` if the CID is inline and the block far longer.
    pub fn digest(&self) -> Option<Vec<u8>> {
        self.hasher.digest_with(&self.tail)
    }

    pub fn kept(&self) -> Option<&[u8]> {
        self.kept.as_deref()
    }

    pub fn matches(&self) -> bool {
        self.matches_with(&self.tail)
    }

    pub fn matches_without_newline(&self) -> bool {
        NEWLINES.iter().filter_map(|newline| self.tail.strip_suffix(*newline)).any(|tail| self.matches_with(tail))
    }

    pub fn matches_with_newline(&self) -> bool {
        NEWLINES.iter().any(|newline| self.matches_with(&[&self.tail, *newline].concat()))
    }

    fn matches_with(&self, tail: &[u8]) -> bool {
        self.address.has_digest(self.hasher.digest_with(tail))
    }
}

impl Write for Scan<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.kept {
            Some(kept) if kept.len() + bytes.len() <= LONGEST_KEPT => kept.extend(bytes),
            _ => self.kept = None,
        }
        self.tail.extend(bytes);
        self.hasher.update(self.tail.drain(..self.tail.len().saturating_sub(2)).as_slice());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
