//! Turns flags into codecs, and refuses those that make no sense for a format.

use std::path::Path;

use crate::args::Reading;
use crate::codec::Codec;
use crate::format::Format;
use crate::input::{Framing, name_of};
use crate::report::Failure;

impl Reading {
    /// The format of `file`, if `--from` or its extension tells.
    pub(super) fn stated_format(&self, file: &Path) -> Option<Format> {
        self.from.or_else(|| Format::of_file(file))
    }

    /// The codec that reads `file`.
    pub(super) fn codec_of(&self, file: &Path) -> Result<Codec, Failure> {
        self.codec(self.stated_format(file).ok_or_else(|| {
            Failure::usage_with_help(
                format!("cannot tell the format of {}", name_of(file)),
                "pass `--from` with dag-json, memodb-json, tjson, dag-cbor or json",
            )
        })?)
    }

    /// The codec for `format`, with these flags.
    pub(super) fn codec(&self, format: Format) -> Result<Codec, Failure> {
        refuse_if(self.lines && !format.is_text(), "--lines", format, "is binary")?;
        refuse_if(self.each.is_some() && !format.is_text(), "--each", format, "is binary")?;
        let revision = self.revision.map(Into::into).unwrap_or_default();
        Ok(Codec { revision, has_envelopes: self.envelopes, ..Codec::new(format, self.bounds.limits()) })
    }

    pub(super) fn framing(&self) -> Framing<'_> {
        self.each.as_deref().map_or(if self.lines { Framing::Lines } else { Framing::Whole }, Framing::Each)
    }

    /// Refuses a flag that belongs to one format, unless one of `codecs` is for that format.
    pub(super) fn check_flags(&self, codecs: &[Codec]) -> Result<(), Failure> {
        let flags =
            [("--revision", self.revision.is_some(), Format::DagJson), ("--envelopes", self.envelopes, Format::Tjson)];
        for (flag, is_given, format) in flags {
            if is_given && codecs.iter().all(|codec| codec.format != format) {
                return Err(Failure::usage(format!("`{flag}` applies only to {format}")));
            }
        }
        Ok(())
    }
}

/// Refuses `what` for `format` if `is_senseless`. The `reason` goes on from "which".
pub(super) fn refuse_if(is_senseless: bool, what: &str, format: Format, reason: &str) -> Result<(), Failure> {
    if is_senseless {
        return Err(Failure::usage(format!("`{what}` does not apply to {format}, which {reason}")));
    }
    Ok(())
}
