//! The `hash` subcommand, which prints the object hash of each document.
//!
//! The *object hash* is a hash that TJSON defines. It depends only on a document's data, and not on how the data is
//! encoded. Input in any other format is first converted to TJSON, as by `convert --to tjson --envelopes`, so equal
//! data has the same hash in every format.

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
    // Always enable envelopes, the objects such as `{"$null:b":true}` that stand for values which TJSON lacks.
    // Otherwise `[1,null]` would get a different hash after conversion to TJSON. The flag `--envelopes` is therefore
    // accepted for any input format, but has no effect.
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

/// Rewrites the advice in `error` so that it recommends `hash --lossy` instead of `convert --lossy`.
fn recommend_own_flag(mut error: DocumentError) -> DocumentError {
    error.help = error.help.map(|help| help.replace("`convert --lossy`", "`hash --lossy`"));
    error
}
