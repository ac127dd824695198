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
        let end = self.0.len() + len.min(N);
        // SAFETY: there is room for `N` bytes, and all of them are initialised before at most `N` are kept.
        unsafe {
            self.spare().cast::<[u8; N]>().write(block);
            self.0.set_len(end);
        }
    }

    /// Lends `write` some room, and appends as much of it as that returns.
    #[inline(always)]
    pub(crate) fn extend_with<const N: usize>(&mut self, write: impl FnOnce(&mut [u8; N]) -> usize) {
        self.reserve(N);
        let (len, room) = (self.0.len(), self.spare().cast::<[u8; N]>());
        // SAFETY: there is room for `N` bytes, and all of them are initialised before they are lent or kept.
        unsafe {
            room.write([0; N]);
            let written = write(&mut *room);
            self.0.set_len(len + written.min(N));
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

    /// Rebuilds everything from `start` on out of `pieces`, which are ranges of what stands there now.
    ///
    /// # Panics
    ///
    /// If a piece lies outside that region, or together they are longer than it.
    #[inline]
    pub(crate) fn permute(&mut self, start: usize, pieces: impl Iterator<Item = Range<usize>>) {
        let (end, len) = (self.0.len(), self.0[start..].len());
        // The spare room holds a gap for blocks that overshoot, a copy of the region, and a gap to read past it.
        self.reserve(len + 2 * BLOCK);
        let base = self.0.as_mut_ptr();
        // SAFETY: every access lies within the capacity reserved above. By the assertion, a piece is read from
        // the copy plus at most one block, and written to the region plus at most one block, so the two never
        // overlap. The length is `start` while the pieces are moved, and then covers only bytes of pieces.
        unsafe {
            let copy = base.add(end + BLOCK);
            ptr::copy_nonoverlapping(base.add(start), copy, len);
            self.0.set_len(start);
            let mut at = start;
            for piece in pieces {
                let (offset, size) = (piece.start.wrapping_sub(start), piece.end.wrapping_sub(piece.start));
                assert!(size <= end - at && offset <= len - size);
                let (source, target) = (copy.add(offset), base.add(at));
                ptr::copy_nonoverlapping(source, target, BLOCK / 2);
                if size > BLOCK {
                    ptr::copy_nonoverlapping(source, target, size);
                } else if size > BLOCK / 2 {
                    ptr::copy_nonoverlapping(source.add(BLOCK / 2), target.add(BLOCK / 2), BLOCK / 2);
                }
                at += size;
            }
            self.0.set_len(at);
        }
    }

    /// Appends a copy of the bytes in `piece`.
    #[inline]
    pub(crate) fn repeat(&mut self, piece: Range<usize>) {
        match self.0[piece.start..].first_chunk::<{ BLOCK / 2 }>() {
            Some(&block) if piece.len() <= block.len() => self.extend_from_block(block, piece.len()),
            _ => self.0.extend_from_within(piece),
        }
    }

    /// Takes out the bytes in `piece`, and moves up those after it.
    #[inline]
    pub(crate) fn remove(&mut self, piece: Range<usize>) {
        self.0.copy_within(piece.end.., piece.start);
        self.0.truncate(self.0.len() - piece.len());
    }

    /// Keeps the first `len` bytes.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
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

    /// Makes the first `len` bytes the content.
    ///
    /// # Safety
    ///
    /// They are within the capacity, and initialised.
    #[inline]
    pub(super) unsafe fn keep(&mut self, len: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.0.set_len(len) }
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
    fn permute_matches_plain_copies() {
        let text: Vec<u8> = (0..=255).collect();
        for first in 3..256 {
            for second in first..256 {
                let mut buffer = Buffer(text.clone());
                buffer.permute(3, [second..256, 3..first, first..second].into_iter());
                assert_eq!(*buffer, [&text[..3], &text[second..], &text[3..second]].concat());
            }
        }
    }

    #[test]
    #[should_panic(expected = "assertion failed")]
    fn permute_refuses_pieces_that_outgrow_the_region() {
        Buffer(b"abcd".into()).permute(0, [0..4, 0..1].into_iter());
    }
}
