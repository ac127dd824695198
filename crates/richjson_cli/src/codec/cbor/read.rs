//! Reads DAG-CBOR strictly or, where changes are allowed, the looser CBOR that comes near it.

use std::collections::BTreeMap;
use std::fmt::Display;

use ciborium_ll::{Decoder, Header, simple};
use serde_dagjson::{ErrorKind, Link, Value};

use super::key_rank;
use crate::change::{Change, Changes};
use crate::codec::Limits;
use crate::fault::Fault;
use crate::format::Format;
use crate::path::Path;
use crate::report::abridge;

const LINK_TAG: u64 = 42;
/// A byte for the type and eight for the number.
const LONGEST_HEAD: usize = 9;

const NOT_MINIMAL: Change = Change::new("a number or length that is not minimally encoded", "is read as it is");
const INDEFINITE: Change = Change::new("an indefinite length", "is read as a definite one");
const UNSORTED: Change = Change::new("a key out of order", "is sorted");
const INTEGER_KEY: Change = Change::new("an integer as a key", "becomes a string");
const SHORT_FLOAT: Change = Change::new("a float of fewer than 64 bits", "is widened");
const SPECIAL_FLOAT: Change = Change::new("NaN, an infinity or -0.0", "is read as it is");
const UNDEFINED: Change = Change::new("`undefined`", "becomes null");

/// Reads `input`, which must be exactly one document.
pub fn read(input: &[u8], limits: Limits, changes: &mut Changes) -> Result<Value, Fault> {
    let mut reader = Reader { input, position: 0, head_start: 0, max_depth: limits.max_depth, changes };
    let value = reader.value(&Path::Top, 0)?;
    if reader.position < input.len() {
        return Err(Fault::new(ErrorKind::Syntax, "more bytes follow the end of the document").at(reader.position));
    }
    Ok(value)
}

struct Reader<'a> {
    input: &'a [u8],
    position: usize,
    /// Where the latest head starts, which is where a fault is placed.
    head_start: usize,
    max_depth: usize,
    changes: &'a mut Changes,
}

impl<'a> Reader<'a> {
    fn value(&mut self, path: &Path<'_>, depth: usize) -> Result<Value, Fault> {
        match self.head(path)? {
            Header::Array(_) | Header::Map(_) if depth >= self.max_depth => Err(self.too_deep(path)),
            Header::Array(len) => self.list(len, path, depth + 1).map(Value::List),
            Header::Map(len) => self.map(len, path, depth + 1).map(Value::Map),
            head => self.scalar(head, path),
        }
    }

    fn scalar(&mut self, head: Header, path: &Path<'_>) -> Result<Value, Fault> {
        match head {
            // As a signed type, since CBOR has one kind of integer and TJSON would remember an unsigned one.
            Header::Positive(integer) => Ok(i128::from(integer).into()),
            Header::Negative(complement) => Ok((!i128::from(complement)).into()),
            Header::Float(float) => self.float(float, path).map(Value::Float),
            Header::Bytes(len) => self.bytes(len, path).map(Value::Bytes),
            Header::Text(len) => self.text(len, path).map(Value::String),
            Header::Tag(LINK_TAG) => self.link(path).map(Value::Link),
            Header::Tag(tag) => Err(self.forbidden(path, format_args!("tag {tag}, only tag {LINK_TAG} for links"))),
            Header::Simple(simple::FALSE) => Ok(false.into()),
            Header::Simple(simple::TRUE) => Ok(true.into()),
            Header::Simple(simple::NULL) => Ok(Value::Null),
            Header::Simple(simple::UNDEFINED) => self.tolerate(UNDEFINED, path).map(|()| Value::Null),
            Header::Simple(number) => Err(self.forbidden(path, format_args!("the simple value {number}"))),
            _ => Err(self.fault(ErrorKind::Syntax, path, "expected a value, found a break code")),
        }
    }

    fn list(&mut self, len: Option<usize>, path: &Path<'_>, depth: usize) -> Result<Vec<Value>, Fault> {
        // The length is only a claim, so it reserves nothing.
        let mut elements = Vec::new();
        while self.has_more(len, elements.len()) {
            elements.push(self.value(&Path::Index(path, elements.len()), depth)?);
        }
        Ok(elements)
    }

