//! The text written so far, and the rewriting of its end.
//!
//! Sorting a map, or changing a TJSON tag, moves text that is already written. If each level of a deep document
//! moved all that it holds, time would grow with depth times size. So below a few levels a long piece is *parked*:
//! taken out once and replaced by a short ticket, which the levels above move in its place.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::mem;
use core::ops::{Deref, DerefMut, Range};

use crate::kernel::Buffer;

/// Up to this many levels may each move the same text.
const SHALLOW_LEVELS: usize = 8;
/// A shorter piece costs less to move than to park.
const PARKED_LEN: usize = 1024;
/// A piece up to this long is copied as one fixed block.
const SHORT_LEN: usize = 32;
/// This much of a parked piece stays in place, so that a format can still see how a value starts. A ticket is thus
/// always further than this into any piece around it, and is never cut in two.
const VISIBLE_LEN: usize = 32;
/// A ticket is this byte, which UTF-8 never has, and then the parked piece's number.
const TICKET: u8 = 0xff;
const TICKET_LEN: usize = 1 + size_of::<usize>();
/// A region up to this long is reordered within the buffer's spare room.
const SMALL_REGION: usize = 16 * 1024;

/// A [`Buffer`] whose end can be rewritten.
#[derive(Default)]
pub struct Output {
    text: Buffer,
    /// The scratch space of the last small rewrite.
    spare: Buffer,
    parked: Vec<Box<[u8]>>,
    /// How much longer the text is than the buffer.
    parked_len: usize,
}

impl Output {
    /// The length of the text, parked pieces included.
    #[inline(always)]
    pub(super) fn full_len(&self) -> usize {
        self.text.len() + self.parked_len
    }

    /// Rebuilds the text from `start` on, which is `depth` levels down, out of `pieces` of itself.
    #[inline]
    pub(super) fn reorder(&mut self, start: usize, depth: usize, pieces: impl Iterator<Item = Range<usize>> + Clone) {
        let len = self.text.len() - start;
        if len < PARKED_LEN || (len <= SMALL_REGION && depth <= SHALLOW_LEVELS) {
            self.text.permute(start, pieces);
        } else {
            self.reorder_large(start, depth, pieces);
        }
    }

    #[inline(never)]
    fn reorder_large(&mut self, start: usize, depth: usize, pieces: impl Iterator<Item = Range<usize>> + Clone) {
        let len = self.text.len() - start;
        if !pieces.clone().any(|piece| piece.len() > len / 2) {
            self.spare.reserve(len + SHORT_LEN);
        }
        self.rewrite(start, depth, |rewrite| pieces.for_each(|piece| rewrite.keep(piece)));
    }

    /// Gives back the buffer's spare room, if the region from `start` on is about to need much memory.
    pub fn trim_for(&mut self, start: usize) {
        if self.text.len() - start > start.max(SMALL_REGION) {
            self.text.shrink_to_fit();
        }
    }

    /// Replaces the text from `start` on, which is `depth` levels down, with what `build` puts together.
    pub fn rewrite(&mut self, start: usize, depth: usize, build: impl FnOnce(&mut Rewrite<'_>)) {
        let mut rewrite = Rewrite {
            fresh: mem::take(&mut self.spare),
            anchor: None,
            may_park: depth > SHALLOW_LEVELS,
            start,
            output: self,
        };
        build(&mut rewrite);
        rewrite.finish();
    }

    /// The text from `start` on, with its parked pieces back in place.
    pub fn text_from(&self, start: usize) -> Cow<'_, [u8]> {
        let text = &self.text[start..];
        if self.parked.is_empty() {
            return Cow::Borrowed(text);
        }
        let mut whole = Vec::new();
        self.unpark(text, &mut whole);
        Cow::Owned(whole)
    }

    /// The whole text.
    #[inline]
    pub(super) fn take_text(&mut self) -> Vec<u8> {
        self.unpark_from(0);
        let mut text = mem::take(&mut self.text).into_vec();
        // A short document may be one of a million that its owner keeps.
        if text.len() < text.capacity() / 4 {
            text.shrink_to_fit();
        }
        text
    }

