//! One way to read and write all five formats.

mod cbor;
mod json;

pub use json::strip_whitespace;

use richjson_core::__private::Limits;
use richjson_core::__private::write::indent;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_dagjson::{Link, Revision, Value};

pub use cbor::SPELLINGS as CBOR_SPELLINGS;

use crate::change::Changes;
use crate::fault::Fault;
use crate::fit::{Target, fit};
use crate::format::Format;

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
    /// Whether TJSON has envelopes.
    pub has_envelopes: bool,
}

impl Codec {
    /// `format` with its defaults.
    pub fn new(format: Format, limits: Limits) -> Self {
        Self { format, revision: Revision::default(), limits, is_canonical: false, has_envelopes: false }
    }

    /// Reads a document. Only DAG-CBOR has input that `changes` can allow.
    pub fn read(self, input: &[u8], changes: &mut Changes) -> Result<Value, Fault> {
        match self.format {
            Format::DagCbor => cbor::read(input, self.limits, changes),
            _ => self.read_text(input),
        }
    }

    /// Validates a document, without building its values.
    pub fn check(self, input: &[u8]) -> Result<(), Fault> {
        match self.format {
            Format::DagCbor => cbor::check(input, self.limits, drop),
            _ => self.read_text::<IgnoredAny>(input).map(drop),
        }
    }

    /// A document's links, in the order in which they stand.
    pub fn links(self, input: &[u8]) -> Result<Vec<Link>, Fault> {
        match self.format {
            Format::DagJson => Ok(self.dag_json().links(input)?),
            Format::MemodbJson => Ok(self.memodb_json().links(input)?),
            Format::DagCbor => {
                let mut links = Vec::new();
                cbor::check(input, self.limits, |link| links.push(link)).map(|()| links)
            }
            Format::Tjson | Format::Json => self.check(input).map(|()| Vec::new()),
        }
    }

    /// The CID that MemoDB gives a document's data.
    pub fn node_cid(self, input: &[u8]) -> Result<Link, Fault> {
        Ok(self.memodb_json().to_cid(&self.read(input, &mut Changes::default())?)?.into())
    }

    /// Writes a document, after making the changes to `value` that the format needs, if `changes` allows them.
    pub fn write(self, value: &mut Value, layout: Layout, changes: &mut Changes) -> Result<Vec<u8>, Fault> {
        fit(value, self.target(), changes)?;
        let compact = match self.format {
            Format::DagJson => self.dag_json().to_vec(value)?,
            Format::MemodbJson => self.memodb_json().to_vec(value)?,
            Format::Tjson => self.tjson().to_vec(value)?,
            Format::DagCbor => cbor::write(value),
            Format::Json => json::write(value, self.limits)?,
        };
        self.lay_out(compact, layout)
    }

    /// Gives a `compact` document its layout, within the limit.
    pub fn lay_out(self, compact: Vec<u8>, layout: Layout) -> Result<Vec<u8>, Fault> {
        match layout {
            Layout::Compact => self.check_len(compact.len()).map(|()| compact),
            Layout::Pretty => Ok(indent(&compact, self.limits)?),
        }
    }

    /// Refuses a document of `len` bytes if that is past the limit.
    pub fn check_len(self, len: usize) -> Result<(), Fault> {
        if len > self.limits.max_bytes { Err(self.limits.too_long().into()) } else { Ok(()) }
    }

    fn target(self) -> Target {
        Target { format: self.format, revision: self.revision, has_envelopes: self.has_envelopes }
    }

    fn dag_json(self) -> serde_dagjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        let options = serde_dagjson::Options::new().revision(self.revision).canonical(self.is_canonical);
        options.max_depth(max_depth).max_bytes(max_bytes)
    }

    fn memodb_json(self) -> serde_memodbjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        serde_memodbjson::Options::new().canonical(self.is_canonical).max_depth(max_depth).max_bytes(max_bytes)
    }

    fn tjson(self) -> serde_tjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        serde_tjson::Options::new().envelopes(self.has_envelopes).max_depth(max_depth).max_bytes(max_bytes)
    }

    fn read_text<T: DeserializeOwned>(self, input: &[u8]) -> Result<T, Fault> {
        Ok(match self.format {
            Format::DagJson => self.dag_json().from_slice(input)?,
            Format::MemodbJson => self.memodb_json().from_slice(input)?,
            Format::Tjson => self.tjson().from_slice(input)?,
            Format::Json => json::read(input, self.limits)?,
            Format::DagCbor => unreachable!("DAG-CBOR is not text"),
        })
    }
}
