//! A compact log of positions in the output, for a format that may later have to edit the text there.
//!
//! TJSON logs the start of every element of a tuple, in case the tuple has to be rewritten as an object. A document can
//! have millions of tiny tuples, so an entry must be no larger than an element's text. Each entry is therefore two
//! LEB128 varints: the distance from the previous entry's position, and a number that the format chooses. The
//! positions 100, 104 and 304, each with the number 5, take these bytes:
//!
//! ```text
//! 100 5    4 5    0xc8 0x01 5
//! ```

use core::iter;

use super::output::OutputPosition;
use crate::kernel::Buffer;

/// The continuation bit of a LEB128 varint, which says that more bytes follow. The other seven bits of each byte hold
/// the number, lowest bits first.
const MORE_BYTES: u8 = 0x80;

/// A compact list of increasing positions in the output, where a format may later have to edit the text. Each position
/// is stored with a number whose meaning the format chooses.
#[derive(Default)]
pub struct Trail {
    varints: Buffer,
    last_position: usize,
}

/// The length that a [`Trail`] (a list of output positions) had at some moment. It is used to read or remove the
/// entries that were added later.
#[derive(Clone, Copy, Default)]
pub struct TrailCheckpoint {
    len: usize,
    last_position: usize,
}

impl Trail {
    /// Returns a checkpoint after the last entry, for reading or removing the entries that are added from now on.
    #[inline]
    pub fn checkpoint(&self) -> TrailCheckpoint {
        TrailCheckpoint { len: self.varints.len(), last_position: self.last_position }
    }

    /// Removes the entries that were added after `checkpoint`.
    #[inline]
    pub fn truncate(&mut self, checkpoint: TrailCheckpoint) {
        self.varints.truncate(checkpoint.len);
        self.last_position = checkpoint.last_position;
    }

    /// Adds an entry that consists of `position` and `number`. The position is stored as its distance from the last
    /// one.
    #[inline]
    pub fn push(&mut self, OutputPosition(position): OutputPosition, number: u64) {
        // The subtraction wraps only in a document that has already failed, and then these entries are never read.
        let distance = position.wrapping_sub(self.last_position) as u64;
        self.last_position = position;

        // Fast path: both numbers are below 128, so each is a varint of one byte. Appending the two bytes together
        // saves 11% of the instructions for writing the benchmark file `canada.json` as TJSON.
        if distance | number < MORE_BYTES.into() {
            self.varints.extend(&[distance as u8, number as u8]);
        } else {
            self.push_varint(distance);
            self.push_varint(number);
        }
    }

    fn push_varint(&mut self, mut number: u64) {
        while number >= MORE_BYTES.into() {
            self.varints.push(number as u8 | MORE_BYTES);
            number >>= 7;
        }
        self.varints.push(number as u8);
    }

    /// Returns the position and the number of each entry that was added after `checkpoint`.
    pub fn since(&self, checkpoint: TrailCheckpoint) -> impl Iterator<Item = (OutputPosition, u64)> {
        // Decode each varint from its last byte to its first, because the last byte holds the highest seven bits.
        let decode = |varint: &[u8]| varint.iter().rfold(0, |high, byte| high << 7 | u64::from(byte & !MORE_BYTES));
        let mut numbers = self.varints[checkpoint.len..].split_inclusive(|byte| byte & MORE_BYTES == 0).map(decode);

        let mut position = checkpoint.last_position;
        iter::from_fn(move || {
            position += numbers.next()? as usize;
            Some((OutputPosition(position), numbers.next()?))
        })
    }
}
