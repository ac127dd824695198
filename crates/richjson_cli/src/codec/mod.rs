//! One way to read and write all five formats.

mod cbor;
mod json;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde_dagjson::{ErrorKind, Link, Revision, Value};

use crate::change::Changes;
use crate::fault::Fault;
use crate::fit::fit;
use crate::format::Format;

/// How deep and how long a document may be, read or written.
#[derive(Clone, Copy)]
pub struct Limits {
    pub max_depth: usize,
    pub max_bytes: usize,
}

impl Limits {
    pub fn check_len(self, len: usize) -> Result<(), Fault> {
        let bytes = self.max_bytes;
        if len <= bytes {
            return Ok(());
        }
        let message =
            format!("the document is longer than the limit of {bytes} bytes; raise `--max-bytes` to allow it");
        Err(Fault::new(ErrorKind::SizeLimit, message))
    }
}

/// How text is laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Compact,
    Pretty,
}

/// A format with its options.
#[derive(Clone, Copy)]
pub struct Codec {
    pub format: Format,
    pub revision: Revision,
    pub limits: Limits,
    /// Whether to read only what the writer would write. DAG-CBOR is always read so.
    pub is_canonical: bool,
}

impl Codec {
    /// Reads a document. Only DAG-CBOR has input that `changes` can allow.
    pub fn read(self, input: &[u8], changes: &mut Changes) -> Result<Value, Fault> {
        match self.format {
            Format::DagCbor => cbor::read(input, self.limits, changes),
            Format::Json => json::read(input, self.limits),
            _ => self.read_with_library(input),
        }
    }

    /// Validates a document, without building its values where the format's library can.
    pub fn check(self, input: &[u8]) -> Result<(), Fault> {
        match self.format {
            Format::DagCbor | Format::Json => self.read(input, &mut Changes::default()).map(drop),
            _ => self.read_with_library::<IgnoredAny>(input).map(drop),
        }
    }

    /// A document's links, in the order in which they stand.
    pub fn links(self, input: &[u8]) -> Result<Vec<Link>, Fault> {
        match self.format {
            Format::DagJson => Ok(self.dag_json().links(input)?),
            Format::MemodbJson => Ok(self.memodb_json().links(input)?),
            Format::DagCbor => cbor::links(input, self.limits),
            Format::Tjson | Format::Json => self.check(input).map(|()| Vec::new()),
        }
    }

    /// Writes a document, after making the changes to `value` that the format needs, if `changes` allows them.
    pub fn write(self, value: &mut Value, layout: Layout, changes: &mut Changes) -> Result<Vec<u8>, Fault> {
        fit(value, self.format, self.revision, changes)?;
        Ok(match (self.format, layout) {
            (Format::DagJson, Layout::Compact) => self.dag_json().to_vec(value)?,
            (Format::DagJson, Layout::Pretty) => self.dag_json().to_vec_pretty(value)?,
            (Format::MemodbJson, Layout::Compact) => self.memodb_json().to_vec(value)?,
            (Format::MemodbJson, Layout::Pretty) => self.memodb_json().to_vec_pretty(value)?,
            (Format::Tjson, Layout::Compact) => self.tjson().to_vec(value)?,
            (Format::Tjson, Layout::Pretty) => self.tjson().to_vec_pretty(value)?,
            (Format::DagCbor, _) => cbor::write(value, self.limits)?,
            (Format::Json, _) => json::write(value, layout, self.limits)?,
        })
    }

    pub fn dag_json(self) -> serde_dagjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        let options = serde_dagjson::Options::new().revision(self.revision).canonical(self.is_canonical);
        options.max_depth(max_depth).max_bytes(max_bytes)
    }

    fn memodb_json(self) -> serde_memodbjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        serde_memodbjson::Options::new().canonical(self.is_canonical).max_depth(max_depth).max_bytes(max_bytes)
    }

    fn tjson(self) -> serde_tjson::Options {
        serde_tjson::Options::new().max_depth(self.limits.max_depth).max_bytes(self.limits.max_bytes)
    }

    fn read_with_library<T: DeserializeOwned>(self, input: &[u8]) -> Result<T, Fault> {
        Ok(match self.format {
            Format::DagJson => self.dag_json().from_slice(input)?,
            Format::MemodbJson => self.memodb_json().from_slice(input)?,
            Format::Tjson => self.tjson().from_slice(input)?,
            Format::DagCbor | Format::Json => unreachable!("this crate reads {} itself", self.format),
        })
    }
}
