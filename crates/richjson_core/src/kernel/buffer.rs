//! The byte buffer that the serializers write into.
//!
//! A serializer makes many appends of a few bytes each. A plain `Vec<u8>` checks its capacity for every append, and
//! calls `memcpy` unless the length is a constant. [`Buffer`] avoids both costs. It can check the capacity once for
//! several appends, and it can copy a fixed number of bytes without `memcpy` and then keep only the wanted ones.

use alloc::vec::Vec;
use core::ops::{Deref, Range};
use core::ptr;

/// The size of the first allocation. A small document fits in it, and so needs no reallocation.
const INITIAL_CAPACITY: usize = 1024;
/// A buffer shorter than this doubles when it is full, and a longer one grows by half. Growing by half takes more
/// reallocations, but leaves at most a third of a large buffer unused.
const DOUBLING_LIMIT: usize = 16 * 1024;
/// To copy a short range, `Buffer` copies exactly this many bytes and ignores the excess, because a copy of constant
/// length needs no call to `memcpy`. 32 bytes are two SSE2 vectors, and are enough for most members of a JSON object.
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
        // Add the lengths with saturation. If they overflow, `reserve` is asked for `usize::MAX` bytes and panics
        // before anything is copied.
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

    /// Appends `float`, which must be finite, as formatted by the `zmij` crate.
    ///
    /// `zmij` can write only into a `zmij::Buffer`. To avoid copying the text out of one, this method creates the
    /// `zmij::Buffer` directly in the spare capacity of `self`. That saves 6% of the instructions for writing the
    /// benchmark file `canada.json`.
    #[inline(always)]
    pub(crate) fn extend_with_zmij(&mut self, float: f64) {
        const SIZE: usize = size_of::<zmij::Buffer>();
        const ALIGN: usize = align_of::<zmij::Buffer>();
        self.reserve(SIZE + ALIGN);
        let old_len = self.0.len();
        let target = self.spare_ptr();

        // SAFETY: `target` points to `SIZE + ALIGN` reserved bytes, so an aligned `zmij::Buffer` fits there, and it is
        // initialized before use. The assertion checks that the formatted text also fits. The text is moved to `target`
        // before `set_len` makes it part of the vector.
        unsafe {
            let zmij_buffer = target.add(target.align_offset(ALIGN)).cast::<zmij::Buffer>();
            zmij_buffer.write(zmij::Buffer::new());
            let text = (*zmij_buffer).format_finite(float);
            let text_len = text.len();
            assert!(text_len <= SIZE);
            // Move the text to `target`, because `zmij` does not promise where in its buffer it writes. In practice the
            // text is already at `target`, and the compiler removes this copy.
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

    /// Reorders the end of the buffer, from index `start` on. `pieces` lists ranges of that part in their new order.
    /// For example, with `start` 1 and the pieces `3..5` and `1..3`, the text `>abcd` becomes `>cdab`.
    ///
    /// # Panics
    ///
    /// Panics if a piece is not within `start..self.len()`, or if the pieces together are longer than that range.
    #[inline]
    pub(crate) fn permute(&mut self, start: usize, pieces: impl Iterator<Item = Range<usize>>) {
        // Copy the region to be reordered, `self[start..]`, into the spare capacity, and then copy its pieces back in
        // their new order. A short piece is copied with a fixed length, which can overrun it by up to `GAP` bytes. So
        // the memory is laid out as `[region][gap][copy of the region][gap]`.
        const GAP: usize = 2 * BLOCK_LEN;
        let end = self.0.len();
        let region_len = self.0[start..].len();
        self.reserve(GAP + region_len + GAP);

        let base = self.0.as_mut_ptr();
        // SAFETY: the memory from `start` on is reserved as `[region][gap][copy][gap]`, where each gap has `GAP` bytes.
        // The loop asserts that each piece is read from `copy` and written to the region. A read or a write overruns
        // its piece by at most `GAP` bytes, so it stays within the capacity, and no source overlaps its target.
        unsafe {
            let copy = base.add(end + GAP);
            ptr::copy_nonoverlapping(base.add(start), copy, region_len);
            // Truncate the vector to `start` while the loop runs. The loop's fixed-length copies can temporarily put
            // uninitialized bytes after `start`, and a panic must not leave those inside the vector.
            self.0.set_len(start);

            let mut new_len = start;
            for piece in pieces {
                // Check that `piece` lies within `start..end`, and that there is still room for it at `new_len`. If the
                // range is backwards or begins before `start`, a subtraction wraps to a huge value and the assertion
                // fails.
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
            // Call our own `reserve` first, because it grows a large buffer by only half, whereas `Vec` would double
            // it.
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
