//! Represents a format and its options as values, so that the `properties` and `limits` tests can loop over the
//! formats.
//!
//! [`Format`] only names a format. [`Codec`] holds that format's `Options`, and forwards each call to them, because the
//! three crates' `Options` types have no common trait.
#![allow(dead_code, reason = "the `properties` and `limits` tests each use a part")]

use std::io::{Read, Write};

use richjson_core::Result;
use serde::de::{DeserializeOwned, DeserializeSeed};
use serde::{Deserialize, Serialize};
use serde_dagjson::Revision;

/// The `Options` of any of the three formats.
#[derive(Clone, Copy, Debug)]
pub enum Codec {
    Dag(serde_dagjson::Options),
    MemoDb(serde_memodbjson::Options),
    Tjson(serde_tjson::Options),
}

/// Evaluates `$body` with the options of whichever format `$codec` is.
macro_rules! with_options {
    ($codec:expr, |$options:ident| $body:expr) => {
        match $codec {
            $crate::codec::Codec::Dag($options) => $body,
            $crate::codec::Codec::MemoDb($options) => $body,
            $crate::codec::Codec::Tjson($options) => $body,
        }
    };
}

/// The name of a format. The two revisions of DAG-JSON count as separate formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Dag,
    DagMultibase,
    MemoDb,
    Tjson,
}

impl Format {
    /// Every format in every revision.
    pub const ALL: [Self; 4] = [Self::Dag, Self::DagMultibase, Self::MemoDb, Self::Tjson];
    /// Every format in its default revision.
    pub const CURRENT: [Self; 3] = [Self::Dag, Self::MemoDb, Self::Tjson];

    /// Returns the default options of this format.
    pub fn codec(self) -> Codec {
        match self {
            Self::Dag => Codec::Dag(serde_dagjson::Options::new()),
            Self::DagMultibase => Codec::Dag(serde_dagjson::Options::new().revision(Revision::Multibase)),
            Self::MemoDb => Codec::MemoDb(serde_memodbjson::Options::new()),
            Self::Tjson => Codec::Tjson(serde_tjson::Options::new()),
        }
    }

    /// Builds the text of a map without using the serializer. Each member consists of a name, a TJSON tag, which the
    /// other formats ignore, and the text of the value.
    pub fn map<'a>(self, members: impl IntoIterator<Item = (&'a str, &'a str, &'a str)>) -> String {
        let member = |(name, tag, value)| match self {
            Self::Tjson => format!("\"{name}:{tag}\":{value}"),
            _ => format!("\"{name}\":{value}"),
        };
        let members = members.into_iter().map(member).collect::<Vec<_>>().join(",");
        if self == Self::MemoDb { format!("{{\"map\":{{{members}}}}}") } else { format!("{{{members}}}") }
    }
}

impl Codec {
    pub fn max_depth(self, levels: usize) -> Self {
        match self {
            Self::Dag(options) => Self::Dag(options.max_depth(levels)),
            Self::MemoDb(options) => Self::MemoDb(options.max_depth(levels)),
            Self::Tjson(options) => Self::Tjson(options.max_depth(levels)),
        }
    }

    pub fn max_bytes(self, bytes: usize) -> Self {
        match self {
            Self::Dag(options) => Self::Dag(options.max_bytes(bytes)),
            Self::MemoDb(options) => Self::MemoDb(options.max_bytes(bytes)),
            Self::Tjson(options) => Self::Tjson(options.max_bytes(bytes)),
        }
    }

    /// Turns on TJSON's `envelopes` option. The other formats are returned unchanged.
    pub fn with_envelopes(self) -> Self {
        if let Self::Tjson(options) = self { Self::Tjson(options.envelopes(true)) } else { self }
    }

    /// Returns the same options in canonical mode, or `None` for TJSON, which has no canonical mode.
    pub fn canonical(self) -> Option<Self> {
        match self {
            Self::Dag(options) => Some(Self::Dag(options.canonical(true))),
            Self::MemoDb(options) => Some(Self::MemoDb(options.canonical(true))),
            Self::Tjson(_) => None,
        }
    }

    pub fn write<T: Serialize>(self, value: &T) -> Result<String> {
        with_options!(self, |options| options.to_string(value))
    }

    pub fn write_pretty<T: Serialize>(self, value: &T) -> Result<String> {
        with_options!(self, |options| options.to_string_pretty(value))
    }

    pub fn write_to<T: Serialize>(self, writer: &mut dyn Write, value: &T) -> Result<()> {
        with_options!(self, |options| options.to_writer(writer, value))
    }

    pub fn write_pretty_to<T: Serialize>(self, writer: &mut dyn Write, value: &T) -> Result<()> {
        with_options!(self, |options| options.to_writer_pretty(writer, value))
    }

    /// Writes all `values` through one `Serializer`, and returns the outcome of each and the whole text.
    pub fn write_each<T: Serialize>(self, values: &[T]) -> (Vec<Result<()>>, Vec<u8>) {
        with_options!(self, |options| {
            let mut serializer = options.serializer();
            let results = values.iter().map(|value| value.serialize(&mut serializer)).collect();
            (results, serializer.into_vec())
        })
    }

    pub fn read<'de, T: Deserialize<'de>>(self, input: &'de (impl AsRef<[u8]> + ?Sized)) -> Result<T> {
        with_options!(self, |options| options.from_slice(input.as_ref()))
    }

    pub fn read_seed<'de, S: DeserializeSeed<'de>>(self, input: &'de [u8], seed: S) -> Result<S::Value> {
        with_options!(self, |options| {
            let mut deserializer = options.deserializer(input);
            let value = seed.deserialize(&mut deserializer)?;
            deserializer.end().map(|()| value)
        })
    }

    pub fn read_from<T: DeserializeOwned>(self, reader: &mut dyn Read) -> Result<T> {
        with_options!(self, |options| options.from_reader(reader))
    }

    pub fn stream<'a, T: DeserializeOwned + 'a>(
        self,
        reader: &'a mut dyn Read,
    ) -> Box<dyn Iterator<Item = Result<T>> + 'a> {
        with_options!(self, |options| Box::new(options.stream(reader)))
    }

    pub fn stream_list<'a, T: DeserializeOwned + 'a>(
        self,
        reader: &'a mut dyn Read,
        pointer: &str,
    ) -> Box<dyn Iterator<Item = Result<T>> + 'a> {
        with_options!(self, |options| Box::new(options.stream_list(reader, pointer)))
    }

    /// Reads the consecutive documents in `input`. Each result comes with the iterator's `byte_offset` after that
    /// document.
    pub fn read_each<'de, T: Deserialize<'de>>(self, input: &'de [u8]) -> Vec<(Result<T>, usize)> {
        with_options!(self, |options| {
            let mut documents = options.deserializer(input).into_iter();
            std::iter::from_fn(|| documents.next().map(|document| (document, documents.byte_offset()))).collect()
        })
    }
}
