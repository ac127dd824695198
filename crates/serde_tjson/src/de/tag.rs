//! Parses the type tag at the end of a member's key, such as the `A<u>` in `"ports:A<u>"`.
//!
//! `rules.rs` calls this for every key. A tag can be nested to any depth, yet parsing allocates nothing: the whole tag
//! is validated once, and a [`Tag`] then holds only its outermost part and the position of the rest in the key's text.
//! For `"grid:A<S<u>>"`, the member's `Tag` is `Array` and points at `S<u>>`. When the reader enters the array, it
//! parses one more step, and gets a `Set` that points at `u>>`.

use alloc::format;

use richjson_core::__private::Quoted;
use richjson_core::__private::read::{KeySpan, Lexer};

use crate::{Error, ErrorKind, Result};

/// The length of the `A<` or `S<` that comes before the parameter of an array's or a set's tag.
const OPENER_LEN: usize = "A<".len();

/// The outermost part of a tag, which says what the value itself must be. For `A<u>` it is `Array`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TagKind {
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
    /// The top-level value, which has no tag in the text and must be an object.
    TopLevel,
    /// The missing parameter of `A<>` or `S<>`. No value is valid under it, so the array or set must be empty.
    NoParameter,
    /// The envelope `{"$null:b":true}`, which stands for a null when the `envelopes` option is on.
    Null,
}

impl TagKind {
    /// Returns the kind of the one-letter tag `letter`, if there is such a tag.
    #[inline]
    pub(super) fn from_letter(letter: u8) -> Option<Self> {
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

    /// Parses the outermost part of the tag that `text` starts with. Returns its kind and its length in bytes.
    #[inline]
    fn parse(text: &[u8]) -> Option<(Self, usize)> {
        Some(match text {
            [b'A', b'<', ..] => (Self::Array, 2),
            [b'S', b'<', ..] => (Self::Set, 2),
            [b'd', b'1', b'6', ..] => (Self::Base16, 3),
            [b'd', b'3', b'2', ..] => (Self::Base32, 3),
            [b'd', b'6', b'4', ..] => (Self::Base64, 3),
            [b'>', ..] => (Self::NoParameter, 0),
            [letter, ..] => (Self::from_letter(*letter)?, 1),
            [] => return None,
        })
    }

    /// Returns two phrases for error messages: the tag's text, and the JSON that a value with this tag must be.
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
            Self::Object | Self::TopLevel | Self::Null => ("O", "an object"),
            Self::Array => ("A<…>", "an array"),
            Self::Set => ("S<…>", "an array"),
            Self::NoParameter => ("A<>", "an empty array"),
        }
    }
}

/// The type tag of the value that is about to be read, together with the reader's `envelopes` option.
#[derive(Clone, Copy)]
pub struct Tag {
    pub(super) kind: TagKind,
    /// Bit 0 is set if the `envelopes` option is on. For an array or a set, the bits above hold the position of the
    /// tag's parameter, in the form that `Lexer::key_bytes_from` accepts.
    ///
    /// Sharing a field keeps `Tag` at two fields, which Rust passes in registers instead of through memory. With three
    /// fields, reading `canada.json` takes 7% more instructions.
    packed: u64,
}

impl Tag {
    /// The bit of `packed` that holds the `envelopes` option.
    const ENVELOPES_BIT: u64 = 1;
    /// How far left the parameter's position is shifted in `packed`, to make room for [`Self::ENVELOPES_BIT`].
    const PARAMETER_SHIFT: u32 = 1;

    /// Returns the tag under which a document's top-level value is read.
    pub(crate) fn top_level(has_envelopes: bool) -> Self {
        Self { kind: TagKind::TopLevel, packed: if has_envelopes { Self::ENVELOPES_BIT } else { 0 } }
    }

    /// Returns a tag of `kind` that keeps the `envelopes` option of `self`. This sets no parameter, so `kind` must not
    /// be `Array` or `Set`.
    #[inline]
    pub(super) fn with_kind(self, kind: TagKind) -> Self {
        Self { kind, ..self }
    }

    /// Returns a tag of `kind` whose text starts at the position `tag_start`, and which keeps the `envelopes` option of
    /// `self`.
    #[inline]
    fn with_kind_at(self, kind: TagKind, tag_start: usize) -> Self {
        let parameter_start = (tag_start + OPENER_LEN) as u64;
        Self { kind, packed: (parameter_start << Self::PARAMETER_SHIFT) | (self.packed & Self::ENVELOPES_BIT) }
    }

    #[inline]
    pub(super) fn has_envelopes(self) -> bool {
        self.packed & Self::ENVELOPES_BIT != 0
    }

