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

/// The kinds of value that a document can contain. Each format supports only some of them.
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
        // Use a lookup table, which keeps this function small enough to be inlined everywhere. With a `match` instead,
        // validating the benchmark file `citm_catalog` needs 14% more instructions.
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
/// `self` holds what the format knows about the next value before reading it. In DAG-JSON that is only the reading
/// options. In TJSON it is the type that the value's key declares, such as "unsigned" for the key `"size:u"`.
///
/// When a method is called, the lexer is at the first byte of the value. A method that finds invalid text must report
/// it through [`Lexer::reject`], so that a visitor cannot ignore the error.
pub trait Rules: Copy {
    /// The order in which the format's serializer sorts map keys.
    type Order: KeyOrder;
    /// The state that the format keeps from one value of a document to the next.
    type State: Default;

    /// If the next value is wrapped in an object that only declares its type, moves past the start of that object. For
    /// example, TJSON's `{"$:s":"text"}` means just the string `"text"`. Returns the rules for the inner value.
    ///
    /// This is called before every value, so the methods that read values never see such a wrapper.
    #[inline]
    fn enter_wrapper(self, _lexer: &mut Lexer<'_>) -> Result<Self> {
        Ok(self)
    }

    /// Moves past the end of the object that `enter_wrapper` entered, after the value inside it has been read. In
    /// TJSON's `{"$:s":"text"}`, which wraps the string `"text"`, that is the final `}`.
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

    /// Tries to read the next value quickly, as a number in the form that the format most often uses. For any other
    /// text, including a value that is not a number, this returns `None` without moving the lexer.
    #[inline]
    fn number_fast_path(self, lexer: &mut Lexer<'_>) -> Option<SmallNumber> {
        lexer.number_fast_path(WholeFloat::WithPoint)
    }

    /// Reads the next value, which is a number in any encoding that the format allows.
    fn number(self, lexer: &mut Lexer<'_>) -> Result<Number>;

    /// Parses the next value, which is known to be a valid finite float, directly as an `f32`. Going through an `f64`
    /// would round twice. This may leave the lexer anywhere, because the caller restores its position.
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
    /// splits `size:u` into the name `size` and the rules for an unsigned integer (`u`). `offset` is the position of
    /// the key, for errors.
    #[inline]
    fn split_key(self, _lexer: &mut Lexer<'_>, key: KeySpan, _offset: usize) -> Result<(KeySpan, Self)> {
        Ok((key, self))
    }

    /// The fast path for [`split_key`](Self::split_key). Returns how many bytes of the map key `key` are the name that
    /// visitors see, such as 4 for TJSON's `size:u`, and the rules for the entry's value. The lexer is still at the
    /// key. If this returns `None`, `split_key` is called instead.
    #[inline]
    fn split_key_fast_path(self, _lexer: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        Some((key.len(), self))
    }

    /// Lets the format add a hint to `error`, such as the name of an option that would make the value acceptable.
    /// `value` is the document's text, starting at the value that caused the error.
    fn add_hint(self, _error: &mut Error, _value: Lookahead<'_>) {}
}
