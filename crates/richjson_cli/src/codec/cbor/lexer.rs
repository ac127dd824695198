//! Splits DAG-CBOR into tokens, for `read.rs` and `validate.rs`.
//!
//! Some valid CBOR, such as a 32-bit float, is not valid DAG-CBOR. The lexer accepts such input only if the
//! [`ChangeLog`] passed to it allows that. So the same code reads strictly by default, and leniently with `--lossy`.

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

/// The byte that ends a CBOR list, map or string whose length is not stated at its start.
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
    /// The start of a list, with its number of elements. `None` means that the list continues up to a `0xff` byte.
    List(Option<usize>),
    /// The start of a map, with its number of members. `None` means that the map continues up to a `0xff` byte.
    Map(Option<usize>),
}

/// Reads the tokens of one CBOR document. Its methods have a `path` parameter, which is the position of the current
/// value in the document, such as `rows[2].id`, for use in error messages.
pub struct CborLexer<'a> {
    input: &'a [u8],
    /// The offset of the next byte to read.
    pub position: usize,
    /// The offset at which the most recently read CBOR item starts. Errors are reported at this offset.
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

    /// Whether a list or map of length `len` has another entry after the `count` entries that have been read. If `len`
    /// is `None`, the entries continue up to a `0xff` byte (CBOR's "break code"), which this method consumes.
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

    /// Reports that the token just read is valid CBOR but breaks the DAG-CBOR rule that `change` describes. This
    /// records a warning if `self.changes` tolerates that, as it does with `--lossy`, and otherwise returns an error.
    pub fn request_change(&mut self, change: Change, path: &ValuePath<'_>) -> Result<(), DocumentError> {
        self.changes.request(change, FileFormat::DagCbor, path).map_err(|error| error.with_offset(self.header_start))
    }

    /// Returns the error for `key`, which has just been read for the second time in the map at `path`.
    pub fn duplicate_key(&self, key: &str, path: &ValuePath<'_>) -> DocumentError {
        self.error(ErrorKind::DuplicateKey, path, format_args!("duplicate key {}", Quoted(key)))
    }

    fn check_float(&mut self, float: f64, path: &ValuePath<'_>) -> Result<(), DocumentError> {
        // DAG-CBOR allows only 64-bit floats. Such a float takes `MAX_HEADER_LEN` (9) bytes, so a shorter item is a
        // 16-bit or 32-bit float.
        if self.position - self.header_start < MAX_HEADER_LEN {
            self.request_change(SHORT_FLOAT, path)?;
        }
        if !float.is_finite() || (float == 0.0 && float.is_sign_negative()) {
            self.request_change(SPECIAL_FLOAT, path)?;
        }
        Ok(())
    }

    /// Reads a link, after the CBOR tag that announces it. The link is a byte string: a zero byte and then a binary
    /// CID.
    fn read_link(&mut self, path: &ValuePath<'_>) -> Result<Link, DocumentError> {
        if let Header::Bytes(len) = self.read_header(path)?
            && let [LINK_PREFIX, cid @ ..] = &*self.read_bytes(len, path)?
        {
            return Link::try_from(cid).map_err(|error| self.locate(error, path));
        }
        Err(self.error(ErrorKind::InvalidLink, path, "a link must be bytes that start with 0x00"))
    }

    /// Reads the contents of a byte string. If `len` is `None`, the string is a series of chunks that ends with a
    /// `0xff` byte (CBOR's "break code").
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

    /// Reads the contents of a text string. If `len` is `None`, the string is a series of chunks that ends with a
    /// `0xff` byte (CBOR's "break code").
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

    /// Reads the header of the next CBOR item, which holds the item's type and a number such as its length. Also checks
    /// that the number uses as few bytes as possible, as DAG-CBOR requires.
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
            // CBOR's "simple values", such as `true` and `null`, are numbered. A number below 32 must not be encoded in
            // two bytes (RFC 8949, section 3.3). `ciborium_ll` does not check that, so check it here.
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

    /// Consumes the next byte if it is `BREAK_CODE`, which ends a list, map or string of unstated length. Returns
    /// whether it was.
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

    /// Adds the location to `error`: `path`, and the offset at which the most recently read CBOR item starts.
    fn locate(&self, error: Error, path: &ValuePath<'_>) -> DocumentError {
        path.attach_to(error).with_offset(self.header_start)
    }
}

/// Decodes a negative integer. CBOR stores it as the unsigned `number`, where 0 means -1, 1 means -2, and so on.
fn negative_integer(number: u64) -> i128 {
    -1 - i128::from(number)
}
