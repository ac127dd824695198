//! The `check` subcommand, which validates files and prints nothing but their errors.

use std::path::Path;

use super::flags::does_not_apply;
use crate::args::CheckArgs;
use crate::codec::Codec;
use crate::input::{DocumentOrigin, Framing, Input};
use crate::report::{CommandError, ExitStatus};

/// Checks every file, even after one has failed, and returns the highest exit status of any file.
pub fn run(args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let codecs = args.files.iter().map(|file| codec_for(file, args)).collect::<Result<Vec<_>, _>>()?;
    args.options.check_format_flags(&codecs)?;

    let mut framing = args.options.framing();
    if args.keep_going {
        framing = Framing::Lines { keep_going: true };
    }
    if codecs.iter().any(|codec| !codec.format.is_text()) {
        framing = framing.without_lines_advice();
    }

    let mut status = ExitStatus::Success;
    for (file, codec) in args.files.iter().zip(codecs) {
        if let Err(error) = check_file(file, codec, framing) {
            status = status.max(error.report());
        }
    }
    Ok(status)
}

fn codec_for(file: &Path, args: &CheckArgs) -> Result<Codec, CommandError> {
    let codec = args.options.input_codec(file)?;
    if args.canonical && !codec.format.is_content_addressed() {
        return Err(does_not_apply("--canonical", codec.format, "has no canonical form"));
    }
    Ok(Codec { is_canonical: args.canonical, ..codec })
}

fn check_file(file: &Path, codec: Codec, framing: Framing<'_>) -> Result<(), CommandError> {
    let mut input = Input::open(file, codec, framing)?;
    input.enable_progress();
    input.for_each_document(|document| match document.origin {
        // A list element from `--each` needs no further check, because it was validated when it was read from the list.
        DocumentOrigin::Element { .. } => Ok(()),
        _ => codec.check(document.bytes).map_err(|error| document.locate(error)),
    })
}