    fn map(&mut self, len: Option<usize>, path: &Path<'_>, depth: usize) -> Result<BTreeMap<String, Value>, Fault> {
        let mut members = BTreeMap::new();
        let mut previous = String::new();
        while self.has_more(len, members.len()) {
            let key = self.key(path)?;
            if members.contains_key(&key) {
                return Err(self.fault(
                    ErrorKind::DuplicateKey,
                    path,
                    format_args!("duplicate key `{}`", abridge(&key)),
                ));
            }
            let path = Path::Key(path, &key);
            if key_rank(&key) < key_rank(&previous) {
                self.tolerate(UNSORTED, &path)?;
            }
            let value = self.value(&path, depth)?;
            previous.clone_from(&key);
            members.insert(key, value);
        }
        Ok(members)
    }

    fn key(&mut self, path: &Path<'_>) -> Result<String, Fault> {
        let integer = match self.head(path)? {
            Header::Text(len) => return self.text(len, path),
            Header::Positive(integer) => i128::from(integer),
            Header::Negative(complement) => !i128::from(complement),
            _ => return Err(self.forbidden(path, "a key that is not a string")),
        };
        self.tolerate(INTEGER_KEY, path).map(|()| integer.to_string())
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
            _ => Vec::new(),
        };
        match content.as_slice() {
            [0, cid @ ..] => Link::try_from(cid).map_err(|error| self.fault(error.kind(), path, error)),
            _ => Err(self.fault(ErrorKind::InvalidLink, path, "a link must be bytes that start with 0x00")),
        }
    }

    fn bytes(&mut self, len: Option<usize>, path: &Path<'_>) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        self.chunks(Header::Bytes(len), path, |_, chunk| {
            bytes.extend_from_slice(chunk);
            Ok(())
        })?;
        Ok(bytes)
    }

    fn text(&mut self, len: Option<usize>, path: &Path<'_>) -> Result<String, Fault> {
        let mut text = String::new();
        self.chunks(Header::Text(len), path, |reader, chunk| {
            let not_utf8 = |_| reader.fault(ErrorKind::Encoding, path, "a string is not valid UTF-8");
            text += str::from_utf8(chunk).map_err(not_utf8)?;
            Ok(())
        })?;
        Ok(text)
    }

    /// Offers the content of the bytes or text that `head` starts: in one piece, unless its length is indefinite.
    fn chunks(
        &mut self,
        head: Header,
        path: &Path<'_>,
        mut accept: impl FnMut(&Self, &[u8]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if let Header::Bytes(Some(len)) | Header::Text(Some(len)) = head {
            return self.take(len, path).and_then(|chunk| accept(self, chunk));
        }
        while !self.eat_break() {
            match (head, self.head(path)?) {
                (Header::Bytes(_), Header::Bytes(Some(len))) | (Header::Text(_), Header::Text(Some(len))) => {
                    self.take(len, path).and_then(|chunk| accept(self, chunk))?;
                }
                _ => {
                    return Err(self.fault(ErrorKind::Syntax, path, "expected a chunk of the string, or a break code"));
                }
            }
        }
        Ok(())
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

    /// Whether a list or a map of length `len` goes on after `count` items.
    fn has_more(&mut self, len: Option<usize>, count: usize) -> bool {
        len.map_or_else(|| !self.eat_break(), |len| count < len)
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

    fn tolerate(&mut self, change: Change, path: &Path<'_>) -> Result<(), Fault> {
        self.changes.request(change, Format::DagCbor, path).map_err(|fault| fault.at(self.head_start))
    }

    fn too_deep(&self, path: &Path<'_>) -> Fault {
        let levels = self.max_depth;
        let cause = format!("nesting is deeper than the limit of {levels} levels; raise `--max-depth` to allow it");
        self.fault(ErrorKind::DepthLimit, path, cause)
    }

    fn cut_short(&self, path: &Path<'_>) -> Fault {
        self.fault(ErrorKind::Eof, path, "the input ends before the document does")
    }

    fn forbidden(&self, path: &Path<'_>, found: impl Display) -> Fault {
        self.fault(ErrorKind::Unsupported, path, format_args!("DAG-CBOR does not allow {found}"))
    }

    fn fault(&self, kind: ErrorKind, path: &Path<'_>, cause: impl Display) -> Fault {
        Fault::new(kind, path.label(cause)).at(self.head_start)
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
