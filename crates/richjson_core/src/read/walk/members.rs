//! The members of a map.

use super::context::ReadContext;
use super::rules::Rules;
use super::unique::{Scope, fingerprint};
use super::value::ValueDeserializer;
use crate::error::Result;
use crate::read::token::{Span, Text};

/// Steps through a map, checking that its names are unique. A value that nobody has read is skipped.
pub struct MapCursor<'a, 'de, R: Rules> {
    /// The document.
    pub context: &'a mut ReadContext<'de, R::State>,
    rules: R,
    scope: Scope,
    count: usize,
    current: Member<R>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    BeforeFirst,
    AtMember,
    /// At a member out of its turn, with the way back to the first.
    Ahead(usize),
    /// The map has ended, or the lexer has failed.
    Closed,
}

/// A member that the lexer has come to.
#[derive(Clone, Copy)]
pub struct Member<R> {
    /// Where its key starts.
    pub key_start: usize,
    /// Its name.
    pub name: Span,
    /// Where its value starts.
    pub value_start: usize,
    /// What the format knows of its value.
    pub rules: R,
}

impl<'a, 'de, R: Rules> MapCursor<'a, 'de, R> {
    /// Enters the map that comes next.
    #[inline]
    pub fn open(ValueDeserializer { context, rules }: ValueDeserializer<'a, 'de, R>) -> Result<Self> {
        let start = context.lexer.position();
        context.lexer.enter()?;
        rules.open_map(&mut context.lexer)?;
        let current = Member { key_start: start, name: Span::default(), value_start: start, rules };
        let scope = context.maps.open(&context.lexer);
        Ok(Self { context, rules, scope, count: 0, current, progress: Progress::BeforeFirst })
    }

    /// As [`open`](Self::open), for a map that is read on another occasion too. If it is large, its names are proved
    /// unique only then, which saves the memory for that.
    pub fn preview(map: ValueDeserializer<'a, 'de, R>) -> Result<Self> {
        let mut members = Self::open(map)?;
        members.scope.is_preview = true;
        Ok(members)
    }

