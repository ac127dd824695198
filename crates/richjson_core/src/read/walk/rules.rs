//! The [`Rules`] trait, through which a format tells the reader what its JSON text means.
//!
//! Each format crate implements the trait once. The reader first asks for the [`ValueKind`] of the next value, and then
//! calls the method that reads a value of that kind.

use alloc::vec::Vec;

use super::context::ReadContext;
use crate::error::{Error, Result};
use crate::order::KeyOrder;
use crate::read::token::{KeySpan, Lexer, Lookahead};
use crate::text::{Number, SmallNumber, WholeFloat, narrow_float};

/// The kind of a value in the data model. No format has all of these kinds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    /// A null, which the format reads in [`Rules::null`].
    Null,
    /// JSON's `true` or `false`.
    Bool,
    /// An integer or a float, which the format reads in [`Rules::number`].
    Number,
    /// Text, encoded as a JSON string.
    String,
    /// A timestamp, encoded as a JSON string.
    Timestamp,
    /// Binary data, which the format reads in [`Rules::bytes`].
    Bytes,
    /// A link to another block by its content identifier (CID), which the format reads in [`Rules::link`].
    Link,
    /// A list, encoded as a JSON array.
    List,
    /// A set, encoded as a JSON array whose elements are all different.
    Set,
    /// A map, encoded as a JSON object. A format may enclose the object in more text, as in `{"map":{…}}`.
    Map,
}

impl ValueKind {
    /// Returns the kind of the plain JSON value that starts with `byte`, or `None` if no JSON value starts with it.
    #[inline]
    pub fn of_json(byte: u8) -> Option<Self> {
        // A lookup is small enough for every caller to inline. With a `match` in its place, validating `citm_catalog`
        // needs 14% more instructions.
        static KIND_BY_FIRST_BYTE: [Option<ValueKind>; 256] = {
            let mut kinds = [None; 256];
            let mut byte = 0;
            while byte < kinds.len() {
                kinds[byte] = match byte as u8 {
                    b'"' => Some(ValueKind::String),
                    b'-' | b'0'..=b'9' => Some(ValueKind::Number),
                    b'[' => Some(ValueKind::List),
                    b'{' => Some(ValueKind::Map),
                    b't' | b'f' => Some(ValueKind::Bool),
                    b'n' => Some(ValueKind::Null),
                    _ => None,
                };
                byte += 1;
            }
            kinds
        };
        KIND_BY_FIRST_BYTE[usize::from(byte)]
    }
}

/// A format's rules for reading JSON text. The default methods read plain JSON.
///
/// A value of the implementing type holds what the format knows about the next value before reading it: in DAG-JSON
/// only the options, and in TJSON the type tag from the value's key.
///
/// When a method is called, the lexer is at the first byte of the value. A method that finds invalid text must report
/// it through [`Lexer::reject`], so that a visitor cannot ignore the error.
pub trait Rules: Copy {
    /// The order in which the format's serializer sorts map keys.
    type Order: KeyOrder;
    /// The state that the format keeps from one value of a document to the next.
    type State: Default;

    /// Moves into a transparent wrapper if one comes next, and returns the rules for the value inside it. An example is
    /// TJSON's envelope `{"$:s":"text"}`, which means only `"text"`.
    ///
    /// The reader calls this before every value, so no other method of this trait sees such a wrapper.
    #[inline]
    fn enter_wrapper(self, _lexer: &mut Lexer<'_>) -> Result<Self> {
        Ok(self)
    }

    /// Moves past the end of a transparent wrapper, such as the `}` of TJSON's envelope `{"$:s":"text"}`, after the
    /// value inside it has been read.
    fn leave_wrapper(_lexer: &mut Lexer<'_>) -> Result<()> {
        Ok(())
    }

    /// Returns the kind of the next value without reading it, or `None` if no valid value starts here.
    fn kind(self, lexer: &Lexer<'_>) -> Option<ValueKind>;

    /// Rejects the document because no valid value starts at the lexer's position, and returns the error.
    fn invalid_value_error(self, lexer: &mut Lexer<'_>) -> Error {
        lexer.unexpected("a value")
    }

    /// Reads the next value if it is a null, and returns whether it was.
    #[inline]
    fn null(self, lexer: &mut Lexer<'_>) -> Result<bool> {
        if lexer.next_byte() == b'n' { lexer.null().map(|()| true) } else { Ok(false) }
    }

    /// The fast path for numbers: reads the next value if it is a valid number in its most common encoding. Otherwise
    /// returns `None` without moving the lexer. The next value may be of any kind.
    #[inline]
    fn number_fast_path(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        lexer.number_fast_path(WholeFloat::WithPoint)
    }

    /// Reads the next value, which is a number in any encoding that the format allows.
    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number>;

    /// Reads the next value, which is a valid finite float, and rounds its digits directly to an `f32`. The caller
    /// restores the lexer's position afterwards.
    fn narrow_float(self, lexer: &mut Lexer<'_>) -> Option<f32> {
        narrow_float(lexer.rest())
    }

    /// Reads the next value, which is binary data, and replaces the contents of `out` with the decoded bytes.
    fn bytes(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()>;

    /// Reads the next value, which is a link. Validates its CID, and replaces the contents of `out` with the CID's
    /// bytes.
    fn link(self, lexer: &mut Lexer<'_>, out: &mut Vec<u8>) -> Result<()>;

    /// Returns the rules for the elements of the list or set that comes next, without moving the lexer.
    #[inline]
    fn element_rules(self, _context: &mut ReadContext<'_, Self::State>) -> Result<Self> {
        Ok(self)
    }

    /// Moves past the text before the first key of a map, which in plain JSON is the `{`.
    #[inline]
    fn open_map(self, lexer: &mut Lexer<'_>) -> Result<()> {
        lexer.advance(1);
        Ok(())
    }

    /// Moves past any text that the format requires after a map's closing brace, such as the last `}` of `{"map":{…}}`.
    #[inline]
    fn close_map(self, _lexer: &mut Lexer<'_>) -> Result<()> {
        Ok(())
    }

    /// Splits a map's `key` into the name that visitors see and the rules for the entry's value. For example, TJSON
    /// splits `size:u` into `size` and the tag `u`. `offset` is the position of the key, for errors.
    #[inline]
    fn split_key(self, _lexer: &mut Lexer<'_>, key: KeySpan, _offset: usize) -> Result<(KeySpan, Self)> {
        Ok((key, self))
    }

    /// The fast path for splitting a map's `key`, which comes next in the lexer. Returns the length of the prefix that
    /// is the entry's name, and the rules for its value. On `None`, the reader calls [`split_key`](Self::split_key)
    /// instead.
    #[inline]
    fn split_key_fast_path(self, _lexer: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        Some((key.len(), self))
    }

    /// Lets the format add a hint to an `error`, such as an option that would accept the value. `value` starts at the
    /// text of the innermost value that caused the error.
    fn add_hint(self, _error: &mut Error, _value: Lookahead<'_>) {}
}
