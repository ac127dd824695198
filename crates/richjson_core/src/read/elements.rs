//! The elements of a list.

use serde::de::{DeserializeSeed, SeqAccess, Visitor};

use super::value::and_also;
use super::{Context, Rules, ValueReader};
use crate::error::{Error, ErrorExt, Result};

/// Steps through a list or a set.
pub struct Elements<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut Context<'de, R>,
    /// What the list says of every element.
    rules: R,
    /// What is known of the current one.
    current: R,
    count: usize,
    /// Where the current element starts, or `usize::MAX` if there is none. If the reader is still there at the next step, nobody read it.
    start: usize,
    pub(super) is_closed: bool,
}

/// The place before one of a list's elements.
#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    position: usize,
    /// The element's index.
    pub index: usize,
}

impl<'a, 'de, R: Rules> Elements<'a, 'de, R> {
    /// Enters the list that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(list: ValueReader<'a, 'de, R>) -> Result<Self> {
        let rules = R::elements(list.context.value(list.rules))?;
        Self::open_with(list.context, rules)
    }

    /// Enters the list that comes next, whose elements are read by `rules`.
    #[inline]
    pub fn open_with(context: &'a mut Context<'de, R>, rules: R) -> Result<Self> {
        context.reader.enter(context.reader.position)?;
        context.reader.bump();
        Ok(Self { context, rules, current: rules, count: 0, start: usize::MAX, is_closed: false })
    }

    /// Moves to the next element, or past the end of the list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) -> Result<bool> {
        let reader = &mut self.context.reader;
        match reader.text.as_bytes().get(reader.position..) {
            Some([b',', b'!'..=u8::MAX, ..]) if reader.position > self.start && !self.current.is_in_envelope() => {
                reader.bump();
                self.open_element().map(|()| true)
            }
            _ => self.step().map(|()| !self.is_closed),
        }
    }

    /// The first step and the last.
    #[inline(never)]
    fn step(&mut self) -> Result<()> {
        let reader = &self.context.reader;
        match reader.first() {
            _ if self.is_closed => Ok(()),
            _ if reader.position == self.start || self.current.is_in_envelope() => self.any_step(),
            b']' => {
                self.close();
                Ok(())
            }
            b'!'.. if self.count == 0 => self.open_element(),
            _ => self.any_step(),
        }
    }

    #[inline(never)]
    fn any_step(&mut self) -> Result<()> {
        self.leave_element()?;
        let reader = &mut self.context.reader;
        match reader.peek() {
            b']' => {
                self.close();
                return Ok(());
            }
            _ if self.count == 0 => {}
            b',' => {
                reader.bump();
                reader.peek();
            }
            _ => {
                self.is_closed = true;
                return Err(reader.unexpected("`,` or `]`"));
            }
        }
        self.open_element()
    }

    #[inline]
    fn close(&mut self) {
        self.context.reader.bump();
        self.context.reader.leave();
        (self.is_closed, self.start) = (true, usize::MAX);
    }

    #[inline]
    fn open_element(&mut self) -> Result<()> {
        self.count += 1;
        self.start = self.context.reader.position;
        if self.rules.may_be_envelope() { self.open_envelope() } else { Ok(()) }
    }

    #[inline(never)]
    fn open_envelope(&mut self) -> Result<()> {
        self.current = self.rules.open_envelope(&mut self.context.reader).map_err(|error| self.stop(error))?;
        self.start = self.context.reader.position;
        Ok(())
    }

    /// Moves past what is left of the current element.
    #[inline]
    fn leave_element(&mut self) -> Result<()> {
        if self.context.reader.position == self.start {
            self.skip_unread()?;
        }
        if self.current.is_in_envelope() {
            self.current = self.rules;
            R::close_envelope(&mut self.context.reader).map_err(|error| self.stop(error))?;
        }
        Ok(())
    }

    #[cold]
    fn stop(&mut self, mut error: Error) -> Error {
        self.is_closed = true;
        error.within_index(self.count - 1);
        error
    }

    /// The place before the next element.
    pub fn bookmark(&mut self) -> Result<Bookmark> {
        self.leave_element()?;
        Ok(Bookmark { position: self.context.reader.position, index: self.count })
    }

    /// Goes back or forth to `bookmark`.
    pub fn go_to(&mut self, bookmark: Bookmark) {
        self.context.reader.seek(bookmark.position);
        (self.current, self.count, self.start) = (self.rules, bookmark.index, usize::MAX);
    }

    /// Reads the current element with `read`, and places any error.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueReader<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let mut result = read(self.context.value(self.current));
        if let Err(error) = &mut result {
            place(error, self.context, self.start, self.current, self.count);
        }
        result
    }

    #[cold]
    fn skip_unread(&mut self) -> Result<()> {
        let result = self.read(|element| element.skip());
        self.is_closed = result.is_err();
        result
    }

    /// Checks the remaining elements and moves past the end of the list.
    #[inline]
    pub(super) fn skip_rest(&mut self) -> Result<()> {
        while self.advance()? {
            self.read(|element| element.skip_inline())?;
        }
        Ok(())
    }

    /// Offers the elements to `visitor`, which must take them all.
    #[inline]
    pub(super) fn visit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        let mut result = visitor.visit_seq(&mut self);
        if !self.is_closed {
            self.finish(&mut result);
        }
        result
    }

    /// Moves past the end of the list. `result` stands if it is an error or no element is left.
    #[inline]
    pub(super) fn finish<T>(&mut self, result: &mut Result<T>) {
        // The visitor of a tuple stops by itself.
        let reader = &mut self.context.reader;
        if reader.position != self.start && !self.current.is_in_envelope() && reader.first() == b']' {
            self.close();
        } else {
            and_also(result, self.finish_early());
        }
    }

    #[cold]
    fn finish_early(&mut self) -> Result<()> {
        let read = self.count;
        while self.advance()? {}
        if self.count == read { Ok(()) } else { Err(Error::left_unread(read, self.count)) }
    }
}

#[cold]
fn place<R: Rules>(error: &mut Error, context: &Context<'_, R>, start: usize, rules: R, count: usize) {
    context.place(error, start, rules);
    // After a trailing comma there is no element to name.
    if context.reader.input.get(start) != Some(&b']') {
        error.within_index(count - 1);
    }
}

impl<'de, R: Rules> SeqAccess<'de> for Elements<'_, 'de, R> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.advance()? {
            return Ok(None);
        }
        self.read(|element| seed.deserialize(element)).map(Some)
    }
}
