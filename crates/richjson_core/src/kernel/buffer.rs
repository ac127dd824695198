//! A byte buffer tuned for many short appends.

use alloc::vec::Vec;
use core::ops::{Deref, Range};
use core::ptr;

const FIRST_CAPACITY: usize = 1024;
/// Past this a buffer grows by half, not double, to keep the peak under three times the output.
const DOUBLING_LIMIT: usize = 16 * 1024;
/// A piece up to this long is copied as one fixed block, whatever its length.
const BLOCK: usize = 64;

/// A `Vec<u8>` that checks its capacity once for several appends. Other crates can only append to it.
#[derive(Default)]
pub struct Buffer(Vec<u8>);

impl Buffer {
    /// An empty buffer, which has not allocated yet.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Makes room for `extra` more bytes.
    #[inline(always)]
    pub fn reserve(&mut self, extra: usize) {
        if self.0.capacity() - self.0.len() < extra {
            self.grow(extra);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, extra: usize) {
        let len = self.0.len();
        let step = if len < DOUBLING_LIMIT { len.max(FIRST_CAPACITY) } else { len / 2 };
        self.0.reserve_exact(extra.max(step));
    }

    /// Appends one byte.
    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.extend(&[byte]);
    }

    /// Appends `bytes`.
    #[inline(always)]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.extend_all([bytes]);
    }

    /// Appends `parts`, one after another.
    #[inline(always)]
    pub fn extend_all<const N: usize>(&mut self, parts: [&[u8]; N]) {
        let total = parts.iter().fold(0, |total: usize, part| total.saturating_add(part.len()));
        self.reserve(total);
        let len = self.0.len();
        let mut target = self.spare();
        // SAFETY: there is room for `total` bytes, the parts fill exactly that, and none of them can be borrowed
        // from `self`.
        unsafe {
            for part in parts {
                ptr::copy_nonoverlapping(part.as_ptr(), target, part.len());
                target = target.add(part.len());
            }
            self.0.set_len(len + total);
        }
    }

    /// Appends the first `len` bytes of `block`, which is faster than a copy of unknown length.
    #[inline(always)]
    pub fn extend_from_block<const N: usize>(&mut self, block: [u8; N], len: usize) {
        self.reserve(N);
        // SAFETY: there is room for `N` bytes, and all of them are initialised before at most `N` are kept.
        unsafe {
            self.spare().cast::<[u8; N]>().write(block);
            self.advance(len.min(N));
        }
    }

    /// Appends `len` zeros and lends them out to be filled.
    #[inline]
    pub(crate) fn extend_zeroed(&mut self, len: usize) -> &mut [u8] {
        self.reserve(len);
        let start = self.0.len();
        self.0.resize(start + len, 0);
        &mut self.0[start..]
    }

    /// Appends a copy of the bytes in `piece`.
    ///
    /// # Panics
    ///
    /// If there are no such bytes.
    #[inline]
    pub(crate) fn repeat(&mut self, piece: Range<usize>) {
        let len = self.0[piece.clone()].len();
        self.reserve(len + BLOCK);
        // SAFETY: the piece is within the buffer, and the spare room holds it and a block. So a block can be read
        // from its start, as `copy` allows for bytes that overlap or are not initialised. Only the piece is kept.
        unsafe {
            let base = self.0.as_mut_ptr();
            let (source, target) = (base.add(piece.start), base.add(self.0.len()));
            if len <= BLOCK {
                ptr::copy(source, target, BLOCK);
            } else {
                ptr::copy_nonoverlapping(source, target, len);
            }
            self.advance(len);
        }
    }

    /// Takes out the bytes in `piece`, and moves up those after it.
    #[inline]
    pub(crate) fn remove(&mut self, piece: Range<usize>) {
        self.0.drain(piece);
    }

    /// Keeps the first `len` bytes.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Makes room for `extra` more bytes, growing by a quarter only.
    #[inline]
    pub(crate) fn reserve_sparingly(&mut self, extra: usize) {
        if self.0.capacity() - self.0.len() < extra {
            self.0.reserve_exact(extra + self.0.len() / 4);
        }
    }

    /// How many bytes it can hold as it is.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.0.capacity()
    }

    /// Gives back the spare room beyond `capacity`.
    pub(crate) fn shrink_to(&mut self, capacity: usize) {
        self.0.shrink_to(capacity);
    }

    /// The bytes, to change them.
    #[inline]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [u8] {
        &mut self.0
    }

    /// The bytes.
    pub fn into_vec(self) -> Vec<u8> {
        self.0
    }

    /// Where the next byte goes.
    #[inline(always)]
    pub(super) fn spare(&mut self) -> *mut u8 {
        self.0.as_mut_ptr().wrapping_add(self.0.len())
    }

    /// Takes `len` bytes of the spare room into the buffer.
    ///
    /// # Safety
    ///
    /// They are within the capacity, and initialised.
    #[inline(always)]
    pub(super) unsafe fn advance(&mut self, len: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.0.set_len(self.0.len() + len) }
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_piece_can_be_repeated() {
        let text: Vec<u8> = (0..=150).collect();
        for start in 0..=text.len() {
            for end in start..=text.len() {
                let mut buffer = Buffer(text.clone());
                buffer.repeat(start..end);
                assert_eq!(*buffer, [&text, &text[start..end]].concat());
            }
        }
    }

    #[test]
    #[should_panic(expected = "out of range")]
    fn a_piece_must_not_reach_into_the_spare_room() {
        let mut buffer = Buffer::default();
        buffer.extend(b"abcd");
        buffer.repeat(2..5);
    }
}
