//! The `links` subcommand, which prints the CID of every link in a document, one per line.

use super::flags::does_not_apply;
use super::pipeline::transform_documents;
use crate::args::LinksArgs;
use crate::change::AllowedChanges;
use crate::input::Input;
use crate::output::OutputWriter;
use crate::report::CommandError;

pub fn run(LinksArgs { files, options }: &LinksArgs) -> Result<(), CommandError> {
    let codec = options.input_codec(&files.input)?;
    options.check_format_flags(&[codec])?;
    if !codec.format.is_content_addressed() {
        return Err(does_not_apply("links", codec.format, "has no links"));
    }

    let input = Input::open(&files.input, codec, options.framing())?;
    let output = OutputWriter::open(&files.output)?;
    transform_documents(input, output, AllowedChanges::None, |document, _changes| {
        let lines: String = codec.links(document.bytes)?.iter().map(|link| link.to_string() + "\n").collect();
        Ok(lines.into_bytes())
    })
}
