//! The [`ListCursor`], which steps through the elements of a JSON array.
//!
//! Deserializing, validating and converting between formats all use it in the same loop:
//! `while list.advance()? { list.read(…)?; }`. The cursor handles the brackets and commas, and enforces the limit on
//! nesting depth.

use super::context::ReadContext;
use super::rules::Rules;
use super::value::ValueDeserializer;
use crate::error::Result;

/// Steps through the elements of a list or a set. An element that the caller does not read is validated and skipped.
pub struct ListCursor<'a, 'de, R: Rules> {
    /// The state of the document that contains the list.
    pub context: &'a mut ReadContext<'de, R::State>,
    element_rules: R,
    /// The number of elements reached so far, including the current one.
    count: usize,
    /// The offset in the text at which the current element starts. If the lexer is still there at the next call of
    /// `advance`, the caller has not read the element.
    element_start: usize,
    state: ListState,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ListState {
    BeforeFirst,
    AtElement,
    /// The cursor has left the list, either at the closing bracket or because of an error.
    Closed,
}

impl<'a, 'de, R: Rules> ListCursor<'a, 'de, R> {
    /// Moves into `list`, which must be a list or a set. Fails if it is nested too deeply or the format rejects it.
    #[inline]
    pub fn open(list: ValueDeserializer<'a, 'de, R>) -> Result<Self> {
        let element_rules = list.rules.element_rules(list.context)?;
        Self::open_with(list.context, element_rules)
    }

    /// Moves past the `[` that comes next. The elements will be read with `element_rules`. Fails if the list is nested
    /// too deeply.
    #[inline]
    pub fn open_with(context: &'a mut ReadContext<'de, R::State>, element_rules: R) -> Result<Self> {
        context.lexer.enter()?;
        context.lexer.advance(1);
        Ok(Self::resume(context, element_rules, 0))
    }

    /// Creates a cursor for a list whose `[` and first `count` elements have already been read.
    #[inline]
    pub(crate) fn resume(context: &'a mut ReadContext<'de, R::State>, element_rules: R, count: usize) -> Self {
        let state = if count == 0 { ListState::BeforeFirst } else { ListState::AtElement };
        // `advance` treats an element as unread if the lexer is at `element_start`. There is no unread element here, so
        // use `usize::MAX`, an offset that the lexer never reaches.
        Self { context, element_rules, count, element_start: usize::MAX, state }
    }

    /// Moves to the next element and returns `true`, or moves past the end of the list and returns `false`. Fails if
    /// the text up to there is invalid.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        // The fast path: the current element has been read, and only a comma separates it from the next. Without this
        // path, reading the benchmark file `canada` needs 6% more instructions.
        let lexer = &mut self.context.lexer;
        if self.state == ListState::AtElement && lexer.position() != self.element_start && lexer.eat_compact_comma() {
            self.start_element();
            return Ok(true);
        }
        self.advance_slow_path()?;
        Ok(!self.is_closed())
    }

    #[inline(never)]
    fn advance_slow_path(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        match self.state {
            ListState::Closed => {}
            ListState::AtElement if lexer.position() == self.element_start => return self.advance_past_unread(),
            _ if lexer.peek() == b']' => {
                lexer.advance(1);
                self.close();
            }
            ListState::BeforeFirst => {
                self.state = ListState::AtElement;
                self.start_element();
            }
            ListState::AtElement if lexer.eat(b",") => {
                lexer.peek();
                self.start_element();
            }
            ListState::AtElement => {
                self.close();
                return Err(self.context.lexer.unexpected("`,` or `]`"));
            }
        }
        Ok(())
    }

    #[cold]
    fn advance_past_unread(&mut self) -> Result<()> {
        self.read(|element| element.skip_unread()).inspect_err(|_| self.close())?;
        self.advance_slow_path()
    }

    #[inline]
    fn start_element(&mut self) {
        self.count += 1;
        self.element_start = self.context.lexer.position();
    }

    /// Marks the list as closed, so that it no longer counts towards the depth limit. The lexer does not move.
    #[inline]
    pub(crate) fn close(&mut self) {
        self.context.lexer.leave();
        self.state = ListState::Closed;
    }

    /// Calls `read` on the current element. If `read` fails, this adds the element's offset to the error, and the
    /// element's index to the error's path.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        self.context.read(&self.count, self.element_rules, read)
    }

    /// Returns the number of elements reached so far, including the current one.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.state == ListState::Closed
    }
}
