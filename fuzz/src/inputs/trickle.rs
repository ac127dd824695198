//! A reader that cuts its text in many places.

use std::io::{self, Read};

/// Gives from one to eight bytes at a time, as the text itself decides, so that the fuzzer steers the cuts.
pub(crate) struct Trickle<'a>(pub(crate) &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.last().map_or(0, |&last| (usize::from(last) + self.0.len()) % 8 + 1).min(buffer.len());
        self.0.read(&mut buffer[..len])
    }
}
