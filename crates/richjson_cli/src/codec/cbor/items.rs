//! Cuts DAG-CBOR into items, strictly or, where changes are allowed, taking the looser CBOR that comes near it.

use std::borrow::Cow;
use std::fmt::Display;

use ciborium_ll::{Decoder, Header, simple};
use richjson_core::__private::{ErrorExt, Limits, Quoted};
use richjson_core::{Error, ErrorKind, Link};

use super::{LINK_PREFIX, LINK_TAG, LONGEST_HEAD};
use crate::change::{Change, Changes};
use crate::fault::Fault;
use crate::format::Format;
use crate::path::Path;

const NOT_MINIMAL: Change = Change::new("a number or length that is not minimally encoded", "is read as it is");
const INDEFINITE: Change = Change::new("an indefinite length", "is read as a definite one");
pub const UNSORTED: Change = Change::new("a key out of order", "is sorted");
const INTEGER_KEY: Change = Change::new("an integer as a key", "becomes a string");
const SHORT_FLOAT: Change = Change::new("a float of fewer than 64 bits", "is widened");
const SPECIAL_FLOAT: Change = Change::new("NaN, an infinity or -0.0", "is read as it is");
const UNDEFINED: Change = Change::new("`undefined`", "becomes null");

/// The changes that leave the data as it is.
pub const SPELLINGS: [Change; 4] = [NOT_MINIMAL, INDEFINITE, UNSORTED, SHORT_FLOAT];

/// A scalar, or the start of a list or a map with its length, if that is definite.
pub enum Item<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Bytes(Cow<'a, [u8]>),
    Text(Cow<'a, str>),
    Link(Link),
    List(Option<usize>),
    Map(Option<usize>),
}

/// A place in a document.
pub struct Items<'a> {
    input: &'a [u8],
    pub position: usize,
    /// Where the latest head starts, which is where a fault is placed.
    head_start: usize,
    limits: Limits,
    changes: &'a mut Changes,
}

impl<'a> Items<'a> {
    pub fn new(input: &'a [u8], limits: Limits, changes: &'a mut Changes) -> Self {
        Self { input, position: 0, head_start: 0, limits, changes }
    }

