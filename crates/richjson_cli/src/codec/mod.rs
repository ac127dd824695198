//! Reads, checks and writes documents in all five formats, through the one type [`Codec`].
//!
//! The subcommands call this module with the bytes of one document. DAG-JSON, MemoDB JSON and TJSON are handled by
//! their libraries, plain JSON by `json.rs`, and DAG-CBOR by the `cbor` module.

mod cbor;
mod json;
mod list_elements;

use std::io::Read;

use richjson_core::__private::read::{DeserializeHooks, Settings};
use richjson_core::__private::write::indent_in_pieces;
use richjson_core::__private::{Limits, Transcoder, transcode};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_dagjson::{Error, Link, Revision, Value};

pub use cbor::ENCODING_CHANGES as CBOR_ENCODING_CHANGES;
pub use json::{has_link_or_bytes, strip_whitespace};
pub use list_elements::{ElementSource, ListElement};

use crate::change::ChangeLog;
use crate::coerce::{TargetFormat, coerce};
use crate::error::DocumentError;
use crate::format::FileFormat;

/// Evaluates `$body` with the variable `$settings` bound to the parser settings for the text format of `$codec`. This
/// is a macro because the settings have a different type for each format, and a closure cannot be generic.
macro_rules! with_parser_settings {
    ($codec:expr, |$settings:ident| $body:expr) => {
        match $codec.format {
            FileFormat::DagJson => {
                let $settings = $codec.dag_json_options().__settings();
                $body
            }
            FileFormat::MemodbJson => {
                let $settings = $codec.memodb_json_options().__settings();
                $body
            }
            FileFormat::Tjson => {
                let $settings = $codec.tjson_options().__settings();
                $body
            }
            FileFormat::Json => {
                let $settings = json::parser_settings($codec.limits);
                $body
            }
            FileFormat::DagCbor => unreachable!("DAG-CBOR is not text"),
        }
    };
}

/// A format, together with the options for reading and writing it.
#[derive(Clone, Copy)]
pub struct Codec {
    pub format: FileFormat,
    /// Which revision of the DAG-JSON specification to follow. Other formats ignore this field.
    pub revision: Revision,
    pub limits: Limits,
    /// Whether to accept only canonical input, which has exactly the bytes that this codec would write for the same
    /// data. DAG-CBOR ignores this field, because its input must always be canonical.
    pub is_canonical: bool,
    /// Whether to read and write TJSON "envelopes": objects that stand for values which TJSON cannot otherwise
    /// represent, such as `{"$null:b":true}` for null.
    pub has_envelopes: bool,
}

impl Codec {
    /// Returns the codec for `format` with `limits` and otherwise default options.
    pub fn new(format: FileFormat, limits: Limits) -> Self {
        Self { format, revision: Revision::default(), limits, is_canonical: false, has_envelopes: false }
    }

    /// Validates a document without building a `Value`.
    pub fn check(self, input: &[u8]) -> Result<(), DocumentError> {
        match self.format {
            FileFormat::DagCbor => cbor::validate(input, self.limits, drop),
            _ => self.read_text::<IgnoredAny>(input).map(drop),
        }
    }

    /// Validates a document, and returns its links in the order in which they appear.
    pub fn links(self, input: &[u8]) -> Result<Vec<Link>, DocumentError> {
        match self.format {
            FileFormat::DagJson => Ok(self.dag_json_options().links(input)?),
            FileFormat::MemodbJson => Ok(self.memodb_json_options().links(input)?),
            FileFormat::DagCbor => {
                let mut links = Vec::new();
                cbor::validate(input, self.limits, |link| links.push(link))?;
                Ok(links)
            }
            FileFormat::Tjson | FileFormat::Json => self.check(input).map(|()| Vec::new()),
        }
    }

    /// Starts to read the elements of the list at the JSON Pointer `pointer`, in the document that `reader` supplies.
    pub fn list_elements(self, reader: impl Read + 'static, pointer: &str) -> Box<dyn ElementSource> {
        with_parser_settings!(self, |settings| list_elements::open(settings, self.target(), reader, pointer))
    }

    /// Returns the codec for a TJSON list element that `--each` has wrapped in an object, such as `{"$:i":"1"}` for the
    /// integer 1. This codec has no size limit, because the element's length was checked before it was wrapped.
    pub fn for_enveloped_element(self) -> Self {
        Self { has_envelopes: true, limits: Limits { max_bytes: usize::MAX, ..self.limits }, ..self }
    }

    /// Returns the CID that the MemoDB server would assign to the MemoDB JSON document `input`.
    pub fn memodb_cid(self, input: &[u8]) -> Result<Link, DocumentError> {
        let options = self.memodb_json_options();
        if let Some(cid) = try_transcode(options.__settings(), input, self.target(), |node| options.to_cid(node)) {
            return Ok(cid.into());
        }

        // `try_transcode` has failed, but does not return the cause. Read the document again to get the error.
        self.check(input)?;
        let node: Value = self.read_text(input)?;
        Ok(options.to_cid(&node)?.into())
    }

