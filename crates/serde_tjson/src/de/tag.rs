//! The tags of member names, as they are read.

use richjson_core::__private::Quoted;
use richjson_core::__private::read::{Lexer, Span};

use crate::{Error, ErrorKind, Result};

/// The outermost part of a tag: what the value itself must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Bool,
    String,
    Float,
    Signed,
    Unsigned,
    Timestamp,
    Base16,
    Base32,
    Base64,
    Object,
    Array,
    Set,
    /// The document's own object.
    Top,
    /// The missing parameter of `A<>`, which no value has.
    Nothing,
    /// The object that stands for a null, with envelopes.
    Null,
}

impl Head {
    /// The tag that is this one letter.
    #[inline]
    pub(super) fn of_letter(letter: u8) -> Option<Self> {
        Some(match letter {
            b'b' => Self::Bool,
            b's' => Self::String,
            b'f' => Self::Float,
            b'i' => Self::Signed,
            b'u' => Self::Unsigned,
            b't' => Self::Timestamp,
            b'd' => Self::Base64,
            b'O' => Self::Object,
            _ => return None,
        })
    }

    /// The head of the tag at the start of `text`, and its length.
    #[inline]
    fn parse(text: &[u8]) -> Option<(Self, usize)> {
        Some(match text {
            [b'A', b'<', ..] => (Self::Array, 2),
            [b'S', b'<', ..] => (Self::Set, 2),
            [b'd', b'1', b'6', ..] => (Self::Base16, 3),
            [b'd', b'3', b'2', ..] => (Self::Base32, 3),
            [b'd', b'6', b'4', ..] => (Self::Base64, 3),
            [b'>', ..] => (Self::Nothing, 0),
            [letter, ..] => (Self::of_letter(*letter)?, 1),
            [] => return None,
        })
    }

    /// The tag's first letters, and the JSON that it calls for.
    pub(super) fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Bool => ("b", "`true` or `false`"),
            Self::String => ("s", "a string"),
            Self::Float => ("f", "a number without quotes"),
            Self::Signed => ("i", "an integer in quotes"),
            Self::Unsigned => ("u", "an integer in quotes"),
            Self::Timestamp => ("t", "a timestamp in quotes"),
            Self::Base16 => ("d16", "a string of base16"),
            Self::Base32 => ("d32", "a string of base32"),
            Self::Base64 => ("d", "a string of base64url"),
            Self::Object | Self::Top | Self::Null => ("O", "an object"),
            Self::Array => ("A<…>", "an array"),
            Self::Set => ("S<…>", "an array"),
            Self::Nothing => ("A<>", "an empty array"),
        }
    }
}

/// The tag of the value that comes next: TJSON's rules for reading.
#[derive(Clone, Copy)]
pub struct Tag {
    pub(super) head: Head,
    /// For an array or a set, where among the lexer's keys its parameter starts, and in the last bit whether an object
    /// may be an envelope. With a third field a tag would be copied through memory, and stall.
    rest: u64,
}

impl Tag {
    pub(crate) fn top(has_envelopes: bool) -> Self {
        Self { head: Head::Top, rest: has_envelopes.into() }
    }

    #[inline]
    fn with(self, head: Head, parameter: usize) -> Self {
        Self { head, rest: (parameter as u64) << 1 | self.rest & 1 }
    }

    #[inline]
    pub(super) fn with_head(self, head: Head) -> Self {
        Self { head, ..self }
    }

    #[inline]
    pub(super) fn has_envelopes(self) -> bool {
        self.rest & 1 == 1
    }

    /// The length of the name and the tag, if the `key` that comes next has a tag of a single letter or is an
    /// array or a set of that.
    #[inline(always)]
    pub(super) fn split_usual(self, lexer: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        let (name, sequence) = match key {
            [name @ .., b':', letter] => return Some((name.len(), self.with_head(Head::of_letter(*letter)?))),
            [name @ .., b':', sequence, b'<', b'>'] => (name, sequence),
            [name @ .., b':', sequence, b'<', letter, b'>'] if Head::of_letter(*letter).is_some() => (name, sequence),
            _ => return None,
        };
        let head = match sequence {
            b'A' => Head::Array,
            b'S' => Head::Set,
            _ => return None,
        };
        (lexer.levels_left() > 0).then_some((name.len(), self.with(head, lexer.position() + name.len() + 4)))
    }

    /// Splits the key that stands at `offset` into a name and a tag.
    pub(super) fn split(self, lexer: &mut Lexer<'_>, key: Span, offset: usize) -> Result<(Span, Self)> {
        let Some(colon) = lexer.key_bytes(key).iter().rposition(|&byte| byte == b':') else {
            return Err(untagged(lexer, key, offset));
        };
        let text = Span { start: key.start + colon + 1, len: key.len - colon - 1 };
        Ok((Span { start: key.start, len: colon }, self.parse(lexer, key, text, offset)?))
    }

    /// Checks all of the tag in `span`, which ends the `key` at `offset`.
    #[inline]
    pub(super) fn parse(self, lexer: &mut Lexer<'_>, key: Span, span: Span, offset: usize) -> Result<Self> {
        let text = lexer.key_bytes(span);
        let (mut rest, mut levels) = (text, 0);
        while let [b'A' | b'S', b'<', parameter @ ..] = rest {
            (rest, levels) = (parameter, levels + 1);
            if levels > lexer.levels_left() {
                return Err(lexer.too_deep(offset));
            }
        }
        match (Head::parse(text), Head::parse(rest)) {
            (Some((head, _)), Some((_, len)))
                if rest.len() == len + levels && rest[len..].iter().all(|&byte| byte == b'>') =>
            {
                Ok(self.with(head, span.start + 2))
            }
            _ => Err(unknown(lexer, key, span, offset)),
        }
    }

    /// The tag of the elements of this array or set.
    #[inline]
    pub(super) fn element(self, lexer: &Lexer<'_>) -> Self {
        let parameter = (self.rest >> 1) as usize;
        self.with(Head::parse(lexer.key_bytes_from(parameter)).map_or(Head::Nothing, |(head, _)| head), parameter + 2)
    }
}

#[cold]
fn untagged(lexer: &mut Lexer<'_>, key: Span, offset: usize) -> Error {
    let message =
        alloc::format!("the name {} has no tag; add one, such as `:s` for a string", Quoted(&lexer.key_text(key)));
    lexer.fail(offset, ErrorKind::InvalidTag, message)
}

#[cold]
fn unknown(lexer: &mut Lexer<'_>, key: Span, tag: Span, offset: usize) -> Error {
    const KNOWN: &str = "`b`, `s`, `f`, `i`, `u`, `t`, `d`, `d16`, `d32`, `d64`, `O`, `A<…>`, `S<…>`";
    let tag = lexer.key_text(tag);
    let key = lexer.key_text(key);
    let message = alloc::format!("unknown tag {} in the name {}, expected one of {KNOWN}", Quoted(&tag), Quoted(&key));
    lexer.fail(offset, ErrorKind::InvalidTag, message)
}
