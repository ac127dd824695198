//! Parses the type tag at the end of an object's key. In `"ports:A<u>"`, the tag `A<u>` means an array of unsigned
//! integers.
//!
//! `rules.rs` calls this for every key. Tags can be nested to any depth, yet parsing allocates nothing. The whole tag
//! is validated once, and a [`Tag`] then holds only the outermost type and the position of the remaining text. For
//! `"grid:A<S<u>>"` (an array of sets), the `Tag` has the kind `Array` and points at `S<u>>`. The `Tag` for that
//! array's elements is parsed from there: it has the kind `Set` and points at `u>>`.

use alloc::format;

use richjson_core::__private::Quoted;
use richjson_core::__private::read::{KeySpan, Lexer};

use crate::{Error, ErrorKind, Result};

/// The length of the `A<` or `S<` that starts the type tag of an array or a set, such as `A<u>`.
const OPENER_LEN: usize = "A<".len();

/// The outermost type in a TJSON type tag. For example, the tag `A<u>` (an array of unsigned integers) has the kind
/// `Array`.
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
    /// The top-level value, which must be an object. It has no key, and therefore no type tag in the text.
    TopLevel,
    /// The missing element type in the tags `A<>` and `S<>`, which mean an empty array and an empty set. Any element is
    /// an error.
    NoElementTag,
    /// The object `{"$null:b":true}`. TJSON has no null, so this object stands for one if the `envelopes` option is on.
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

    /// Parses the outermost type of the tag at the start of `text`, such as the `A<` in `A<u>`. Returns its kind and
    /// its length in bytes.
    #[inline]
    fn parse(text: &[u8]) -> Option<(Self, usize)> {
        Some(match text {
            [b'A', b'<', ..] => (Self::Array, 2),
            [b'S', b'<', ..] => (Self::Set, 2),
            [b'd', b'1', b'6', ..] => (Self::Base16, 3),
            [b'd', b'3', b'2', ..] => (Self::Base32, 3),
            [b'd', b'6', b'4', ..] => (Self::Base64, 3),
            [b'>', ..] => (Self::NoElementTag, 0),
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
            Self::NoElementTag => ("A<>", "an empty array"),
        }
    }
}

/// The type tag of the next value to be read, such as the `u` (unsigned integer) in `"port:u":"80"`. It also carries
/// the `Options::envelopes` setting.
#[derive(Clone, Copy)]
pub struct Tag {
    pub(super) kind: TagKind,
    /// Holds two things. Bit 0 is the `Options::envelopes` setting. For an array or a set, the other bits are the
    /// position of the element's tag, such as the `u` in `A<u>`. `Lexer::key_bytes_from` returns the text there.
    ///
    /// Packing them keeps `Tag` at two fields, which Rust passes in registers instead of through memory. With three
    /// fields, reading the benchmark file `canada.json` takes 7% more instructions.
    packed: u64,
}

impl Tag {
    /// The bit of the field `packed` that is set if `Options::envelopes` is on.
    const ENVELOPES_BIT: u64 = 1;
    /// The field `packed` stores the position of an array's element tag (the `u` in `A<u>`), shifted left by this many
    /// bits to make room for [`Self::ENVELOPES_BIT`].
    const ELEMENT_TAG_SHIFT: u32 = 1;

    /// Returns the `Tag` for a document's top-level value, which has no type tag in the text.
    pub(crate) fn top_level(has_envelopes: bool) -> Self {
        Self { kind: TagKind::TopLevel, packed: if has_envelopes { Self::ENVELOPES_BIT } else { 0 } }
    }

    /// Returns a copy of `self` with another `kind`. For an `Array` or a `Set`, use `with_kind_at` instead, which also
    /// records where the tag of the elements is.
    #[inline]
    pub(super) fn with_kind(self, kind: TagKind) -> Self {
        Self { kind, ..self }
    }

    /// Returns a `Tag` of `kind` for the tag text at the position `tag_start`. For an array tag such as `A<u>`, it
    /// records the position of the `u`. Only the `envelopes` setting is taken from `self`.
    #[inline]
    fn with_kind_at(self, kind: TagKind, tag_start: usize) -> Self {
        let element_tag_start = (tag_start + OPENER_LEN) as u64;
        Self { kind, packed: (element_tag_start << Self::ELEMENT_TAG_SHIFT) | (self.packed & Self::ENVELOPES_BIT) }
    }

    #[inline]
    pub(super) fn has_envelopes(self) -> bool {
        self.packed & Self::ENVELOPES_BIT != 0
    }

    /// Returns the type tag of the elements of an array or a set, such as `u` if `self` is `A<u>`.
    #[inline]
    pub(super) fn element_tag(self, lexer: &Lexer<'_>) -> Self {
        let element_tag_start = (self.packed >> Self::ELEMENT_TAG_SHIFT) as usize;
        // This parse cannot fail, because the whole type tag was validated when the object key that contains it was
        // read.
        let kind =
            TagKind::parse(lexer.key_bytes_from(element_tag_start)).map_or(TagKind::NoElementTag, |(kind, _)| kind);
        self.with_kind_at(kind, element_tag_start)
    }

    /// Splits a key such as `id:u` into its name and type tag, and returns the name's length and the tag. This fast
    /// path handles only one-letter tags, and array or set tags with at most one letter inside, such as `A<u>` and
    /// `S<>`. For any other key it returns `None`, and the caller must use [`split_key`](Self::split_key).
    ///
    /// The lexer must be at the opening quote of `key`. Without this fast path, reading the benchmark file
    /// `twitter.json` takes about 50% more instructions.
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
            // The array would exceed the depth limit. Return `None`, so that the slow path reports the error.
            return None;
        }
        // In `"name:TAG"`, the tag starts after the opening quote, the name and the colon.
        let tag_start = lexer.position() + 1 + name.len() + 1;
        Some((name.len(), self.with_kind_at(kind, tag_start)))
    }

    /// Splits a key such as `id:u` at its last colon, into the name `id` and the type tag `u`. An error is reported at
    /// `key_offset`.
    pub(super) fn split_key(self, lexer: &mut Lexer<'_>, key: KeySpan, key_offset: usize) -> Result<(KeySpan, Self)> {
        let Some(colon) = lexer.key_bytes(key).iter().rposition(|&byte| byte == b':') else {
            return Err(missing_tag_error(lexer, key, key_offset));
        };
        let name = KeySpan { start: key.start, len: colon };
        let tag_span = KeySpan { start: key.start + colon + 1, len: key.len - colon - 1 };
        Ok((name, self.parse(lexer, key, tag_span, key_offset)?))
    }

    /// Parses and validates the type tag in `tag_span`, such as `A<u>`. `key` is the object key that contains the tag,
    /// and `key_offset` is its position in the input. Both are used only for errors.
    #[inline]
    pub(super) fn parse(
        self,
        lexer: &mut Lexer<'_>,
        key: KeySpan,
        tag_span: KeySpan,
        key_offset: usize,
    ) -> Result<Self> {
        let text = lexer.key_bytes(tag_span);

        // Strip each leading `A<` (array) and `S<` (set). Each counts towards the depth limit, even if the array or set
        // turns out to be empty.
        let mut innermost = text;
        let mut depth = 0;
        while let [b'A' | b'S', b'<', element_tag @ ..] = innermost {
            innermost = element_tag;
            depth += 1;
            if depth > lexer.levels_left() {
                return Err(lexer.too_deep(key_offset));
            }
        }

        // After the leading `A<` and `S<`, there must be the innermost type and then one `>` for each of them. For the
        // tag `A<S<u>>`, `innermost` is `u>>` and `depth` is 2.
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
