//! Hashes the input of `verify` in one pass, and keeps enough of it to explain why it does not match its CID.
//!
//! A common cause of a mismatch is a final newline that an editor has added or removed. So the last two bytes are not
//! hashed until the end, when the hash can be computed both with and without a newline.

use std::io::{self, Write};

use super::expected_cid::{BlockHasher, ExpectedCid};

/// The longest input, in bytes, that is kept in memory so that `verify` can explain why it does not match its CID. The
/// limit is twice the size of the largest block of data that the IPFS network transfers.
const MAX_COPY_LEN: usize = 4 * 1024 * 1024;

const NEWLINES: [&[u8]; 2] = [b"\r\n", b"\n"];
const MAX_NEWLINE_LEN: usize = 2;

/// Hashes a block (the bytes that a CID identifies) as it arrives through [`Write`], and compares the hash with the CID
/// in `expected`.
pub struct BlockScanner<'a> {
    expected: &'a ExpectedCid,
    /// The hash state for all bytes received so far, except for those in `tail`.
    hasher: BlockHasher,
    /// The last two bytes received. They are not hashed yet, so that the hash can also be computed without a final
    /// newline.
    tail: Vec<u8>,
    /// A copy of the input, which is parsed to explain why it does not match the CID. It is `None` if the input is
    /// longer than `MAX_COPY_LEN`, or if the CID says that the input is raw bytes, which cannot be parsed.
    copy: Option<Vec<u8>>,
}

impl<'a> BlockScanner<'a> {
    pub fn new(expected: &'a ExpectedCid) -> Self {
        // Keep a copy of the input only if it may be a document that can be parsed. A CID of the type "raw" normally
        // identifies unstructured bytes, but MemoDB also uses that type for a document that is one byte string.
        let may_be_document = !expected.is_raw() || expected.could_be_from_memodb();
        Self { expected, hasher: expected.hasher(), tail: Vec::new(), copy: may_be_document.then(Vec::new) }
    }

    /// Returns the digest of the input. A CID may use the "identity" hash, whose digest is the input itself. In that
    /// case this returns `None` if the input is far longer than the CID's digest.
    pub fn digest(&self) -> Option<Vec<u8>> {
        self.hasher.digest_with_suffix(&self.tail)
    }

    /// Returns the whole input, or `None` if no copy was kept, for example because the input is too long.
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
