//! Represents a format and its options as one value, so that a test can loop over several formats.
//!
//! The three crates' `Options` types have the same methods but no common trait, so [`Format`] forwards each call.
//! Several test binaries include this module.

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

/// The three formats with their default options. Tests that list one expected text per format use this order.
pub const ALL: [Format; 3] = [DAG, MEMO, TJSON];

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Dag(serde_dagjson::Options),
    Memo(serde_memodbjson::Options),
    Tjson(serde_tjson::Options),
}

/// Evaluates `$body` with `$options` bound to the `Options` inside `$format`, whichever crate they belong to.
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
    /// Returns the same format in canonical mode, or `None` for TJSON, which has no canonical mode.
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

    /// Reads `input` into a `Value`. Also asserts that reading it into `IgnoredAny` succeeds too, or fails with the
    /// same error kind, path and offset.
    #[track_caller]
    pub fn read_value(self, input: &(impl ?Sized + AsRef<[u8]>)) -> Result<Value> {
        let read = self.read::<Value>(input);
        let skipped = self.read::<IgnoredAny>(input);
        let details = |error: &serde_dagjson::Error| (error.kind(), error.path().to_owned(), error.offset());
        let text = String::from_utf8_lossy(input.as_ref());
        assert_eq!(read.as_ref().err().map(details), skipped.as_ref().err().map(details), "{self:?}: {text:.200}");
        read
    }

    /// Reads `input` into a `Value`, and writes that value as compact text.
    #[track_caller]
    pub fn rewrite(self, input: &(impl ?Sized + AsRef<[u8]>)) -> Result<String> {
        self.write(&self.read_value(input)?)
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