    /// Reads the item that starts a value within `depth` lists and maps.
    pub fn item(&mut self, path: &Path<'_>, depth: usize) -> Result<Item<'a>, Fault> {
        match self.head(path)? {
            Header::Array(_) | Header::Map(_) if depth >= self.limits.max_depth => {
                Err(self.blame(path, self.limits.too_deep()))
            }
            Header::Array(len) => Ok(Item::List(len)),
            Header::Map(len) => Ok(Item::Map(len)),
            Header::Positive(integer) => Ok(Item::Integer(integer.into())),
            Header::Negative(complement) => Ok(Item::Integer(!i128::from(complement))),
            Header::Float(float) => self.float(float, path).map(Item::Float),
            Header::Bytes(len) => self.bytes(len, path).map(Item::Bytes),
            Header::Text(len) => self.text(len, path).map(Item::Text),
            Header::Tag(LINK_TAG) => self.link(path).map(Item::Link),
            Header::Tag(tag) => Err(self.forbidden(path, format_args!("tag {tag}, only tag {LINK_TAG} for links"))),
            Header::Simple(simple::FALSE) => Ok(Item::Bool(false)),
            Header::Simple(simple::TRUE) => Ok(Item::Bool(true)),
            Header::Simple(simple::NULL) => Ok(Item::Null),
            Header::Simple(simple::UNDEFINED) => self.tolerate(UNDEFINED, path).map(|()| Item::Null),
            Header::Simple(number) => Err(self.forbidden(path, format_args!("the simple value {number}"))),
            Header::Break => Err(self.fault(ErrorKind::Syntax, path, "expected a value, found a break code")),
        }
    }

    pub fn key(&mut self, path: &Path<'_>) -> Result<Cow<'a, str>, Fault> {
        let integer = match self.head(path)? {
            Header::Text(len) => return self.text(len, path),
            Header::Positive(integer) => i128::from(integer),
            Header::Negative(complement) => !i128::from(complement),
            _ => return Err(self.forbidden(path, "a key that is not a string")),
        };
        self.tolerate(INTEGER_KEY, path).map(|()| integer.to_string().into())
    }

    /// Whether a list or a map of length `len` goes on after `count` items.
    pub fn has_more(&mut self, len: Option<usize>, count: usize) -> bool {
        len.map_or_else(|| !self.eat_break(), |len| count < len)
    }

    /// Checks that nothing is left.
    pub fn end(self) -> Result<(), Fault> {
        if self.position < self.input.len() {
            return Err(Fault::new(ErrorKind::Syntax, "more bytes follow the end of the document").at(self.position));
        }
        Ok(())
    }

    pub fn tolerate(&mut self, change: Change, path: &Path<'_>) -> Result<(), Fault> {
        self.changes.request(change, Format::DagCbor, path).map_err(|fault| fault.at(self.head_start))
    }

    /// The fault of having just read `key` a second time in the map at `path`.
    pub fn duplicate(&self, key: &str, path: &Path<'_>) -> Fault {
        self.fault(ErrorKind::DuplicateKey, path, format_args!("duplicate key {}", Quoted(key)))
    }

    fn float(&mut self, float: f64, path: &Path<'_>) -> Result<f64, Fault> {
        if self.position - self.head_start < LONGEST_HEAD {
            self.tolerate(SHORT_FLOAT, path)?;
        }
        if !float.is_finite() || (float == 0.0 && float.is_sign_negative()) {
            self.tolerate(SPECIAL_FLOAT, path)?;
        }
        Ok(float)
    }

    fn link(&mut self, path: &Path<'_>) -> Result<Link, Fault> {
        let content = match self.head(path)? {
            Header::Bytes(len) => self.bytes(len, path)?,
            _ => Cow::default(),
        };
        match &*content {
            [LINK_PREFIX, cid @ ..] => Link::try_from(cid).map_err(|error| self.blame(path, error)),
            _ => Err(self.fault(ErrorKind::InvalidLink, path, "a link must be bytes that start with 0x00")),
        }
    }

    fn bytes(&mut self, len: Option<usize>, path: &Path<'_>) -> Result<Cow<'a, [u8]>, Fault> {
        if let Some(len) = len {
            return self.take(len, path).map(Cow::Borrowed);
        }
        let mut bytes = Vec::new();
        while !self.eat_break() {
            let Header::Bytes(len @ Some(_)) = self.head(path)? else { return Err(self.no_chunk(path)) };
            bytes.extend_from_slice(&self.bytes(len, path)?);
        }
        Ok(bytes.into())
    }

    fn text(&mut self, len: Option<usize>, path: &Path<'_>) -> Result<Cow<'a, str>, Fault> {
        if let Some(len) = len {
            let text = str::from_utf8(self.take(len, path)?).map(Cow::Borrowed);
            return text.map_err(|_| self.fault(ErrorKind::Encoding, path, "a string is not valid UTF-8"));
        }
        let mut text = String::new();
        while !self.eat_break() {
            let Header::Text(len @ Some(_)) = self.head(path)? else { return Err(self.no_chunk(path)) };
            text += &self.text(len, path)?;
        }
        Ok(text.into())
    }

    /// Reads an item's type and number, which must be encoded in the one way that DAG-CBOR allows.
    fn head(&mut self, path: &Path<'_>) -> Result<Header, Fault> {
        self.head_start = self.position;
        let mut decoder = Decoder::from(&self.input[self.position..]);
        let head = decoder.pull().map_err(|error| match error {
            ciborium_ll::Error::Io(_) => self.cut_short(path),
            ciborium_ll::Error::Syntax(_) => self.fault(ErrorKind::Syntax, path, "this is not CBOR"),
        })?;
        let len = decoder.offset();
        self.position += len;

        use Header::{Array, Break, Bytes, Float, Map, Negative, Positive, Simple, Tag, Text};
        let number = match head {
            Positive(number) | Negative(number) | Tag(number) => number,
            // RFC 8949, 3.3.
            Simple(..32) if len > 1 => {
                return Err(self.fault(
                    ErrorKind::Syntax,
                    path,
                    "this is not CBOR: a simple value below 32 has two bytes",
                ));
            }
            Simple(number) => number.into(),
            Bytes(Some(len)) | Text(Some(len)) | Array(Some(len)) | Map(Some(len)) => len as u64,
            Bytes(None) | Text(None) | Array(None) | Map(None) => {
                return self.tolerate(INDEFINITE, path).map(|()| head);
            }
            Float(_) | Break => return Ok(head),
        };
        if len > minimal_head_len(number) {
            self.tolerate(NOT_MINIMAL, path)?;
        }
        Ok(head)
    }

    fn eat_break(&mut self) -> bool {
        let is_next = self.input.get(self.position) == Some(&0xff);
        self.position += usize::from(is_next);
        is_next
    }

    fn take(&mut self, len: usize, path: &Path<'_>) -> Result<&'a [u8], Fault> {
        let bytes = self.input[self.position..].get(..len).ok_or_else(|| self.cut_short(path))?;
        self.position += len;
        Ok(bytes)
    }

    fn no_chunk(&self, path: &Path<'_>) -> Fault {
        self.fault(ErrorKind::Syntax, path, "expected a chunk of the string, or a break code")
    }

    fn cut_short(&self, path: &Path<'_>) -> Fault {
        self.fault(ErrorKind::Eof, path, "the input ends before the document does")
    }

    fn forbidden(&self, path: &Path<'_>, found: impl Display) -> Fault {
        self.fault(ErrorKind::Unsupported, path, format_args!("DAG-CBOR does not allow {found}"))
    }

    fn fault(&self, kind: ErrorKind, path: &Path<'_>, cause: impl Display) -> Fault {
        self.blame(path, Error::new(kind, cause))
    }

    fn blame(&self, path: &Path<'_>, error: Error) -> Fault {
        path.blame(error).at(self.head_start)
    }
}

fn minimal_head_len(number: u64) -> usize {
    match number {
        0..24 => 1,
        24..0x100 => 2,
        0x100..0x1_0000 => 3,
        0x1_0000..0x1_0000_0000 => 5,
        _ => LONGEST_HEAD,
    }
}
