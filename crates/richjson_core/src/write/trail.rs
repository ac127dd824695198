//! Notes on positions in the text, for a format that may have to edit it there.

use core::iter;

use super::Position;
use super::output::SMALL;
use crate::kernel::Buffer;

/// Positions in the order of the text, each with a number.
///
/// A list may be all tiny elements with a note each, and the notes must stay smaller than the text. So each is two
/// varints: its distance from the one before, and its number.
#[derive(Default)]
pub struct Trail {
    varints: Buffer,
    last: usize,
}

/// A state of a [`Trail`] to go back to.
#[derive(Clone, Copy, Default)]
pub struct Checkpoint {
    len: usize,
    last: usize,
}

impl Trail {
    /// The present state.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { len: self.varints.len(), last: self.last }
    }

    /// Drops the notes made since `checkpoint`.
    #[inline]
    pub fn back_to(&mut self, checkpoint: Checkpoint) {
        let dropped = self.varints.len().saturating_sub(checkpoint.len);
        self.varints.truncate(checkpoint.len);
        self.last = checkpoint.last;
        if dropped > checkpoint.len.max(SMALL / 4) {
            self.varints.shrink_to(0);
        }
    }

    /// Adds a note.
    #[inline]
    pub fn push(&mut self, Position(position): Position, number: u64) {
        // It wraps only in a document that has failed, whose notes are never read.
        let distance = position.wrapping_sub(self.last) as u64;
        self.last = position;
        // Most notes are two bytes. Writing them at once gains TJSON a tenth on "canada, to_vec".
        if distance | number < 0x80 {
            self.varints.extend(&[distance as u8, number as u8]);
        } else {
            self.push_varints([distance, number]);
        }
    }

    fn push_varints(&mut self, numbers: [u64; 2]) {
        for mut number in numbers {
            while number >= 0x80 {
                self.varints.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.varints.push(number as u8);
        }
    }

    /// The notes made since `checkpoint`.
    pub fn since(&self, checkpoint: Checkpoint) -> impl Iterator<Item = (Position, u64)> {
        let varints = self.varints[checkpoint.len..].split_inclusive(|byte| byte & 0x80 == 0);
        let mut numbers = varints.map(|bytes| bytes.iter().rfold(0, |high, byte| high << 7 | u64::from(byte & 0x7f)));
        let mut position = checkpoint.last;
        iter::from_fn(move || {
            position += numbers.next()? as usize;
            Some((Position(position), numbers.next()?))
        })
    }
}
