//! The formats behind one interface, so that each check is written once.

use std::io::Read;

use arbitrary::{Arbitrary, Unstructured};
use richjson_core::{Link, Result};
use serde::{Serialize, de::DeserializeOwned};
use serde_dagjson::Revision;

/// A format, with the options that change its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `serde_dagjson`.
    DagJson(Revision),
    /// `serde_memodbjson`.
    MemoDbJson,
    /// `serde_tjson`.
    Tjson,
    /// `serde_tjson` with envelopes.
    EnvelopedTjson,
}

impl Arbitrary<'_> for Format {
    fn arbitrary(u: &mut Unstructured<'_>) -> arbitrary::Result<Self> {
        u.choose(&Self::ALL).copied()
    }
}

/// Evaluates `$body` with `$options` bound to the format's own `Options`.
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

/// The bounds to read or write under.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) depth: usize,
    pub(crate) bytes: usize,
}

impl Format {
    /// Every format, with every such option.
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

    pub(crate) fn read_each<T: DeserializeOwned>(self, input: &[u8]) -> Vec<Result<T>> {
        with_options!(self, |options| options.deserializer(input).into_iter().collect())
    }

    pub(crate) fn read_list<T: DeserializeOwned>(self, reader: impl Read, pointer: &str) -> Vec<Result<T>> {
        with_options!(self, |options| options.stream_list(reader, pointer).collect())
    }

    pub(crate) fn read_within<T: DeserializeOwned>(self, limits: Limits, input: &[u8]) -> Result<T> {
        with_options!(self, |options| options.max_depth(limits.depth).max_bytes(limits.bytes).from_slice(input))
    }

    /// `None` if the format has no canonical mode.
    pub(crate) fn read_canonical<T: DeserializeOwned>(self, input: &[u8]) -> Option<Result<T>> {
        with_options!(self, |options| Some(options.canonical(true).from_slice(input)), tjson: None)
    }

    /// `None` if the format has no links.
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
