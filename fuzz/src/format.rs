//! One interface to all formats, so that each check is written only once.
//!
//! The three format crates have `Options` types with the same methods but no common trait. Each method of [`Format`]
//! builds the right `Options` and forwards the call.

use std::io::Read;

use arbitrary::{Arbitrary, Unstructured};
use richjson_core::{Link, Result};
use serde::{Serialize, de::DeserializeOwned};
use serde_dagjson::Revision;

/// A format, together with the options that change its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// DAG-JSON in the given revision of its specification.
    DagJson(Revision),
    /// MemoDB JSON.
    MemoDbJson,
    /// TJSON with the default options.
    Tjson,
    /// TJSON with the `envelopes` option, which wraps nulls and the elements of mixed arrays in objects.
    EnvelopedTjson,
}

impl Arbitrary<'_> for Format {
    fn arbitrary(u: &mut Unstructured<'_>) -> arbitrary::Result<Self> {
        u.choose(&Self::ALL).copied()
    }
}

/// Evaluates `$body` with `$options` bound to the `Options` of the format's crate. For a method that TJSON lacks,
/// `tjson:` supplies the expression to evaluate instead.
macro_rules! with_options {
    ($format:expr, |$options:ident| $body:expr) => {
        with_options!($format, |$options| $body, tjson: {
            let $options = serde_tjson::Options::new().envelopes($format == Format::EnvelopedTjson);
            $body
        })
    };
    ($format:expr, |$options:ident| $body:expr, tjson: $tjson:expr) => {
        match $format {
            Format::DagJson(revision) => {
                let $options = serde_dagjson::Options::new().revision(revision);
                $body
            }
            Format::MemoDbJson => {
                let $options = serde_memodbjson::Options::new();
                $body
            }
            Format::Tjson | Format::EnvelopedTjson => $tjson,
        }
    };
}

/// The values of the `max_depth` and `max_bytes` options.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) depth: usize,
    pub(crate) bytes: usize,
}

impl Format {
    /// Every format, including both revisions of DAG-JSON and both modes of TJSON.
    pub const ALL: [Self; 5] = [
        Self::DagJson(Revision::Current),
        Self::DagJson(Revision::Multibase),
        Self::MemoDbJson,
        Self::Tjson,
        Self::EnvelopedTjson,
    ];

    pub(crate) fn is_tjson(self) -> bool {
        matches!(self, Self::Tjson | Self::EnvelopedTjson)
    }

    pub(crate) fn read<T: DeserializeOwned>(self, input: &[u8]) -> Result<T> {
        with_options!(self, |options| options.from_slice(input))
    }

    pub(crate) fn read_str<T: DeserializeOwned>(self, input: &str) -> Result<T> {
        with_options!(self, |options| options.from_str(input))
    }

    pub(crate) fn read_from<T: DeserializeOwned>(self, reader: impl Read) -> Result<T> {
        with_options!(self, |options| options.from_reader(reader))
    }

    pub(crate) fn read_stream<T: DeserializeOwned>(self, reader: impl Read) -> Vec<Result<T>> {
        with_options!(self, |options| options.stream(reader).collect())
    }

    /// Feeds `pieces` to a `Decoder`, and returns its documents up to and including the first error.
    pub(crate) fn decode<'a, T: DeserializeOwned>(self, pieces: impl Iterator<Item = &'a [u8]>) -> Vec<Result<T>> {
        let mut documents = Vec::new();
        with_options!(self, |options| {
            let mut decoder = options.decoder();
            // The final `None` stands for the end of the input.
            for piece in pieces.map(Some).chain([None]) {
                match piece {
                    Some(piece) => decoder.feed(piece),
                    None => decoder.finish(),
                }
                while let Some(document) = decoder.next_document().transpose() {
                    let has_failed = document.is_err();
                    documents.push(document);
                    if has_failed {
                        return documents;
                    }
                }
            }
        });
        documents
    }

    /// Reads the consecutive documents in `input` with `Deserializer::into_iter`.
    pub(crate) fn read_each<T: DeserializeOwned>(self, input: &[u8]) -> Vec<Result<T>> {
        with_options!(self, |options| options.deserializer(input).into_iter().collect())
    }

    /// Streams the elements of the list that the JSON Pointer `pointer` selects.
    pub(crate) fn read_list<T: DeserializeOwned>(self, reader: impl Read, pointer: &str) -> Vec<Result<T>> {
        with_options!(self, |options| options.stream_list(reader, pointer).collect())
    }

    pub(crate) fn read_within<T: DeserializeOwned>(self, limits: Limits, input: &[u8]) -> Result<T> {
        with_options!(self, |options| options.max_depth(limits.depth).max_bytes(limits.bytes).from_slice(input))
    }

    /// Reads `input` in canonical mode. Returns `None` for TJSON, which has no canonical mode.
    pub(crate) fn read_canonical<T: DeserializeOwned>(self, input: &[u8]) -> Option<Result<T>> {
        with_options!(self, |options| Some(options.canonical(true).from_slice(input)), tjson: None)
    }

    /// Lists the links in `input`. Returns `None` for TJSON, which has no links.
    pub(crate) fn links(self, input: &[u8]) -> Option<Result<Vec<Link>>> {
        with_options!(self, |options| Some(options.links(input)), tjson: None)
    }

    pub(crate) fn write(self, value: &impl Serialize) -> Result<Vec<u8>> {
        with_options!(self, |options| options.to_vec(value))
    }

    pub(crate) fn write_pretty(self, value: &impl Serialize) -> Result<Vec<u8>> {
        with_options!(self, |options| options.to_vec_pretty(value))
    }

    pub(crate) fn write_within(self, limits: Limits, value: &impl Serialize) -> Result<Vec<u8>> {
        with_options!(self, |options| options.max_depth(limits.depth).max_bytes(limits.bytes).to_vec(value))
    }
}
