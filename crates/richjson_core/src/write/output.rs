//! The text written so far, and the one way to move it: an [`Edit`] of its end.
//!
//! If each level of a deep document moved all that it holds, time would grow with depth times size. So an edit
//! *parks* a long piece: takes it out once, and leaves a short ticket for the levels above to move in its place.
//! Nothing outside this file sees a ticket.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::{mem, ops::Range};

use super::work;
use crate::kernel::{Buffer, quoted_len};

/// A shorter piece costs less to move than to park.
const PARKED_LEN: usize = 1024;
/// This much of a parked piece stays in place, for [`Output::head`].
const HEAD_LEN: usize = 16;
/// A ticket is this byte, which UTF-8 never has, and then the parked piece's number.
const TICKET: u8 = 0xff;
const TICKET_LEN: usize = 1 + size_of::<usize>();
/// A buffer of up to this size is too small to matter for the peak, and is used again.
pub(super) const SMALL: usize = 16 * 1024;

/// A place in the text, which holds until what stands before it is edited.
#[derive(Clone, Copy)]
pub struct Position(pub(super) usize);

/// A length of the text, parked pieces included, which therefore says nothing about a [`Position`].
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Length(usize);

impl Length {
    #[inline]
    pub(super) fn plus(self, bytes: usize) -> Self {
        Self(self.0.saturating_add(bytes))
    }
}

/// Text that can be appended to, and whose end can be edited.
#[derive(Default)]
pub struct Output {
    text: Buffer,
    parked: Vec<Box<[u8]>>,
    /// How much longer the text is than the buffer.
    parked_len: usize,
    /// How many bytes have been reordered without parking.
    moved: usize,
}

impl Output {
    /// Where new text goes.
    #[inline]
    pub fn end(&mut self) -> &mut Buffer {
        &mut self.text
    }

    /// The position of the next byte.
    #[inline]
    pub fn position(&self) -> Position {
        Position(self.text.len())
    }

    /// The length of the whole text.
    #[inline]
    pub(super) fn len(&self) -> Length {
        Length(self.text.len() + self.parked_len)
    }

    /// The buffer, in which the names of the open objects' members stand at their positions.
    #[inline]
    pub(super) fn names(&self) -> &Buffer {
        &self.text
    }

    /// A text whose first 16 bytes are those from `start` on.
    #[inline]
    pub fn head(&self, start: Position) -> &[u8] {
        self.text.get(start.0..).unwrap_or_default()
    }

    /// Changes the byte at `position`.
    #[inline]
    pub fn overwrite(&mut self, position: Position, byte: u8) {
        self.text.as_mut_slice()[position.0] = byte;
    }

    /// Puts brackets around the elements or members from `start` on.
    ///
    /// Each of those starts with a comma, and the first comma becomes `open`. So no state says which one is first,
    /// and members can change places as they are.
    #[inline]
    pub(super) fn bracket(&mut self, start: Position, open: u8, close: u8) {
        match self.text.as_mut_slice().get_mut(start.0) {
            Some(comma) => *comma = open,
            None => self.text.push(open),
        }
        self.text.push(close);
    }

    /// Takes back the text from `start` on.
    #[inline]
    pub(super) fn retract(&mut self, start: Position) {
        self.settle(start);
        self.text.truncate(start.0);
    }

    /// Takes out the text up to `end`, and drops the rest. A small buffer stays for the next text.
    pub(super) fn take(&mut self, end: Position) -> Vec<u8> {
        self.retract(end);
        if self.text.capacity() > SMALL {
            self.text.shrink_to(2 * end.0);
            return mem::take(self).text.into_vec();
        }
        let text = self.text.to_vec();
        self.clear();
        text
    }

    /// Drops the text, of which nothing is parked. A small buffer stays for the next text.
    #[inline]
    pub(super) fn clear(&mut self) {
        if self.text.capacity() > SMALL {
            *self = Self::default();
        }
        self.text.truncate(0);
        self.moved = 0;
    }

    /// Replaces the text from `start` on with what `change` puts together, and whatever it has not come to.
    pub fn edit(&mut self, start: Position, change: impl FnOnce(&mut Edit<'_>)) {
        // The new text is built after the old, and then takes its place.
        let old = start.0..self.text.len();
        let mut edit = Edit { out: self, old: old.clone(), next: start.0, bulk: None };
        change(&mut edit);
        edit.keep_until(Position(old.end));
        let mut needless = old.clone();
        if let Some((bulk, place)) = edit.bulk {
            let before = self.text[old.end..place].to_vec();
            needless = start.0 + before.len() + bulk.len()..place;
            self.text.as_mut_slice().copy_within(bulk, start.0 + before.len());
            self.text.as_mut_slice()[start.0..][..before.len()].copy_from_slice(&before);
        }
        work::count(self.text.len() - needless.len() - start.0);
        self.text.remove(needless);
        self.give_back(old.len());
    }

    /// Frees the room that a second copy of `len` bytes took.
    #[inline]
    fn give_back(&mut self, len: usize) {
        if len > SMALL {
            self.text.shrink_to(self.len().0 / 2 * 3);
        }
    }

    /// Puts the `pieces` that the text from `start` on consists of in their order.
    #[inline]
    pub(super) fn reorder(&mut self, start: Position, pieces: impl ExactSizeIterator<Item = Range<usize>>) {
        // A short cut for an edit that would park little. Without it "twitter, to_vec" takes 60% longer.
        let (end, len) = (self.position(), self.text.len() - start.0);
        if len < PARKED_LEN || (len < SMALL.max(pieces.len() * PARKED_LEN) && self.may_move(len)) {
            work::count(len);
            self.text.permute(start.0, pieces);
            self.give_back(len);
        } else {
            self.edit(start, |edit| pieces.for_each(|piece| edit.skip_until(end).keep(piece)));
        }
    }

    /// Whether `len` more bytes may be moved without parking, which is so until each has moved a few times.
    #[inline]
    fn may_move(&mut self, len: usize) -> bool {
        let may_move = Length(self.moved / 8) < self.len();
        self.moved = self.moved.saturating_add(if may_move { len } else { 0 });
        may_move
    }

    /// The text from `start` on, for a caller who is about to need memory in step with it.
    pub fn text_from(&mut self, start: Position) -> Cow<'_, [u8]> {
        let Length(len) = self.len_from(start);
        // That may copy the buffer, so it must be in step with this text too.
        if len > SMALL.max(self.text.len() / 2) {
            self.text.shrink_to(0);
        }
        let text = &self.text[start.0..];
        if len == text.len() {
            return Cow::Borrowed(text);
        }
        let mut whole = Vec::with_capacity(len);
        unpark(text, &self.parked, &mut |piece| whole.extend_from_slice(piece));
        Cow::Owned(whole)
    }

