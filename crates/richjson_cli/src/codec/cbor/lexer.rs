//! Splits DAG-CBOR into tokens, for `read.rs` and `validate.rs`.
//!
//! When the lexer meets CBOR that is well-formed but is not DAG-CBOR, such as a 32-bit float, it asks its
//! [`ChangeLog`] whether to go on. So the same code reads strictly by default, and leniently with `--lossy`.

use std::borrow::Cow;
use std::fmt::Display;

use ciborium_ll::{Decoder, Header, simple};
use richjson_core::__private::{ErrorExt, Limits, Quoted};
use richjson_core::{Error, ErrorKind, Link};

use super::rules::{
    INDEFINITE_LENGTH, INTEGER_KEY, LINK_PREFIX, LINK_TAG, MAX_HEADER_LEN, NOT_MINIMAL, SHORT_FLOAT, SPECIAL_FLOAT,
    UNDEFINED, minimal_header_len,
};
use crate::change::{Change, ChangeLog};
use crate::error::{DocumentError, ValuePath};
use crate::format::FileFormat;

/// The byte that ends a CBOR list, map or string whose header states no length.
const BREAK_CODE: u8 = 0xff;

/// A whole scalar value, or the start of a list or a map.
pub enum CborToken<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Bytes(Cow<'a, [u8]>),
    Text(Cow<'a, str>),
    Link(Link),
    /// The start of a list, with its number of elements, or `None` if a break code ends the list.
    List(Option<usize>),
    /// The start of a map, with its number of members, or `None` if a break code ends the map.
    Map(Option<usize>),
}

/// Reads the tokens of one CBOR document. The methods accept the path of the current value, for use in errors.
pub struct CborLexer<'a> {
    input: &'a [u8],
    /// The offset of the next byte to read.
    pub position: usize,
    /// The offset of the header that was read last. Errors are reported at this offset.
    header_start: usize,
    limits: Limits,
    changes: &'a mut ChangeLog,
}

impl<'a> CborLexer<'a> {
    pub fn new(input: &'a [u8], limits: Limits, changes: &'a mut ChangeLog) -> Self {
        Self { input, position: 0, header_start: 0, limits, changes }
    }