    /// Converts the document `input` from this codec's format to that of `to`, without any optional whitespace. A value
    /// that `to` cannot represent is an error, unless `changes` allows replacing it with a similar value.
    pub fn convert(self, input: &[u8], to: Self, changes: &mut ChangeLog) -> Result<Vec<u8>, DocumentError> {
        // Try the fast path first, which feeds the parser's output straight to the writer. It avoids building a
        // `Value`, which can need 100 times the memory of the text. It fails if the input is invalid, or contains a
        // value that `to` cannot represent.
        if self.format.is_text() && to.format.is_text() {
            let transcoded = with_parser_settings!(self, |settings| {
                try_transcode(settings, input, to.target(), |value| to.write_text(value))
            });
            if let Some(text) = transcoded {
                return Ok(text);
            }
            // Validate the input first, so that no memory is spent on building a `Value` from an invalid document.
            self.check(input)?;
        }

        let value = self.read_coerced(input, to.target(), changes)?;
        let output = match to.format {
            FileFormat::DagCbor => cbor::write(&value),
            _ => to.write_text(&value)?,
        };
        to.check_len(output.len())?;
        Ok(output)
    }

    /// Converts the document `input` to TJSON and returns its "object hash", which depends only on the data and not on
    /// its encoding. A value that TJSON cannot represent, such as a link, is an error unless `changes` allows replacing
    /// it.
    pub fn object_hash(self, input: &[u8], changes: &mut ChangeLog) -> Result<[u8; 32], DocumentError> {
        // Lift the `--max-bytes` limit here, because the TJSON text is only used to compute the hash and is never
        // output.
        let limits = Limits { max_bytes: usize::MAX, ..self.limits };
        let tjson = Self { has_envelopes: true, ..Self::new(FileFormat::Tjson, limits) };
        let options = tjson.tjson_options();

        // For text input, first try to compute the hash without building a `Value`. That fails if the input is invalid,
        // or contains a value that TJSON cannot represent.
        if self.format.is_text() {
            let hash = with_parser_settings!(self, |settings| {
                try_transcode(settings, input, tjson.target(), |value| options.object_hash(value))
            });
            if let Some(hash) = hash {
                return Ok(hash);
            }
            self.check(input)?;
        }

        let value = self.read_coerced(input, tjson.target(), changes)?;
        Ok(options.object_hash(&value)?)
    }

    /// Fails if the document `compact` would be longer than `--max-bytes` once it is indented.
    pub fn check_indented_len(self, compact: &[u8]) -> Result<(), DocumentError> {
        let mut len = 0usize;
        indent_in_pieces(compact, |piece| {
            len = len.saturating_add(piece.len());
            self.check_len(len)
        })
    }

    /// Fails if a document of `len` bytes is longer than `--max-bytes`.
    pub fn check_len(self, len: usize) -> Result<(), DocumentError> {
        if len > self.limits.max_bytes { Err(self.limits.too_long().into()) } else { Ok(()) }
    }

    /// Reads the document `input` into a `Value`, and replaces the parts of it that `target` cannot represent.
    fn read_coerced(self, input: &[u8], target: TargetFormat, changes: &mut ChangeLog) -> Result<Value, DocumentError> {
        let mut value = match self.format {
            FileFormat::DagCbor => cbor::read(input, self.limits, changes)?,
            _ => self.read_text(input)?,
        };
        coerce(&mut value, target, changes)?;
        Ok(value)
    }

    fn read_text<T: DeserializeOwned>(self, input: &[u8]) -> Result<T, DocumentError> {
        Ok(with_parser_settings!(self, |settings| settings.open(input).parse())?)
    }

    fn write_text(self, value: &impl Serialize) -> Result<Vec<u8>, Error> {
        match self.format {
            FileFormat::DagJson => self.dag_json_options().to_vec(value),
            FileFormat::MemodbJson => self.memodb_json_options().to_vec(value),
            FileFormat::Tjson => self.tjson_options().to_vec(value),
            FileFormat::Json => json::write(value, self.limits),
            FileFormat::DagCbor => unreachable!("DAG-CBOR is not text"),
        }
    }

    fn target(self) -> TargetFormat {
        TargetFormat { format: self.format, revision: self.revision, has_envelopes: self.has_envelopes }
    }

    fn dag_json_options(self) -> serde_dagjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        let options = serde_dagjson::Options::new().revision(self.revision).canonical(self.is_canonical);
        options.max_depth(max_depth).max_bytes(max_bytes)
    }

    fn memodb_json_options(self) -> serde_memodbjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        serde_memodbjson::Options::new().canonical(self.is_canonical).max_depth(max_depth).max_bytes(max_bytes)
    }

    fn tjson_options(self) -> serde_tjson::Options {
        let Limits { max_depth, max_bytes } = self.limits;
        serde_tjson::Options::new().envelopes(self.has_envelopes).max_depth(max_depth).max_bytes(max_bytes)
    }
}

/// Converts `input` without building a `Value`. `write` receives a `Transcoder`, whose `Serialize` implementation
/// parses `input` and passes each value straight to the serializer.
///
/// Returns the result of `write`, or `None` if `input` is invalid, if `target` cannot represent its data exactly, or if
/// `write` fails.
fn try_transcode<R: DeserializeHooks, T>(
    settings: Settings<R>,
    input: &[u8],
    target: TargetFormat,
    write: impl FnOnce(&Transcoder<'_, '_, R, TargetFormat>) -> Result<T, Error>,
) -> Option<T> {
    let mut document = settings.open(input);
    let written = document.read(|value| transcode(value, target, write)?).ok()?;
    document.end().ok()?;
    Some(written)
}
