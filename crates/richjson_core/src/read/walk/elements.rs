//! The elements of a list.

use super::context::ReadContext;
use super::rules::Rules;
use super::value::ValueDeserializer;
use crate::error::Result;

/// Steps through a list or a set. An element that nobody has read is skipped.
pub struct ListCursor<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut ReadContext<'de, R::State>,
    rules: R,
    count: usize,
    /// Where the current element starts. If the lexer is still there at the next step, nobody has read it.
    start: usize,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    BeforeFirst,
    AtElement,
    /// The list has ended, or the lexer has failed.
    Closed,
}

/// The place before one of a list's elements.
#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    position: usize,
    /// The element's index.
    pub index: usize,
}

impl<'a, 'de, R: Rules> ListCursor<'a, 'de, R> {
    /// Enters the list that comes next.
    #[inline]
    pub fn open(ValueDeserializer { context, rules }: ValueDeserializer<'a, 'de, R>) -> Result<Self> {
        let rules = rules.elements(context)?;
        Self::open_with(context, rules)
    }

    /// Enters the list that comes next, whose elements are read by `rules`.
    #[inline]
    pub fn open_with(context: &'a mut ReadContext<'de, R::State>, rules: R) -> Result<Self> {
        let start = context.lexer.position();
        context.lexer.enter()?;
        context.lexer.advance(1);
        Ok(Self { context, rules, count: 0, start, progress: Progress::BeforeFirst })
    }

    /// Goes on with a list that was entered elsewhere, before the element `index`.
    #[cfg(feature = "std")]
    pub(crate) fn resume(context: &'a mut ReadContext<'de, R::State>, rules: R, index: usize) -> Self {
        let position = context.lexer.position();
        let mut elements = Self { context, rules, count: 0, start: position, progress: Progress::BeforeFirst };
        elements.go_to(Bookmark { position, index });
        elements
    }

    /// Moves to the next element, or past the end of the list.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        let lexer = &mut self.context.lexer;
        if self.progress == Progress::AtElement && lexer.position() != self.start && lexer.eat_bare_comma() {
            (self.count, self.start) = (self.count + 1, lexer.position());
            return Ok(true);
        }
        self.step().map(|()| !self.is_closed())
    }

    #[inline(never)]
    fn step(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        match self.progress {
            Progress::Closed => return Ok(()),
            Progress::AtElement if lexer.position() == self.start => return self.step_past_unread(),
            _ if lexer.peek() == b']' => {
                lexer.advance(1);
                self.close();
                return Ok(());
            }
            Progress::BeforeFirst => self.progress = Progress::AtElement,
            Progress::AtElement if lexer.eat(b",") => _ = lexer.peek(),
            Progress::AtElement => return Err(lexer.unexpected("`,` or `]`")).inspect_err(|_| self.close()),
        }
        (self.count, self.start) = (self.count + 1, lexer.position());
        Ok(())
    }

    #[cold]
    fn step_past_unread(&mut self) -> Result<()> {
        self.read(|element| element.skip_unread()).inspect_err(|_| self.close())?;
        self.step()
    }

    /// Leaves the list, wherever the lexer is.
    #[inline]
    fn close(&mut self) {
        self.context.lexer.leave();
        self.progress = Progress::Closed;
    }

    /// Reads the current element with `read`, and places any error.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        self.context.read(&self.count, self.rules, read)
    }

    /// Goes back to the list's `start` if it may be abandoned, and says whether it did.
    pub(crate) fn abandon(&mut self, start: usize) -> bool {
        self.context.go_back(start).then(|| self.close()).is_some()
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.progress == Progress::Closed
    }

    /// The place before the next element.
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { position: self.context.lexer.position(), index: self.count }
    }

    /// Goes back or forth to `bookmark`.
    pub fn go_to(&mut self, Bookmark { position, index }: Bookmark) {
        self.context.lexer.seek(position);
        self.progress = if index == 0 { Progress::BeforeFirst } else { Progress::AtElement };
        (self.count, self.start) = (index, usize::MAX);
    }
}