    /// Returns the tag of the elements. `self` must be the tag of an array or a set.
    #[inline]
    pub(super) fn element_tag(self, lexer: &Lexer<'_>) -> Self {
        let parameter_start = (self.packed >> Self::PARAMETER_SHIFT) as usize;
        // The whole tag was validated when its key was read, so parsing this part again cannot fail.
        let kind = TagKind::parse(lexer.key_bytes_from(parameter_start)).map_or(TagKind::NoParameter, |(kind, _)| kind);
        self.with_kind_at(kind, parameter_start)
    }

    /// The fast path of [`split_key`](Self::split_key), for tags of the shapes `u`, `A<u>` and `A<>` with any letters.
    /// Returns the length of the name and the tag, or `None` if the key needs the slow path.
    ///
    /// The lexer must be at the opening quote of `key`. Without this fast path, reading `twitter.json` takes about 50%
    /// more instructions.
    #[inline(always)]
    pub(super) fn split_key_fast(self, lexer: &Lexer<'_>, key: &[u8]) -> Option<(usize, Self)> {
        let (name, container) = match key {
            [name @ .., b':', letter] => return Some((name.len(), self.with_kind(TagKind::from_letter(*letter)?))),
            [name @ .., b':', container, b'<', b'>'] => (name, container),
            [name @ .., b':', container, b'<', letter, b'>'] if TagKind::from_letter(*letter).is_some() => {
                (name, container)
            }
            _ => return None,
        };
        let kind = match container {
            b'A' => TagKind::Array,
            b'S' => TagKind::Set,
            _ => return None,
        };
        if lexer.levels_left() == 0 {
            // The array is too deeply nested. The slow path reports that.
            return None;
        }
        // The tag follows the opening quote, the name and the colon.
        let tag_start = lexer.position() + 1 + name.len() + 1;
        Some((name.len(), self.with_kind_at(kind, tag_start)))
    }

    /// Splits `key` at its last colon into the member's name and its tag. An error is reported at `key_offset`.
    pub(super) fn split_key(self, lexer: &mut Lexer<'_>, key: KeySpan, key_offset: usize) -> Result<(KeySpan, Self)> {
        let Some(colon) = lexer.key_bytes(key).iter().rposition(|&byte| byte == b':') else {
            return Err(missing_tag_error(lexer, key, key_offset));
        };
        let name = KeySpan { start: key.start, len: colon };
        let tag_span = KeySpan { start: key.start + colon + 1, len: key.len - colon - 1 };
        Ok((name, self.parse(lexer, key, tag_span, key_offset)?))
    }

    /// Parses and validates the whole tag in `tag_span`. An error quotes `key` and is reported at `key_offset`.
    #[inline]
    pub(super) fn parse(
        self,
        lexer: &mut Lexer<'_>,
        key: KeySpan,
        tag_span: KeySpan,
        key_offset: usize,
    ) -> Result<Self> {
        let text = lexer.key_bytes(tag_span);

        // Strip each `A<` and `S<`. They count towards the depth limit even if the array turns out to be empty.
        let mut innermost = text;
        let mut depth = 0;
        while let [b'A' | b'S', b'<', parameter @ ..] = innermost {
            innermost = parameter;
            depth += 1;
            if depth > lexer.levels_left() {
                return Err(lexer.too_deep(key_offset));
            }
        }

        // What remains must be the innermost tag, and then one `>` for each level.
        if let Some((kind, _)) = TagKind::parse(text)
            && let Some((_, len)) = TagKind::parse(innermost)
            && innermost.len() == len + depth
            && innermost[len..].iter().all(|&byte| byte == b'>')
        {
            Ok(self.with_kind_at(kind, tag_span.start))
        } else {
            Err(unknown_tag_error(lexer, key, tag_span, key_offset))
        }
    }
}

#[cold]
fn missing_tag_error(lexer: &mut Lexer<'_>, key: KeySpan, key_offset: usize) -> Error {
    let key = lexer.key_text(key);
    let message = format!("the name {} has no tag; add one, such as `:s` for a string", Quoted(&key));
    lexer.fail(key_offset, ErrorKind::InvalidTag, message)
}

#[cold]
fn unknown_tag_error(lexer: &mut Lexer<'_>, key: KeySpan, tag_span: KeySpan, key_offset: usize) -> Error {
    const KNOWN: &str = "`b`, `s`, `f`, `i`, `u`, `t`, `d`, `d16`, `d32`, `d64`, `O`, `A<…>`, `S<…>`";
    let tag = lexer.key_text(tag_span);
    let key = lexer.key_text(key);
    let message = format!("unknown tag {} in the name {}, expected one of {KNOWN}", Quoted(&tag), Quoted(&key));
    lexer.fail(key_offset, ErrorKind::InvalidTag, message)
}
