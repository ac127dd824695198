//! Reading the usual spelling of a token from a window of fixed length.
//!
//! Each of these steps reads a whole valid token or nothing, and leaves the rest, errors included, to a general one.

use super::Reader;
use crate::kernel::vector::first_special;

/// Text of a fixed length, so that reading it needs no test for the end.
pub(super) type Window = [u8; 56];

/// The part of a window that is searched for the end of a string, which leaves room for what follows a key.
pub(super) const SHORT: usize = 48;
const WINDOW: usize = size_of::<Window>();

/// The last bytes of the text, followed by zeros, which are part of no token. Windows near the end lie in this.
pub(super) struct Tail([u8; 2 * WINDOW]);

impl Tail {
    pub(super) const EMPTY: Self = Self([0; 2 * WINDOW]);
}

impl Reader<'_> {
    #[inline]
    pub(super) fn fill_tail(&mut self) {
        let last = &self.text.as_bytes()[self.text.len().saturating_sub(WINDOW)..];
        self.tail.0[WINDOW - last.len()..WINDOW].copy_from_slice(last);
    }

    /// The text from here.
    #[inline]
    pub(super) fn window(&self) -> &Window {
        match self.text.as_bytes().get(self.position..).and_then(<[u8]>::first_chunk) {
            Some(window) => window,
            None => self.window_in_tail(),
        }
    }

    #[cold]
    #[inline]
    fn window_in_tail(&self) -> &Window {
        let left = self.text.len().saturating_sub(self.position).min(WINDOW);
        &self.tail.0[WINDOW - left..].as_chunks().0[0]
    }
}

/// How many plain bytes follow the first of `window`, if fewer than `SHORT` do.
#[inline(always)]
pub(super) fn short_plain_len(window: &Window) -> Option<usize> {
    let blocks = window[1..].as_chunks().0;
    blocks.iter().enumerate().find_map(|(index, &block)| Some(16 * index + first_special(block)?))
}