    /// Reads the first token of a value. `depth` is the number of lists and maps that enclose the value.
    pub fn read_token(&mut self, path: &ValuePath<'_>, depth: usize) -> Result<CborToken<'a>, DocumentError> {
        match self.read_header(path)? {
            Header::Array(_) | Header::Map(_) if depth >= self.limits.max_depth => {
                Err(self.locate(self.limits.too_deep(), path))
            }
            Header::Array(len) => Ok(CborToken::List(len)),
            Header::Map(len) => Ok(CborToken::Map(len)),
            Header::Positive(number) => Ok(CborToken::Integer(number.into())),
            Header::Negative(number) => Ok(CborToken::Integer(negative_integer(number))),
            Header::Float(float) => {
                self.check_float(float, path)?;
                Ok(CborToken::Float(float))
            }
            Header::Bytes(len) => self.read_bytes(len, path).map(CborToken::Bytes),
            Header::Text(len) => self.read_text(len, path).map(CborToken::Text),
            Header::Tag(LINK_TAG) => self.read_link(path).map(CborToken::Link),
            Header::Tag(tag) => Err(self.not_allowed(path, format_args!("tag {tag}, only tag {LINK_TAG} for links"))),
            Header::Simple(simple::FALSE) => Ok(CborToken::Bool(false)),
            Header::Simple(simple::TRUE) => Ok(CborToken::Bool(true)),
            Header::Simple(simple::NULL) => Ok(CborToken::Null),
            Header::Simple(simple::UNDEFINED) => {
                self.request_change(UNDEFINED, path)?;
                Ok(CborToken::Null)
            }
            Header::Simple(number) => Err(self.not_allowed(path, format_args!("the simple value {number}"))),
            Header::Break => Err(self.error(ErrorKind::Syntax, path, "expected a value, found a break code")),
        }
    }

    /// Reads the next key of the map at `path`.
    pub fn read_key(&mut self, path: &ValuePath<'_>) -> Result<Cow<'a, str>, DocumentError> {
        let integer = match self.read_header(path)? {
            Header::Text(len) => return self.read_text(len, path),
            Header::Positive(number) => i128::from(number),
            Header::Negative(number) => negative_integer(number),
            _ => return Err(self.not_allowed(path, "a key that is not a string")),
        };
        self.request_change(INTEGER_KEY, path)?;
        Ok(integer.to_string().into())
    }

    /// Whether a list or map of length `len` has another entry after the `count` entries that have been read. If the
    /// length is `None`, a break code ends the entries, and this method consumes it.
    pub fn has_next_entry(&mut self, len: Option<usize>, count: usize) -> bool {
        match len {
            Some(len) => count < len,
            None => !self.eat_break_code(),
        }
    }

    /// Checks that the whole input has been read.
    pub fn end(self) -> Result<(), DocumentError> {
        if self.position < self.input.len() {
            let error = DocumentError::new(ErrorKind::Syntax, "more bytes follow the end of the document");
            return Err(error.with_offset(self.position));
        }
        Ok(())
    }

    /// Records that the token just read breaks a rule of DAG-CBOR, or returns an error if `change` is not allowed.
    pub fn request_change(&mut self, change: Change, path: &ValuePath<'_>) -> Result<(), DocumentError> {
        self.changes.request(change, FileFormat::DagCbor, path).map_err(|error| error.with_offset(self.header_start))
    }

    /// Returns the error for `key`, which has just been read for the second time in the map at `path`.
    pub fn duplicate_key(&self, key: &str, path: &ValuePath<'_>) -> DocumentError {
        self.error(ErrorKind::DuplicateKey, path, format_args!("duplicate key {}", Quoted(key)))
    }

    fn check_float(&mut self, float: f64, path: &ValuePath<'_>) -> Result<(), DocumentError> {
        // A float's bits are part of its header, so only a 64-bit float has a header of the maximum length.
        if self.position - self.header_start < MAX_HEADER_LEN {
            self.request_change(SHORT_FLOAT, path)?;
        }
        if !float.is_finite() || (float == 0.0 && float.is_sign_negative()) {
            self.request_change(SPECIAL_FLOAT, path)?;
        }
        Ok(())
    }

    /// Reads the byte string that follows a link's tag, and checks the CID in it.
    fn read_link(&mut self, path: &ValuePath<'_>) -> Result<Link, DocumentError> {
        if let Header::Bytes(len) = self.read_header(path)?
            && let [LINK_PREFIX, cid @ ..] = &*self.read_bytes(len, path)?
        {
            return Link::try_from(cid).map_err(|error| self.locate(error, path));
        }
        Err(self.error(ErrorKind::InvalidLink, path, "a link must be bytes that start with 0x00"))
    }

    /// Reads the contents of a byte string. If its length is `None`, it consists of chunks up to a break code.
    fn read_bytes(&mut self, len: Option<usize>, path: &ValuePath<'_>) -> Result<Cow<'a, [u8]>, DocumentError> {
        if let Some(len) = len {
            return self.read_slice(len, path).map(Cow::Borrowed);
        }

        let mut bytes = Vec::new();
        while !self.eat_break_code() {
            let Header::Bytes(Some(chunk_len)) = self.read_header(path)? else {
                return Err(self.expected_chunk(path));
            };
            bytes.extend_from_slice(self.read_slice(chunk_len, path)?);
        }
        Ok(bytes.into())
    }

    /// Reads the contents of a text string. If its length is `None`, it consists of chunks up to a break code.
    fn read_text(&mut self, len: Option<usize>, path: &ValuePath<'_>) -> Result<Cow<'a, str>, DocumentError> {
        if let Some(len) = len {
            return self.read_str(len, path).map(Cow::Borrowed);
        }

        let mut text = String::new();
        while !self.eat_break_code() {
            let Header::Text(Some(chunk_len)) = self.read_header(path)? else {
                return Err(self.expected_chunk(path));
            };
            text += self.read_str(chunk_len, path)?;
        }
        Ok(text.into())
    }

    /// Reads the header of the next CBOR item, and checks that it has the shortest encoding, as DAG-CBOR requires.
    fn read_header(&mut self, path: &ValuePath<'_>) -> Result<Header, DocumentError> {
        use Header::{Array, Break, Bytes, Float, Map, Negative, Positive, Simple, Tag, Text};

        self.header_start = self.position;
        let mut decoder = Decoder::from(&self.input[self.position..]);
        let header = decoder.pull().map_err(|error| match error {
            ciborium_ll::Error::Io(_) => self.unexpected_end(path),
            ciborium_ll::Error::Syntax(_) => self.error(ErrorKind::Syntax, path, "this is not CBOR"),
        })?;
        let header_len = decoder.offset();
        self.position += header_len;

        let number = match header {
            Positive(number) | Negative(number) | Tag(number) => number,
            // Section 3.3 of RFC 8949 forbids the two-byte form of a simple value below 32, but the decoder accepts it.
            Simple(..32) if header_len > 1 => {
                let message = "this is not CBOR: a simple value below 32 has two bytes";
                return Err(self.error(ErrorKind::Syntax, path, message));
            }
            Simple(number) => number.into(),
            Bytes(Some(len)) | Text(Some(len)) | Array(Some(len)) | Map(Some(len)) => len as u64,
            Bytes(None) | Text(None) | Array(None) | Map(None) => {
                self.request_change(INDEFINITE_LENGTH, path)?;
                return Ok(header);
            }
            Float(_) | Break => return Ok(header),
        };
        if header_len > minimal_header_len(number) {
            self.request_change(NOT_MINIMAL, path)?;
        }
        Ok(header)
    }

    /// Consumes the next byte if it is the break code, and returns whether it was.
    fn eat_break_code(&mut self) -> bool {
        let is_break_code = self.input.get(self.position) == Some(&BREAK_CODE);
        if is_break_code {
            self.position += 1;
        }
        is_break_code
    }

    fn read_str(&mut self, len: usize, path: &ValuePath<'_>) -> Result<&'a str, DocumentError> {
        let bytes = self.read_slice(len, path)?;
        str::from_utf8(bytes).map_err(|_| self.error(ErrorKind::Encoding, path, "a string is not valid UTF-8"))
    }

    fn read_slice(&mut self, len: usize, path: &ValuePath<'_>) -> Result<&'a [u8], DocumentError> {
        let bytes = self.input[self.position..].get(..len).ok_or_else(|| self.unexpected_end(path))?;
        self.position += len;
        Ok(bytes)
    }

    fn expected_chunk(&self, path: &ValuePath<'_>) -> DocumentError {
        self.error(ErrorKind::Syntax, path, "expected a chunk of the string, or a break code")
    }

    fn unexpected_end(&self, path: &ValuePath<'_>) -> DocumentError {
        self.error(ErrorKind::Eof, path, "the input ends before the document does")
    }

    fn not_allowed(&self, path: &ValuePath<'_>, found: impl Display) -> DocumentError {
        self.error(ErrorKind::Unsupported, path, format_args!("DAG-CBOR does not allow {found}"))
    }

    fn error(&self, kind: ErrorKind, path: &ValuePath<'_>, message: impl Display) -> DocumentError {
        self.locate(Error::new(kind, message), path)
    }

    /// Adds `path` and the offset of the last header to `error`.
    fn locate(&self, error: Error, path: &ValuePath<'_>) -> DocumentError {
        path.attach_to(error).with_offset(self.header_start)
    }
}

/// Decodes a negative integer, which CBOR stores as the unsigned `number` that is one less than its magnitude.
fn negative_integer(number: u64) -> i128 {
    -1 - i128::from(number)
}