    fn len_from(&self, start: Position) -> Length {
        let mut len = 0;
        unpark(&self.text[start.0..], &self.parked, &mut |piece| len += piece.len());
        Length(len)
    }

    /// Puts back the parked pieces from `start` on.
    #[inline]
    pub(super) fn settle(&mut self, start: Position) {
        if !self.parked.is_empty() {
            self.settle_parked(start);
        }
    }

    #[cold]
    fn settle_parked(&mut self, start: Position) {
        let Length(len) = self.len_from(start);
        if len > self.text.len() - start.0 {
            let outline = self.text[start.0..].to_vec();
            self.text.truncate(start.0);
            self.text.reserve(len);
            unpark(&outline, &self.parked, &mut |piece| self.text.extend(piece));
            self.parked_len -= len - outline.len();
        }
        if self.parked_len == 0 {
            self.parked.clear();
        }
    }
}

/// Gives `take` the parts of `outline` and of the pieces that its tickets stand for.
fn unpark(mut outline: &[u8], parked: &[Box<[u8]>], take: &mut dyn FnMut(&[u8])) {
    while !parked.is_empty()
        && let Some(ticket) = memchr::memchr(TICKET, outline)
        && let Some((&number, rest)) = outline[ticket + 1..].split_first_chunk()
    {
        take(&outline[..ticket]);
        unpark(&parked[usize::from_ne_bytes(number)], parked, take);
        outline = rest;
    }
    take(outline);
}

/// A pass through the end of an [`Output`], from front to back.
pub struct Edit<'a> {
    out: &'a mut Output,
    old: Range<usize>,
    /// Where the old text starts that has been neither kept nor skipped.
    next: usize,
    /// A piece that is most of the old text, and so is slid to its place. That gains a tenth on "canada, to_vec".
    bulk: Option<(Range<usize>, usize)>,
}

impl Edit<'_> {
    /// Appends a piece of the old text, from one position to another.
    pub(super) fn keep(&mut self, piece: Range<usize>) {
        // The text is held twice, so the usual growth would pass three times the output.
        self.out.text.reserve_sparingly(PARKED_LEN + 256);
        if piece.len() < PARKED_LEN { self.out.text.repeat(piece) } else { self.keep_long(piece) }
    }

    fn keep_long(&mut self, piece: Range<usize>) {
        let built = self.out.text.len() - self.old.end;
        if piece.len() >= SMALL.max(self.old.len() / 2 + 1).max(4 * built) && self.out.may_move(piece.len()) {
            return self.bulk = Some((piece, self.out.text.len()));
        }
        let Output { text, parked, parked_len, .. } = self.out;
        let hidden = piece.start + HEAD_LEN..piece.end;
        text.repeat(piece.start..hidden.start);
        text.extend_all([&[TICKET], &parked.len().to_ne_bytes()]);
        *parked_len += hidden.len() - TICKET_LEN;
        parked.push(text[hidden].into());
    }

    /// Keeps the text up to `position`.
    pub fn keep_until(&mut self, position: Position) -> &mut Self {
        self.keep(self.next..position.0);
        self.skip_until(position)
    }

    /// Drops the text up to `position`.
    #[inline]
    pub fn skip_until(&mut self, position: Position) -> &mut Self {
        self.next = position.0;
        self
    }

    /// Drops one bracket, comma or quote.
    #[inline]
    pub fn skip_punctuation(&mut self) -> &mut Self {
        self.next += 1;
        self
    }

    /// Keeps the text up to `position` but for the `punctuation` that it ends in, and returns where new text goes.
    pub fn replace_before(&mut self, position: Position, punctuation: &[u8]) -> &mut Buffer {
        self.keep_until(Position(position.0 - punctuation.len())).skip_until(position).insert()
    }

    /// Keeps the string that comes next, which has not been edited, up to its closing quote.
    pub fn keep_open_string(&mut self) -> &mut Self {
        let inside = self.next + 1;
        let len = quoted_len(&self.out.text[inside..]);
        self.keep_until(Position(inside + len))
    }

    /// Where new text goes.
    #[inline]
    pub fn insert(&mut self) -> &mut Buffer {
        &mut self.out.text
    }
}
