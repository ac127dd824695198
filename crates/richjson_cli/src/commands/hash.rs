//! The `hash` subcommand, which prints the object hash of each document.
//!
//! The object hash is defined for TJSON, and depends only on a document's data and not on its encoding. The subcommand
//! hashes the data that `convert --to tjson --envelopes` would write, so equal data has one hash in all five formats.

use super::pipeline::transform_documents;
use crate::args::HashArgs;
use crate::change::AllowedChanges;
use crate::codec::Codec;
use crate::error::DocumentError;
use crate::format::FileFormat;
use crate::input::Input;
use crate::output::OutputWriter;
use crate::report::CommandError;

pub fn run(HashArgs { lossy, files, options }: &HashArgs) -> Result<(), CommandError> {
    // TJSON input is always read with envelopes, or `[1,null]` would change its hash when it is converted to TJSON.
    // So the flag `--envelopes` is accepted for any input format, and has no effect.
    let codec = Codec { has_envelopes: true, ..options.input_codec(&files.input)? };
    options.check_format_flags(&[codec, options.codec(FileFormat::Tjson)?])?;
    let allowed_changes = if *lossy { AllowedChanges::All } else { AllowedChanges::None };

    let input = Input::open(&files.input, codec, options.framing())?;
    let output = OutputWriter::open(&files.output)?;
    transform_documents(input, output, allowed_changes, |document, changes| {
        let hash = document.codec().object_hash(document.bytes, changes).map_err(recommend_own_flag)?;
        let digits: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
        Ok((digits + "\n").into_bytes())
    })
}

/// Makes the advice in `error` name the `--lossy` flag of `hash` instead of that of `convert`.
fn recommend_own_flag(mut error: DocumentError) -> DocumentError {
    error.help = error.help.map(|help| help.replace("`convert --lossy`", "`hash --lossy`"));
    error
}
