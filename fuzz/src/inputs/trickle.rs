//! A reader that returns only a few bytes per call, to test tokens that are split across reads.

use std::io::{self, Read};

/// Returns one to eight bytes per read. The count is computed from the input, so that the fuzzer controls the splits.
pub(crate) struct Trickle<'a>(pub(crate) &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(&last_byte) = self.0.last() else { return Ok(0) };
        let piece_len = (usize::from(last_byte) + self.0.len()) % 8 + 1;
        let len = piece_len.min(buffer.len());
        self.0.read(&mut buffer[..len])
    }
}
