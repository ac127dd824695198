//! One way to read and write all five formats.

mod cbor;
mod elements;
mod json;

use std::io::Read;

use richjson_core::__private::read::{DeserializeHooks, Settings};
use richjson_core::__private::write::indent_in_pieces;
use richjson_core::__private::{Limits, Transcoder, transcode};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_dagjson::{Error, Link, Revision, Value};

pub use cbor::SPELLINGS as CBOR_SPELLINGS;
pub use elements::{Element, Elements};
pub use json::{has_link_or_bytes, strip_whitespace};

use crate::change::Changes;
use crate::fault::Fault;
use crate::fit::{Target, fit};
use crate::format::Format;

/// Evaluates `$job` with the settings that read the text of `$codec`, whose type is another for each format.
macro_rules! with_settings {
    ($codec:expr, $job:expr) => {
        match $codec.format {
            Format::DagJson => apply($codec.dag_json().__settings(), $job),
            Format::MemodbJson => apply($codec.memodb_json().__settings(), $job),
            Format::Tjson => apply($codec.tjson().__settings(), $job),
            Format::Json => apply(json::settings($codec.limits), $job),
            Format::DagCbor => unreachable!("DAG-CBOR is not text"),
        }
    };
}

/// Tells a closure the type of its argument.
fn apply<R, T>(settings: Settings<R>, job: impl FnOnce(Settings<R>) -> T) -> T {
    job(settings)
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
    fn read(self, input: &[u8], changes: &mut Changes) -> Result<Value, Fault> {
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

    /// The elements of the list at `pointer`, in the text that `reader` gives.
    pub fn elements(self, reader: impl Read + 'static, pointer: &str) -> Box<dyn Elements> {
        with_settings!(self, |settings| Box::new(elements::List::new(settings, self.target(), reader, pointer)) as _)
    }

    /// What reads an [`Element`] that this codec has put in an envelope.
    pub fn for_enveloped(self) -> Self {
        Self { has_envelopes: true, limits: Limits { max_bytes: usize::MAX, ..self.limits }, ..self }
    }

    /// The CID that MemoDB gives a document of MemoDB JSON.
    pub fn node_cid(self, input: &[u8]) -> Result<Link, Fault> {
        let options = self.memodb_json();
        let cid = match relayed(options.__settings(), input, self.target(), |node| options.to_cid(node)) {
            Some(cid) => cid,
            None => options.to_cid(&self.check(input).and_then(|()| self.read_text::<Value>(input))?)?,
        };
        Ok(cid.into())
    }

    /// The compact form that `to` gives a document.
    ///
    /// Text goes straight from the reader to the writer. Only if that fails are values built, which find the first
    /// fault in the order of the keys, or take the `changes` that are allowed.
    pub fn convert(self, input: &[u8], to: Self, changes: &mut Changes) -> Result<Vec<u8>, Fault> {
        if self.format.is_text() && to.format.is_text() {
            let written = with_settings!(self, |from| relayed(from, input, to.target(), |value| to.write_text(value)));
            if let Some(text) = written {
                return Ok(text);
            }
            self.check(input)?;
        }
        to.write(&mut self.read(input, changes)?, changes)
    }

    /// The compact form of `value`, after the changes that the format needs, if `changes` allows them.
    fn write(self, value: &mut Value, changes: &mut Changes) -> Result<Vec<u8>, Fault> {
        fit(value, self.target(), changes)?;
        let compact = if self.format.is_text() { self.write_text(value)? } else { cbor::write(value) };
        self.check_len(compact.len()).map(|()| compact)
    }

    /// Refuses a `compact` document that would be past the limit once it is indented.
    pub fn check_indented_len(self, compact: &[u8]) -> Result<(), Fault> {
        let mut len = 0usize;
        indent_in_pieces(compact, |piece| {
            len = len.saturating_add(piece.len());
            self.check_len(len)
        })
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
        Ok(with_settings!(self, |settings| settings.open(input).parse())?)
    }

    fn write_text(self, value: &impl Serialize) -> Result<Vec<u8>, Error> {
        match self.format {
            Format::DagJson => self.dag_json().to_vec(value),
            Format::MemodbJson => self.memodb_json().to_vec(value),
            Format::Tjson => self.tjson().to_vec(value),
            Format::Json => json::write(value, self.limits),
            Format::DagCbor => unreachable!("DAG-CBOR is not text"),
        }
    }
}

/// What `write` makes of a document, if that is valid and `target` holds its data as it is.
fn relayed<R: DeserializeHooks, T>(
    settings: Settings<R>,
    input: &[u8],
    target: Target,
    write: impl FnOnce(&Transcoder<'_, '_, R, Target>) -> Result<T, Error>,
) -> Option<T> {
    let mut document = settings.open(input);
    let written = document.read(|value| transcode(value, target, write)?).ok()?;
    document.end().ok().map(|()| written)
}
