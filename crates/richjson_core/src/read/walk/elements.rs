//! The elements of a list.

use super::context::Context;
use super::rules::Rules;
use super::value::ValueReader;
use crate::error::{Error, ErrorExt, Result};

/// Steps through a list or a set. Each element must be read before the next step.
pub struct Elements<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut Context<'de, R::State>,
    rules: R,
    count: usize,
    /// Where the current element starts.
    start: usize,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    BeforeFirst,
    AtElement,
    /// The list has ended, or the reader has failed.
    Closed,
}

/// The place before one of a list's elements.
#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    pub(crate) position: usize,
    /// The element's index.
    pub index: usize,
}

impl<'a, 'de, R: Rules> Elements<'a, 'de, R> {
    /// Enters the list that comes next.
    #[inline]
    pub fn open(ValueReader { context, rules }: ValueReader<'a, 'de, R>) -> Result<Self> {
        let rules = rules.elements(context)?;
        Self::open_with(context, rules)
    }

    /// Enters the list that comes next, whose elements are read by `rules`.
    #[inline]
    pub fn open_with(context: &'a mut Context<'de, R::State>, rules: R) -> Result<Self> {
        let start = context.reader.position();
        context.reader.enter()?;
        context.reader.advance(1);
        Ok(Self { context, rules, count: 0, start, progress: Progress::BeforeFirst })
    }

    /// Moves to the next element, or past the end of the list.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.progress == Progress::AtElement
            && let [b',', b'!'..=u8::MAX, ..] = self.context.reader.rest()
        {
            self.context.reader.advance(1);
            (self.count, self.start) = (self.count + 1, self.context.reader.position());
            return Ok(true);
        }
        self.step().map(|()| !self.is_closed())
    }

    #[inline(never)]
    fn step(&mut self) -> Result<()> {
        let reader = &mut self.context.reader;
        match self.progress {
            Progress::Closed => return Ok(()),
            _ if reader.peek() == b']' => {
                reader.advance(1);
                self.close();
                return Ok(());
            }
            Progress::BeforeFirst => self.progress = Progress::AtElement,
            Progress::AtElement if reader.eat(b",") => _ = reader.peek(),
            Progress::AtElement => {
                self.progress = Progress::Closed;
                return Err(reader.unexpected("`,` or `]`"));
            }
        }
        (self.count, self.start) = (self.count + 1, reader.position());
        Ok(())
    }

    /// Leaves the list, wherever the reader is.
    #[inline]
    pub(super) fn close(&mut self) {
        self.context.reader.leave();
        self.progress = Progress::Closed;
    }

    /// Reads the current element with `read`, and places any error.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueReader<'_, 'de, R>) -> Result<T>) -> Result<T> {
        let mut result = self.context.read(self.rules, read);
        if let Err(error) = &mut result {
            self.add_to_path(error);
        }
        result
    }

    #[cold]
    fn add_to_path(&self, error: &mut Error) {
        // After a trailing comma there is no element to name.
        if self.context.reader.input().get(self.start) != Some(&b']') {
            error.within_index(self.count - 1);
        }
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.progress == Progress::Closed
    }

    #[inline]
    pub(super) fn is_unread(&self) -> bool {
        self.context.reader.position() == self.start
    }

    /// The place before the next element.
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { position: self.context.reader.position(), index: self.count }
    }

    /// Goes back or forth to `bookmark`.
    pub fn go_to(&mut self, Bookmark { position, index }: Bookmark) {
        self.context.reader.seek(position);
        (self.count, self.progress) = (index, if index == 0 { Progress::BeforeFirst } else { Progress::AtElement });
    }
}
