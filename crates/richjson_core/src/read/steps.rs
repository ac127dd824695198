//! From one member of a map to the next.
//!
//! The usual step is two small functions that end in a call wherever the text is unusual, so they need no stack frame.

use super::keys::{Span, fingerprint};
use super::members::{NOWHERE, Progress};
use super::window::short_plain_len;
use super::{Members, Rules};
use crate::error::{Error, ErrorExt, Result};

impl<R: Rules> Members<'_, '_, R> {
    /// Moves to the next member's value, or past the end of the map.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.step().map(|()| !self.is_closed())
    }

    #[inline(never)]
    pub(super) fn step(&mut self) -> Result<()> {
        let reader = &self.context.reader;
        if !matches!(self.progress, Progress::InOrder) {
            return self.step_out_of_turn();
        }
        if reader.position == self.value_start || self.value_rules.is_in_envelope() {
            return self.any_step();
        }
        self.step_from_end_of_value()
    }

    /// The step from the end of a value or from the map's start.
    #[inline(always)]
    fn step_from_end_of_value(&mut self) -> Result<()> {
        let reader = &mut self.context.reader;
        match (reader.first(), self.value_start) {
            (b'}', _) => return self.close(),
            (b'"', NOWHERE) => {}
            (b',', ..NOWHERE) => reader.bump(),
            _ => return self.any_step(),
        }
        self.member_inline()
    }

    /// Checks all members of the map that has just been opened, and moves past its end.
    #[inline]
    pub(super) fn skip_all(&mut self) -> Result<()> {
        loop {
            if self.value_rules.is_in_envelope() {
                self.any_step()?;
            } else {
                self.step_from_end_of_value()?;
            }
            if self.is_closed() {
                return Ok(());
            }
            self.read(|value| value.skip_inline())?;
        }
    }

    #[inline(never)]
    fn any_step(&mut self) -> Result<()> {
        self.leave_value().map_err(|error| self.stop(error))?;
        let reader = &mut self.context.reader;
        match reader.peek() {
            b'}' => return self.close(),
            _ if self.value_start == NOWHERE => {}
            b',' => reader.bump(),
            _ => {
                let error = reader.unexpected("`,` or `}`");
                return Err(self.stop(error));
            }
        }
        self.member()
    }

    /// Moves past what is left of the current member's value.
    #[inline]
    pub fn leave_value(&mut self) -> Result<()> {
        if self.context.reader.position == self.value_start {
            self.read(|value| value.skip())?;
        }
        if self.value_rules.is_in_envelope() {
            self.value_rules = self.map_rules;
            R::close_envelope(&mut self.context.reader).map_err(|error| self.stop_in_member(error))?;
        }
        Ok(())
    }

    #[inline(never)]
    fn close(&mut self) -> Result<()> {
        let reader = &mut self.context.reader;
        self.progress = Progress::Closed;
        reader.bump();
        reader.leave();
        reader.close_scope(&self.scope);
        self.map_rules.close_map(reader)
    }

    /// Moves past a key and its colon.
    #[inline(never)]
    fn member(&mut self) -> Result<()> {
        self.member_inline()
    }

    #[inline(always)]
    fn member_inline(&mut self) -> Result<()> {
        match self.usual_member() {
            Some(print) if self.context.reader.admit_at_once(&mut self.scope, self.name, print) => self.open_value(),
            Some(_) => self.admit_with_care(),
            None => self.any_member(),
        }
    }

    /// Moves past a short key with no escapes, its colon and at most a space, and returns the name's fingerprint.
    #[inline(always)]
    pub(super) fn usual_member(&mut self) -> Option<u8> {
        let reader = &mut self.context.reader;
        let (window, key_start) = (reader.window(), reader.position);
        if window[0] != b'"' {
            return None;
        }
        let (key, after) = window[1..].split_at(short_plain_len(window)?);
        let gap = match *after {
            [b'"', b':', b'!'..=u8::MAX, ..] => 3,
            [b'"', b':', b' ', b'!'..=u8::MAX, ..] if !reader.is_canonical => 4,
            _ => return None,
        };
        let (len, rules) = self.map_rules.usual_member(reader, key, key_start + 1)?;
        let print = fingerprint(key.get(..len)?);
        (self.key_start, self.name, self.value_rules) = (key_start, Span { start: key_start + 1, len }, rules);
        reader.position = key_start + key.len() + gap;
        Some(print)
    }

    #[inline(never)]
    fn admit_with_care(&mut self) -> Result<()> {
        match self.context.reader.admit_with_care::<R::Order>(&mut self.scope, self.name, self.key_start) {
            Ok(()) => self.open_value(),
            Err(error) => Err(self.stop(error)),
        }
    }

    #[inline(never)]
    fn any_member(&mut self) -> Result<()> {
        let reader = &mut self.context.reader;
        let start = reader.position;
        reader.peek();
        if reader.position != start {
            return self.member();
        }
        self.any_key().map_err(|error| self.stop(error))?;
        self.open_value()
    }

    #[inline(never)]
    fn any_key(&mut self) -> Result<()> {
        let reader = &mut self.context.reader;
        self.key_start = reader.position;
        reader.forget_needless_keys(&self.scope);
        let key = reader.key()?;
        (self.name, self.value_rules) = self.map_rules.member(reader, key, self.key_start)?;
        let print = fingerprint(reader.key_bytes(self.name));
        if !reader.admit_at_once(&mut self.scope, self.name, print) {
            reader.admit_with_care::<R::Order>(&mut self.scope, self.name, self.key_start)?;
        }
        reader.colon()
    }

    #[inline]
    fn open_value(&mut self) -> Result<()> {
        self.count += 1;
        self.value_start = self.context.reader.position;
        if self.value_rules.may_be_envelope() { self.open_envelope() } else { Ok(()) }
    }

    #[inline(never)]
    fn open_envelope(&mut self) -> Result<()> {
        let inside = self.value_rules.open_envelope(&mut self.context.reader);
        self.value_rules = inside.map_err(|error| self.stop_in_member(error))?;
        self.value_start = self.context.reader.position;
        Ok(())
    }

    /// Ends the map, since the reader has failed.
    fn stop(&mut self, error: Error) -> Error {
        self.progress = Progress::Closed;
        error
    }

    #[cold]
    fn stop_in_member(&mut self, mut error: Error) -> Error {
        error.within_key(&self.context.reader.key_text(self.name));
        self.stop(error)
    }
}
