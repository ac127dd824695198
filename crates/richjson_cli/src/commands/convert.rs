//! The `convert` and `fmt` subcommands. They share their code, because `fmt` converts a format to itself.

use serde_dagjson::ErrorKind;

use super::flags::does_not_apply;
use super::pipeline::transform_documents;
use crate::args::{ConvertArgs, FileArgs, FmtArgs};
use crate::change::{AllowedChanges, ChangeLog};
use crate::codec::{Codec, has_link_or_bytes, strip_whitespace};
use crate::error::DocumentError;
use crate::format::{BYTE_ORDER_MARK, FileFormat};
use crate::input::{DocumentOrigin, Framing, Input, InputDocument, display_name};
use crate::output::OutputWriter;
use crate::report::{CommandError, escape_in_json, warn};

const STAYS_A_MAP: &str =
    "a map that looks like a DAG-JSON link or bytes stays a map; to read it as a link or bytes, pass `--from dag-json`";

pub fn run(args: &ConvertArgs) -> Result<(), CommandError> {
    let ConvertArgs { files, options, .. } = args;
    let from = options.input_codec(&files.input)?;
    let mut to = options.codec(args.to)?;
    if let Some(revision) = args.to_revision {
        if to.format != FileFormat::DagJson {
            return Err(does_not_apply("--to-revision", to.format, "has no revisions"));
        }
        // With `--to-revision`, the flag `--revision` describes only the input. So check the flags against the input's
        // format alone, which rejects `--revision` unless the input is DAG-JSON.
        options.check_format_flags(&[from])?;
        to.revision = revision.into();
    }
    options.check_format_flags(&[from, to])?;

    let conversion = Conversion {
        from,
        to,
        framing: options.framing(),
        allowed_changes: if args.lossy { AllowedChanges::All } else { AllowedChanges::None },
        is_pretty: args.pretty,
        preserves_tokens: false,
    };
    conversion.run(files)
}

pub fn run_fmt(args: &FmtArgs) -> Result<(), CommandError> {
    let FmtArgs { files, options, .. } = args;
    let codec = options.input_codec(&files.input)?;
    options.check_format_flags(&[codec])?;
    if args.preserve && !codec.format.is_text() {
        return Err(does_not_apply("--preserve", codec.format, "is binary"));
    }

    let conversion = Conversion {
        from: codec,
        to: codec,
        framing: options.framing(),
        allowed_changes: AllowedChanges::None,
        is_pretty: args.pretty,
        preserves_tokens: args.preserve,
    };
    conversion.run(files)
}

struct Conversion<'a> {
    from: Codec,
    to: Codec,
    framing: Framing<'a>,
    allowed_changes: AllowedChanges,
    is_pretty: bool,
    /// Whether to copy the input's tokens and change only the whitespace between them, as `fmt --preserve` does.
    preserves_tokens: bool,
}

impl Conversion<'_> {
    fn run(&self, files: &FileArgs) -> Result<(), CommandError> {
        let format = self.to.format;
        if self.is_pretty && !format.is_text() {
            return Err(does_not_apply("--pretty", format, "is binary"));
        }
        // Reject an output file whose extension indicates a different format. `richjson` infers a file's format from
        // its extension, so it would later misread that file.
        if let Some(named) = FileFormat::from_extension(&files.output).filter(|&named| named != format) {
            let message = format!("the output is {format}, but the name {} says {named}", display_name(&files.output));
            return Err(CommandError::usage_with_help(message, "give `-o` another extension"));
        }

        let could_use_lines = format.is_text() && !self.is_pretty;
        let framing = if could_use_lines { self.framing } else { self.framing.without_lines_advice() };
        let input = Input::open(&files.input, self.from, framing)?;

        let mut output = OutputWriter::open(&files.output)?;
        output.indents_json = self.is_pretty;
        let is_terminal = output.is_terminal();
        if is_terminal && !format.is_text() {
            let message = format!("{format} is binary, and would garble the terminal");
            return Err(CommandError::usage_with_help(message, "pass `-o FILE`, or redirect the output"));
        }

        // Add no final newline to a single unindented document that goes to a file or a pipe, because the newline would
        // change the document's hash.
        let ends_in_newline = self.is_pretty || self.framing.is_stream() || is_terminal;
        // Warn once if plain JSON contains a map that looks like a DAG-JSON link, such as `{"/":"bafy…"}`, and the
        // output format has links. It stays a map, but the user probably meant a link. DAG-JSON output needs no
        // warning, because its writer rejects such a map.
        let mut warns_of_links =
            self.from.format == FileFormat::Json && matches!(format, FileFormat::DagCbor | FileFormat::MemodbJson);

        transform_documents(input, output, self.allowed_changes, |document, changes| {
            let mut converted = self.convert(document, changes)?;
            if warns_of_links && has_link_or_bytes(document.bytes) {
                warns_of_links = false;
                warn(&display_name(&files.input), STAYS_A_MAP);
            }
            if is_terminal {
                converted = escape_in_json(&converted).into_bytes();
            }
            if ends_in_newline {
                converted.push(b'\n');
            }
            Ok(converted)
        })
    }

    /// Converts `document` to the output format, without indentation. With `--pretty`, `OutputWriter` indents it later.
    fn convert(&self, document: &InputDocument<'_>, changes: &mut ChangeLog) -> Result<Vec<u8>, DocumentError> {
        // `--each` re-encodes a TJSON list element that is not an object, and wraps it as in `{"$:i":"1"}`. The
        // original text of such an element is lost, so `--preserve` does not apply to it.
        let is_enveloped = matches!(document.origin, DocumentOrigin::Element { is_enveloped: true, .. });
        let compact = if self.preserves_tokens && !is_enveloped {
            self.from.check(document.bytes)?;
            strip_whitespace(document.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(document.bytes))
        } else {
            document.codec().convert(document.bytes, self.to, changes).map_err(|error| self.add_help(error))?
        };

        if self.is_pretty {
            self.to.check_indented_len(&compact).map_err(|error| self.add_help(error))?;
        }
        Ok(compact)
    }

    fn add_help(&self, error: DocumentError) -> DocumentError {
        match error.kind {
            ErrorKind::InvalidWrapper if self.from.format == FileFormat::Json => {
                error.with_help("if the map stands for a link or for bytes, pass `--from dag-json`")
            }
            // The length of the input was checked before the conversion began, so the output must be too long.
            ErrorKind::SizeLimit => error.with_help("it is the output that is too long"),
            _ => error,
        }
    }
}
