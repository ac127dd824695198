//! What a format must say for its text to be read.

use alloc::vec::Vec;

use super::context::ReadContext;
use crate::error::{Error, Result};
use crate::order::KeyOrder;
use crate::read::token::{Lexer, Lookahead, Span};
use crate::text::{Number, SmallNumber, WholeFloat, narrow_float};

/// The kinds of value that the formats have between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// What [`Rules::null`] reads.
    Null,
    /// JSON's `true` or `false`.
    Bool,
    /// What [`Rules::number`] reads.
    Number,
    /// A JSON string.
    String,
    /// A JSON string that spells a timestamp.
    Timestamp,
    /// What [`Rules::bytes`] reads.
    Bytes,
    /// What [`Rules::link`] reads.
    Link,
    /// A JSON array.
    List,
    /// A JSON array with unique members.
    Set,
    /// A JSON object, between [`Rules::open_map`] and [`Rules::close_map`].
    Map,
}

impl Kind {
    /// The kind of the plain JSON value that starts with `byte`.
    #[inline]
    pub fn of_json(byte: u8) -> Option<Self> {
        // With a `match` in place of this look-up, "citm_catalog ignored" takes a seventh more instructions.
        static KINDS: [Option<Kind>; 256] = {
            let mut kinds = [None; 256];
            let mut byte = 0;
            while byte < kinds.len() {
                kinds[byte] = match byte as u8 {
                    b'"' => Some(Kind::String),
                    b'-' | b'0'..=b'9' => Some(Kind::Number),
                    b'[' => Some(Kind::List),
                    b'{' => Some(Kind::Map),
                    b't' | b'f' => Some(Kind::Bool),
                    b'n' => Some(Kind::Null),
                    _ => None,
                };
                byte += 1;
            }
            kinds
        };
        KINDS[usize::from(byte)]
    }
}

/// A format's rules for reading. A value of the type is what the format knows of the next value before reading it.
///
/// The lexer stands at the value's first byte when a method is called. What a format leaves out is as in JSON.
/// Faults in the text must go through [`Lexer::reject`].
pub trait Rules: Copy {
    /// The order in which the format's writer puts keys.
    type Order: KeyOrder;
    /// What the format remembers from one value to the next.
    type State: Default;
    /// Whether a JSON number may have a fraction.
    const HAS_BARE_FLOATS: bool = true;

    /// Moves into a wrapper that is no part of the data, if one comes next, and returns the rules for what is in it.
    /// This is called before every value, so no other method meets such a wrapper.
    #[inline]
    fn unwrap(self, _reader: &mut Lexer<'_>) -> Result<Self> {
        Ok(self)
    }

    /// Moves past the end of a wrapper that `unwrap` has moved into.
    fn leave_wrapper(_reader: &mut Lexer<'_>) -> Result<()> {
        Ok(())
    }

    /// The kind of the value, or `None` if no valid one starts here.
    fn kind(self, lexer: &Lexer<'_>) -> Option<Kind>;

    /// Fails because `kind` gave `None`.
    fn invalid_value_error(self, lexer: &mut Lexer<'_>) -> Error {
        lexer.unexpected("a value")
    }

    /// Reads the value if it is a null, and says whether it is.
    #[inline]
    fn null(self, lexer: &mut Lexer<'_>) -> Result<bool> {
        if lexer.first() == b'n' { lexer.null().map(|()| true) } else { Ok(false) }
    }

    /// Reads the value if it is a valid number in its usual spelling.
    #[inline]
    fn short_number(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        lexer.short_number(WholeFloat::WithPoint)
    }

    /// Reads any number.
    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number>;

    /// Reads a second time, straight to an `f32`, a finite float that `number` has read. The lexer may be left anywhere.
    fn narrow_float(self, lexer: &mut Lexer<'_>) -> Option<f32> {
        narrow_float(lexer.rest())
    }

    /// Reads bytes, in place of the contents of `out`.
    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()>;

    /// Reads a link and checks its CID, in place of the contents of `out`.
    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()>;

    /// The rules for the elements of a list or a set. The lexer stays where it is.
    #[inline]
    fn elements(self, _context: &mut ReadContext<'_, Self::State>) -> Result<Self> {
        Ok(self)
    }

    /// Moves past what opens a map.
    #[inline]
    fn open_map(self, lexer: &mut Lexer<'_>) -> Result<()> {
        lexer.advance(1);
        Ok(())
    }

    /// Moves past what follows a map's closing brace.
    #[inline]
    fn close_map(self, _reader: &mut Lexer<'_>) -> Result<()> {
        Ok(())
    }

    /// Splits the key that stands at `offset` into the member's name and the rules for its value.
    #[inline]
    fn member(self, _reader: &mut Lexer<'_>, key: Span, _offset: usize) -> Result<(Span, Self)> {
        Ok((key, self))
    }

    /// The length of the name and the rules that [`member`](Self::member) would give, if the `key` that comes next
    /// is of a usual sort.
    #[inline]
    fn member_fast_path(self, _reader: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        Some((key.len(), self))
    }

    /// Adds what this format can say about an `error` in the value itself, whose text starts `value`.
    fn advise(self, _error: &mut Error, _value: Lookahead<'_>) {}
}
