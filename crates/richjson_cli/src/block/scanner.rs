//! Hashes a block of any size in one pass, and keeps enough of it for `verify` to explain a mismatch.
//!
//! A common cause of a mismatch is a final newline that an editor has added or removed. So the last two bytes are held
//! back from the hasher, and the hash can then be finished with or without a newline.

use std::io::{self, Write};

use super::expected_cid::{BlockHasher, ExpectedCid};

/// The longest block of which a copy is kept. It is twice the size of the largest block that IPFS transfers.
const MAX_COPY_LEN: usize = 4 * 1024 * 1024;

const NEWLINES: [&[u8]; 2] = [b"\r\n", b"\n"];
const MAX_NEWLINE_LEN: usize = 2;

/// Receives a block through its [`Write`] implementation, and compares the block with the expected CID.
pub struct BlockScanner<'a> {
    expected: &'a ExpectedCid,
    /// The hasher, which has been fed the whole block except for `tail`.
    hasher: BlockHasher,
    /// The last two bytes of the block, which may be a newline.
    tail: Vec<u8>,
    /// A copy of the block, so that it can be parsed to explain a mismatch. It is `None` if the block is too long, or
    /// if the CID rules out that the block is a document.
    copy: Option<Vec<u8>>,
}

impl<'a> BlockScanner<'a> {
    pub fn new(expected: &'a ExpectedCid) -> Self {
        // MemoDB uses the raw codec for a document that is a byte string, so even a raw CID can be that of a document.
        let may_be_document = !expected.is_raw() || expected.could_be_from_memodb();
        Self { expected, hasher: expected.hasher(), tail: Vec::new(), copy: may_be_document.then(Vec::new) }
    }

    /// Returns the block's digest, or `None` if the CID uses the identity hash and the block is far too long for it.
    pub fn digest(&self) -> Option<Vec<u8>> {
        self.hasher.digest_with_suffix(&self.tail)
    }

    /// Returns the whole block, if a copy of it was kept.
    pub fn block(&self) -> Option<&[u8]> {
        self.copy.as_deref()
    }

    pub fn matches(&self) -> bool {
        self.matches_with_tail(&self.tail)
    }

    pub fn matches_without_newline(&self) -> bool {
        let mut shortened_tails = NEWLINES.iter().filter_map(|newline| self.tail.strip_suffix(*newline));
        shortened_tails.any(|tail| self.matches_with_tail(tail))
    }

    pub fn matches_with_newline(&self) -> bool {
        NEWLINES.iter().any(|newline| self.matches_with_tail(&[&self.tail, *newline].concat()))
    }

    fn matches_with_tail(&self, tail: &[u8]) -> bool {
        self.expected.matches_digest(self.hasher.digest_with_suffix(tail))
    }
}

impl Write for BlockScanner<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.copy {
            Some(copy) if copy.len() + bytes.len() <= MAX_COPY_LEN => copy.extend(bytes),
            _ => self.copy = None,
        }

        self.tail.extend(bytes);
        let hashable_len = self.tail.len().saturating_sub(MAX_NEWLINE_LEN);
        self.hasher.update(&self.tail[..hashable_len]);
        self.tail.drain(..hashable_len);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
