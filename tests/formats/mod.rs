//! A format with its options as a value, so that one test can loop over several.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::fmt::{self, Debug};

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_dagjson::{Result, Revision, Value};

pub const DAG: Format = Format::Dag(serde_dagjson::Options::new());
pub const MULTIBASE: Format = Format::Dag(serde_dagjson::Options::new().revision(Revision::Multibase));
pub const MEMO: Format = Format::Memo(serde_memodbjson::Options::new());
pub const TJSON: Format = Format::Tjson(serde_tjson::Options::new());
pub const ENVELOPES: Format = Format::Tjson(serde_tjson::Options::new().envelopes(true));

/// The three formats with their default options, in the order that tables of texts follow.
pub const ALL: [Format; 3] = [DAG, MEMO, TJSON];

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Dag(serde_dagjson::Options),
    Memo(serde_memodbjson::Options),
    Tjson(serde_tjson::Options),
}

/// Evaluates `$body` with the format's own `Options`.
macro_rules! with_options {
    ($format:expr, |$options:ident| $body:expr) => {
        match $format {
            $crate::formats::Format::Dag($options) => $body,
            $crate::formats::Format::Memo($options) => $body,
            $crate::formats::Format::Tjson($options) => $body,
        }
    };
}
#[allow(unused_imports, reason = "each test binary uses a part")]
pub(crate) use with_options;

impl Format {
    /// The format in canonical mode, if it has one.
    pub fn canonical(self) -> Option<Self> {
        match self {
            Self::Dag(options) => Some(Self::Dag(options.canonical(true))),
            Self::Memo(options) => Some(Self::Memo(options.canonical(true))),
            Self::Tjson(_) => None,
        }
    }

    pub fn write<T: ?Sized + Serialize>(self, value: &T) -> Result<String> {
        with_options!(self, |options| options.to_string(value))
    }

    pub fn write_pretty<T: ?Sized + Serialize>(self, value: &T) -> Result<String> {
        with_options!(self, |options| options.to_string_pretty(value))
    }

    pub fn read<'de, T: Deserialize<'de>>(self, input: &'de (impl ?Sized + AsRef<[u8]>)) -> Result<T> {
        with_options!(self, |options| options.from_slice(input.as_ref()))
    }

    pub fn read_from<T: DeserializeOwned>(self, reader: &mut dyn std::io::Read) -> Result<T> {
        with_options!(self, |options| options.from_reader(reader))
    }

    /// Reads `input` into a `Value`, and checks that skipping it ends the same way.
    #[track_caller]
    pub fn judge(self, input: &(impl ?Sized + AsRef<[u8]>)) -> Result<Value> {
        let (read, skipped) = (self.read::<Value>(input), self.read::<IgnoredAny>(input));
        let fault = |error: &serde_dagjson::Error| (error.kind(), error.path().to_owned(), error.offset());
        let text = String::from_utf8_lossy(input.as_ref());
        assert_eq!(read.as_ref().err().map(fault), skipped.as_ref().err().map(fault), "{self:?}: {text:.200}");
        read
    }

    /// The compact text of the data in `input`.
    #[track_caller]
    pub fn rewrite(self, input: &(impl ?Sized + AsRef<[u8]>)) -> Result<String> {
        self.write(&self.judge(input)?)
    }
}

impl Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [(DAG, "DAG-JSON"), (MULTIBASE, "multibase DAG-JSON"), (MEMO, "MemoDB JSON"), (TJSON, "TJSON")];
        match names.iter().find(|(format, _)| format == self) {
            Some((_, name)) => f.write_str(name),
            None => with_options!(self, |options| options.fmt(f)),
        }
    }
}
