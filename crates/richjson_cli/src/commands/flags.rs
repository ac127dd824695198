//! Interprets the flags that several subcommands share, and rejects flags that do not apply to the chosen format.

use std::path::Path;

use crate::args::SharedOptions;
use crate::codec::Codec;
use crate::format::FileFormat;
use crate::input::{Framing, display_name};
use crate::report::CommandError;

impl SharedOptions {
    /// Returns the format given with `--from`, or else the format that the extension of `file` indicates.
    pub(super) fn input_format(&self, file: &Path) -> Option<FileFormat> {
        self.from.or_else(|| FileFormat::from_extension(file))
    }

    /// Returns the codec that reads `file`, or a usage error if the file's format is unknown.
    pub(super) fn input_codec(&self, file: &Path) -> Result<Codec, CommandError> {
        let Some(format) = self.input_format(file) else {
            return Err(CommandError::usage_with_help(
                format!("cannot tell the format of {}", display_name(file)),
                "pass `--from` with dag-json, memodb-json, tjson, dag-cbor or json",
            ));
        };
        self.codec(format)
    }

    /// Returns the `Codec` that reads and writes `format`, configured by the command-line flags. Fails if `--lines` or
    /// `--each` is used with a binary format.
    pub(super) fn codec(&self, format: FileFormat) -> Result<Codec, CommandError> {
        if self.lines && !format.is_text() {
            return Err(does_not_apply("--lines", format, "is binary"));
        }
        if self.each.is_some() && !format.is_text() {
            return Err(does_not_apply("--each", format, "is binary"));
        }
        let revision = self.revision.map(Into::into).unwrap_or_default();
        Ok(Codec { revision, has_envelopes: self.envelopes, ..Codec::new(format, self.limits.to_limits()) })
    }

    pub(super) fn framing(&self) -> Framing<'_> {
        match &self.each {
            Some(pointer) => Framing::Each(pointer),
            None if self.lines => Framing::Lines { keep_going: false },
            None => Framing::Whole { could_use_lines: true },
        }
    }

    /// Rejects `--revision` unless one of `codecs` is for DAG-JSON, and `--envelopes` unless one is for TJSON.
    pub(super) fn check_format_flags(&self, codecs: &[Codec]) -> Result<(), CommandError> {
        let require_format = |flag: &str, format: FileFormat| {
            if codecs.iter().any(|codec| codec.format == format) {
                Ok(())
            } else {
                Err(CommandError::usage(format!("`{flag}` applies only to {format}")))
            }
        };
        if self.revision.is_some() {
            require_format("--revision", FileFormat::DagJson)?;
        }
        if self.envelopes {
            require_format("--envelopes", FileFormat::Tjson)?;
        }
        Ok(())
    }
}

/// Returns the usage error for a `flag` that cannot be used with `format`, with a `reason` such as "is binary".
pub(super) fn does_not_apply(flag: &str, format: FileFormat, reason: &str) -> CommandError {
    CommandError::usage(format!("`{flag}` does not apply to {format}, which {reason}"))
}