    /// Moves to the next member's value, or past the end of the map.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.step().map(|()| !self.is_closed())
    }

    /// The usual step ends in a call wherever the text is unusual, so it needs no stack frame. One step for all
    /// text takes a tenth more instructions on "small message".
    #[inline(never)]
    fn step(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        match (self.progress, lexer.first()) {
            _ if lexer.position() == self.current.value_start => return self.any_step(),
            (Progress::AtMember, b',') => lexer.advance(1),
            (Progress::BeforeFirst, b'"') => self.progress = Progress::AtMember,
            (Progress::BeforeFirst | Progress::AtMember, b'}') => return self.end(),
            _ => return self.any_step(),
        }
        self.member_fast_path()
    }

    #[inline(never)]
    fn any_step(&mut self) -> Result<()> {
        match self.progress {
            Progress::Closed => return Ok(()),
            Progress::Ahead(first) => {
                self.context.lexer.seek(first);
                self.progress = Progress::BeforeFirst;
            }
            _ => self.leave_value()?,
        }
        let lexer = &mut self.context.lexer;
        match lexer.peek() {
            b'}' => return self.end(),
            _ if self.progress == Progress::BeforeFirst => self.progress = Progress::AtMember,
            b',' => lexer.advance(1),
            _ => return Err(lexer.unexpected("`,` or `}`")).inspect_err(|_| self.close()),
        }
        self.spaced_member()
    }

    /// Moves past the current member's value, if nobody has read it.
    pub fn leave_value(&mut self) -> Result<()> {
        if self.progress == Progress::AtMember && self.context.lexer.position() == self.current.value_start {
            self.read(|value| value.skip_unread()).inspect_err(|_| self.close())?;
        }
        Ok(())
    }

    /// Moves past a key and its colon.
    #[inline(always)]
    fn member_fast_path(&mut self) -> Result<()> {
        let ReadContext { lexer, maps, .. } = self.context;
        let Some((key, to_value)) = lexer.short_key() else { return self.any_member() };
        let Some((len, rules)) = self.rules.member_fast_path(lexer, key) else { return self.any_member() };
        let (key_start, print) = (lexer.position(), fingerprint(key.get(..len).unwrap_or(key)));
        let name = Span { start: key_start + 1, len };
        (self.count, self.current) =
            (self.count + 1, Member { key_start, name, value_start: key_start + to_value, rules });
        lexer.advance(to_value);
        if maps.admit_at_once(&mut self.scope, name, print) { Ok(()) } else { self.admit() }
    }

    #[inline(never)]
    fn spaced_member(&mut self) -> Result<()> {
        self.context.lexer.peek();
        self.member_fast_path()
    }

    #[inline(never)]
    fn any_member(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        if lexer.first() != lexer.peek() {
            return self.spaced_member();
        }
        self.scope.forget_needless_keys(lexer);
        self.key().inspect_err(|_| self.close())?;
        self.count += 1;
        let print = fingerprint(self.context.lexer.key_bytes(self.current.name));
        if !self.context.maps.admit_at_once(&mut self.scope, self.current.name, print) {
            self.admit()?;
        }
        self.colon().inspect_err(|_| self.close())
    }

    #[inline(never)]
    fn admit(&mut self) -> Result<()> {
        let (ReadContext { lexer, maps, .. }, Member { name, key_start, .. }) = (&mut *self.context, self.current);
        maps.admit::<R::Order>(&mut self.scope, lexer, name, key_start).inspect_err(|_| self.close())
    }

    fn key(&mut self) -> Result<()> {
        let lexer = &mut self.context.lexer;
        self.current.key_start = lexer.position();
        let key = lexer.key()?;
        (self.current.name, self.current.rules) = self.rules.member(lexer, key, self.current.key_start)?;
        Ok(())
    }

    fn colon(&mut self) -> Result<()> {
        self.context.lexer.colon().map(|()| self.current.value_start = self.context.lexer.position())
    }

    /// From the first member, moves to the value of the one at `key_start`. The next step goes back, and that member is
    /// checked and counted only in its turn.
    pub(crate) fn look_ahead(&mut self, key_start: usize) -> Result<()> {
        self.progress = Progress::Ahead(self.context.lexer.position());
        self.context.lexer.seek(key_start);
        self.key().and_then(|()| self.colon())
    }

    #[inline(never)]
    fn end(&mut self) -> Result<()> {
        self.context.lexer.advance(1);
        self.close();
        self.rules.close_map(&mut self.context.lexer)
    }

    /// Leaves the map, wherever the lexer is.
    #[inline]
    fn close(&mut self) {
        self.context.lexer.leave();
        self.context.maps.close(&self.scope, &mut self.context.lexer);
        self.progress = Progress::Closed;
    }

    /// Reads the current member's value with `read`, and places any error.
    #[inline]
    pub fn read<T>(&mut self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T>) -> Result<T> {
        self.context.read(&self.current.name, self.current.rules, read)
    }

    /// Moves past the end of the map, and says how many members were left.
    pub fn skip_rest(&mut self) -> Result<usize> {
        let read = self.count;
        while self.advance()? {}
        Ok(self.count - read)
    }

    /// Goes back to the map's `start` if it may be abandoned, and says whether it did.
    pub(crate) fn abandon(&mut self, start: usize) -> bool {
        self.context.go_back(start).then(|| self.close()).is_some()
    }

    /// The current member.
    #[inline]
    pub fn current(&self) -> Member<R> {
        self.current
    }

    /// The current member's name.
    #[inline]
    pub fn name(&self) -> Text<'de, '_> {
        self.context.lexer.key_text(self.current.name)
    }

    /// How many members there have been.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.progress == Progress::Closed
    }
}
