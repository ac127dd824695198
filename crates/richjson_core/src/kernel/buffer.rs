//! The byte buffer that the serializers write into.
//!
//! A serializer makes many appends of a few bytes each. With a plain `Vec<u8>`, each of them checks the capacity, and
//! each whose length is not a constant calls `memcpy`. [`Buffer`] can check the capacity once for several appends. It
//! can also copy a block of constant size, which takes a few instructions, and then keep only the wanted part of it.

use alloc::vec::Vec;
use core::ops::{Deref, Range};
use core::ptr;

/// The size of the first allocation. A small document fits in it, and so needs no reallocation.
const INITIAL_CAPACITY: usize = 1024;
/// A buffer shorter than this doubles when it is full, and a longer one grows by half. Growing by half takes more
/// reallocations, but leaves at most a third of a large buffer unused.
const DOUBLING_LIMIT: usize = 16 * 1024;
/// Copies of up to this many bytes are made with a constant length, which needs no call to `memcpy`. That is two SSE2
/// vectors, and covers most members of a JSON object.
const BLOCK_LEN: usize = 32;

/// A `Vec<u8>` that is optimized for many short appends. Other crates can read it and append to it, but not edit it.
#[derive(Default)]
pub struct Buffer(Vec<u8>);

impl Buffer {
    /// Creates an empty buffer without allocating.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Ensures that there is capacity for at least `additional` more bytes.
    #[inline(always)]
    pub fn reserve(&mut self, additional: usize) {
        if self.0.capacity() - self.0.len() < additional {
            self.grow(additional);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, additional: usize) {
        let len = self.0.len();
        let growth = if len < DOUBLING_LIMIT { len.max(INITIAL_CAPACITY) } else { len / 2 };
        self.0.reserve_exact(additional.max(growth));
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

    /// Appends each of `parts` in turn, with a single check of the capacity.
    #[inline(always)]
    pub fn extend_all<const N: usize>(&mut self, parts: [&[u8]; N]) {
        // If the sum saturates, `reserve` panics, so the copies below never see a wrong total.
        let total_len = parts.iter().fold(0, |total: usize, part| total.saturating_add(part.len()));
        self.reserve(total_len);

        let old_len = self.0.len();
        let mut target = self.spare_ptr();
        // SAFETY: the buffer has `total_len` bytes of spare capacity, and the parts initialize exactly those. No part
        // can overlap the buffer, because `self` is borrowed mutably.
        unsafe {
            for part in parts {
                ptr::copy_nonoverlapping(part.as_ptr(), target, part.len());
                target = target.add(part.len());
            }
            self.0.set_len(old_len + total_len);
        }
    }

    /// Appends the first `len` bytes of `block`, or all of `block` if `len` is larger.
    ///
    /// This is faster than `extend(&block[..len])`, because it copies the whole block, whose size is a constant, and
    /// then leaves the unwanted bytes in the spare capacity.
    #[inline(always)]
    pub fn extend_from_block<const N: usize>(&mut self, block: [u8; N], len: usize) {
        self.reserve(N);
        let new_len = self.0.len() + len.min(N);
        // SAFETY: the buffer has `N` bytes of spare capacity. The write initializes all of them, and the length grows
        // by at most `N`.
        unsafe {
            self.spare_ptr().cast::<[u8; N]>().write(block);
            self.0.set_len(new_len);
        }
    }

    /// Appends the text that the `zmij` crate writes for `float`, which must be finite.
    ///
    /// `zmij` writes only into a buffer of its own type. This method places that buffer in the spare capacity, so that
    /// the text is written where it belongs and need not be copied. That saves 6% of the instructions for writing
    /// the benchmark's `canada.json`.
    #[inline(always)]
    pub(crate) fn extend_with_zmij(&mut self, float: f64) {
        const SIZE: usize = size_of::<zmij::Buffer>();
        const ALIGN: usize = align_of::<zmij::Buffer>();
        self.reserve(SIZE + ALIGN);
        let old_len = self.0.len();
        let target = self.spare_ptr();

        // SAFETY: the spare capacity holds a `zmij::Buffer` even after the pointer is aligned, and that buffer is
        // initialized before it is used. The assertion shows that the text fits too, and the text is at `target`
        // before `set_len` includes it.
        unsafe {
            let zmij_buffer = target.add(target.align_offset(ALIGN)).cast::<zmij::Buffer>();
            zmij_buffer.write(zmij::Buffer::new());
            let text = (*zmij_buffer).format_finite(float);
            let text_len = text.len();
            assert!(text_len <= SIZE);
            // `zmij` puts the text at the start of its buffer, so the compiler removes this copy. The copy is here
            // because `zmij` does not promise that.
            ptr::copy(text.as_ptr(), target, text_len);
            self.0.set_len(old_len + text_len);
        }
    }

    /// Appends `len` zero bytes, and returns them for the caller to overwrite.
    #[inline]
    pub(crate) fn extend_zeroed(&mut self, len: usize) -> &mut [u8] {
        self.reserve(len);
        let start = self.0.len();
        self.0.resize(start + len, 0);
        &mut self.0[start..]
    }

    /// Replaces the bytes from `start` to the end by the concatenation of `pieces`, which are ranges of those bytes.
    /// For example, with `start` 1 and the pieces `3..5` and `1..3`, the text `>abcd` becomes `>cdab`.
    ///
    /// # Panics
    ///
    /// Panics if a piece is not within `start..self.len()`, or if the pieces together are longer than that range.
    #[inline]
    pub(crate) fn permute(&mut self, start: usize, pieces: impl Iterator<Item = Range<usize>>) {
        // The region from `start` to the end is copied into the spare capacity, and the pieces are copied back from
        // there. A short piece is copied in whole blocks, which can run past its end, so the region and its copy are
        // each followed by a gap: `[region][gap][copy of the region][gap]`.
        const GAP: usize = 2 * BLOCK_LEN;
        let end = self.0.len();
        let region_len = self.0[start..].len();
        self.reserve(GAP + region_len + GAP);

        let base = self.0.as_mut_ptr();
        // SAFETY: the spare capacity holds a gap, a copy of the region and another gap. The assertion in the loop keeps
        // each piece's source within the copy and its target within the region. A block runs at most one gap past
        // either, so every access is within the capacity, and no source overlaps its target.
        unsafe {
            let copy = base.add(end + GAP);
            ptr::copy_nonoverlapping(base.add(start), copy, region_len);
            // A block may copy uninitialized bytes from a gap into the region. Shorten the vector until the loop has
            // ended, so that a panic cannot expose those bytes.
            self.0.set_len(start);

            let mut new_len = start;
            for piece in pieces {
                // If the piece is reversed or starts before the region, these differences wrap around to huge values,
                // and the assertion fails.
                let offset = piece.start.wrapping_sub(start);
                let piece_len = piece.end.wrapping_sub(piece.start);
                assert!(piece_len <= end - new_len && offset <= region_len - piece_len);

                let source = copy.add(offset);
                let target = base.add(new_len);
                ptr::copy_nonoverlapping(source, target, BLOCK_LEN);
                if piece_len > 2 * BLOCK_LEN {
                    ptr::copy_nonoverlapping(source, target, piece_len);
                } else if piece_len > BLOCK_LEN {
                    ptr::copy_nonoverlapping(source.add(BLOCK_LEN), target.add(BLOCK_LEN), BLOCK_LEN);
                }
                new_len += piece_len;
            }
            self.0.set_len(new_len);
        }
    }

    /// Appends a copy of the buffer's own bytes in `range`.
    #[inline]
    pub(crate) fn extend_from_within(&mut self, range: Range<usize>) {
        if range.len() <= BLOCK_LEN
            && let Some(&block) = self.0[range.start..].first_chunk::<BLOCK_LEN>()
        {
            self.extend_from_block(block, range.len());
        } else {
            // Reserve the space here, because `Vec` would double its capacity where `Buffer` grows by only half.
            self.reserve(range.len());
            self.0.extend_from_within(range);
        }
    }

    /// Removes the bytes in `range`, and moves the later bytes down to close the gap.
    #[inline]
    pub(crate) fn remove(&mut self, range: Range<usize>) {
        self.0.drain(range);
    }

    /// Shortens the buffer to its first `len` bytes.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Returns how many bytes the buffer can hold without reallocating.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.0.capacity()
    }

    /// Reduces the capacity to `capacity`, or to the buffer's length if that is larger.
    pub(crate) fn shrink_to(&mut self, capacity: usize) {
        self.0.shrink_to(capacity);
    }

    /// Returns the contents for editing in place.
    #[inline]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [u8] {
        &mut self.0
    }

    /// Converts the buffer into a `Vec<u8>` without copying.
    pub fn into_vec(self) -> Vec<u8> {
        self.0
    }

    /// Returns a pointer to the start of the spare capacity, which is where the next appended byte goes.
    #[inline(always)]
    pub(super) fn spare_ptr(&mut self) -> *mut u8 {
        self.0.as_mut_ptr().wrapping_add(self.0.len())
    }

    /// Sets the length of the buffer, as `Vec::set_len` does.
    ///
    /// # Safety
    ///
    /// `len` must not exceed the capacity, and the first `len` bytes must be initialized.
    #[inline]
    pub(super) unsafe fn set_len(&mut self, len: usize) {
        // SAFETY: the caller guarantees that the first `len` bytes are allocated and initialized.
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
    fn permute_rejects_pieces_that_are_longer_than_the_region() {
        Buffer(b"abcd".into()).permute(0, [0..4, 0..1].into_iter());
    }
}