    /// Puts every parked piece back. None has its ticket before `start`.
    #[inline]
    pub(super) fn unpark_from(&mut self, start: usize) {
        if !self.parked.is_empty() {
            self.unpark_some(start);
        }
    }

    #[cold]
    fn unpark_some(&mut self, start: usize) {
        self.trim_for(start);
        let (len, tickets) = (self.full_len(), self.text[start..].to_vec());
        let mut whole = mem::take(&mut self.text).into_vec();
        whole.truncate(start);
        // Exactly as much for a first document; more for a later one, so that many take linear time.
        whole.reserve_exact(if whole.capacity() < len { (len - start).max(start / 2) } else { 0 });
        self.unpark(&tickets, &mut whole);
        *self = Self { text: whole.into(), ..Self::default() };
    }

    /// Keeps the first `len` bytes, among which there is no ticket.
    pub(super) fn roll_back(&mut self, len: usize) {
        self.text.truncate(len);
        self.parked.clear();
        self.parked_len = 0;
    }

    fn unpark(&self, mut text: &[u8], whole: &mut Vec<u8>) {
        while let Some(ticket) = memchr::memchr(TICKET, text)
            && let Some((&number, rest)) = text[ticket + 1..].split_first_chunk()
        {
            whole.extend_from_slice(&text[..ticket]);
            self.unpark(&self.parked[usize::from_ne_bytes(number)], whole);
            text = rest;
        }
        whole.extend_from_slice(text);
    }
}

impl Deref for Output {
    type Target = Buffer;

    #[inline(always)]
    fn deref(&self) -> &Buffer {
        &self.text
    }
}

impl DerefMut for Output {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Buffer {
        &mut self.text
    }
}

/// The new end of an [`Output`], put together from new text and pieces of the old.
pub struct Rewrite<'a> {
    output: &'a mut Output,
    start: usize,
    fresh: Buffer,
    /// A piece that is most of the region, and where in `fresh` it belongs. It is moved once, not copied twice.
    anchor: Option<(Range<usize>, usize)>,
    may_park: bool,
}

impl Rewrite<'_> {
    /// Where new text goes.
    #[inline]
    pub fn text(&mut self) -> &mut Buffer {
        &mut self.fresh
    }

    /// Appends a piece of the old text, which must not start or end within a nested list or map.
    #[inline(always)]
    pub fn keep(&mut self, piece: Range<usize>) {
        match self.output.text[piece.start..].first_chunk::<SHORT_LEN>() {
            Some(&block) if piece.len() <= SHORT_LEN => self.fresh.extend_from_block(block, piece.len()),
            _ => self.keep_long(piece),
        }
    }

    fn keep_long(&mut self, piece: Range<usize>) {
        let Output { text, parked, parked_len, .. } = self.output;
        if piece.len() < PARKED_LEN {
            self.fresh.extend(&text[piece]);
        } else if self.may_park {
            let (visible, hidden) = text[piece].split_at(VISIBLE_LEN);
            self.fresh.extend_all([visible, &[TICKET], &parked.len().to_ne_bytes()]);
            parked.push(hidden.into());
            *parked_len += hidden.len() - TICKET_LEN;
        } else if piece.len() > (text.len() - self.start) / 2 {
            self.anchor = Some((piece, self.fresh.len()));
        } else {
            self.fresh.extend(&text[piece]);
        }
    }

    fn finish(mut self) {
        let text = &mut self.output.text;
        let mut after = &self.fresh[..];
        let mut kept = self.start;
        if let Some((piece, at)) = self.anchor {
            let target = self.start + at;
            kept = target + piece.len();
            text.extend_zeroed(kept.saturating_sub(text.len()));
            text.copy_within(piece, target);
            text[self.start..target].copy_from_slice(&after[..at]);
            after = &after[at..];
        }
        text.truncate(kept);
        text.extend(after);
        if self.fresh.len() <= SMALL_REGION {
            self.fresh.truncate(0);
            self.output.spare = self.fresh;
        }
    }
}
