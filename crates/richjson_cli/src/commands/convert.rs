//! `convert`, and `fmt`, which converts a format to itself.

use serde_dagjson::ErrorKind;

use super::pipe;
use super::usage::refuse_if;
use crate::args::{Convert, Files, Fmt};
use crate::change::Changes;
use crate::codec::{Codec, has_link_or_bytes, strip_whitespace};
use crate::fault::Fault;
use crate::format::{BYTE_ORDER_MARK, Format};
use crate::input::{Document, Framing, Input, Origin, name_of};
use crate::output::Output;
use crate::report::{Failure, escape_in_json, warn};

const STAYS_A_MAP: &str =
    "a map that spells a link or bytes in DAG-JSON stays a map; if it stands for one, pass `--from dag-json`";

pub fn run(args: &Convert) -> Result<(), Failure> {
    let Convert { reading, files, .. } = args;
    let from = reading.codec_of(&files.input)?;
    let mut to = reading.codec(args.to)?;
    if let Some(revision) = args.to_revision {
        refuse_if(to.format != Format::DagJson, "--to-revision", to.format, "has no revisions")?;
        reading.check_flags(&[from])?;
        to.revision = revision.into();
    }
    reading.check_flags(&[from, to])?;
    let liberty = if args.lossy { Liberty::Data } else { Liberty::Spelling };
    Conversion { from, to, liberty, is_pretty: args.pretty, framing: reading.framing() }.run(files)
}

pub fn run_fmt(Fmt { pretty, preserve, files, reading }: &Fmt) -> Result<(), Failure> {
    let codec = reading.codec_of(&files.input)?;
    reading.check_flags(&[codec])?;
    refuse_if(*preserve && !codec.format.is_text(), "--preserve", codec.format, "is binary")?;
    let liberty = if *preserve { Liberty::Whitespace } else { Liberty::Spelling };
    Conversion { from: codec, to: codec, liberty, is_pretty: *pretty, framing: reading.framing() }.run(files)
}

/// The most that may change.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Liberty {
    Whitespace,
    Spelling,
    Data,
}

struct Conversion<'a> {
    from: Codec,
    to: Codec,
    liberty: Liberty,
    is_pretty: bool,
    framing: Framing<'a>,
}

impl Conversion<'_> {
    fn run(&self, files: &Files) -> Result<(), Failure> {
        let format = self.to.format;
        refuse_if(self.is_pretty && !format.is_text(), "--pretty", format, "is binary")?;
        if let Some(named) = Format::of_file(&files.output).filter(|&named| named != format) {
            // Its extension would make every later command misread it.
            let message = format!("the output is {format}, but the name {} says {named}", name_of(&files.output));
            return Err(Failure::usage_with_help(message, "give `-o` another extension"));
        }
        let input = Input::open(&files.input, self.from, self.framing)?;
        let output = Output::open(&files.output)?.indenting(self.is_pretty);
        let is_terminal = output.is_terminal();
        if is_terminal && !format.is_text() {
            let message = format!("{format} is binary, and would garble the terminal");
            return Err(Failure::usage_with_help(message, "pass `-o FILE`, or redirect the output"));
        }
        // Elsewhere a newline would change the hash of canonical bytes.
        let ends_in_newline = self.is_pretty || self.framing != Framing::Whole || is_terminal;
        // DAG-JSON refuses such a map, and the other formats have no links that it could be taken for.
        let mut may_miss_links =
            self.from.format == Format::Json && matches!(format, Format::DagCbor | Format::MemodbJson);
        pipe(input, output, |document| {
            let mut changes = Changes::new(self.liberty == Liberty::Data);
            let mut converted = self.convert(document, &mut changes)?;
            if may_miss_links && has_link_or_bytes(document.bytes) {
                may_miss_links = false;
                warn(&name_of(&files.input), STAYS_A_MAP);
            }
            if is_terminal {
                converted = escape_in_json(&converted).into_bytes();
            }
            converted.extend(ends_in_newline.then_some(b'\n'));
            Ok((converted, changes))
        })
    }

    /// The compact form of what is to be written.
    fn convert(&self, document: &Document<'_>, changes: &mut Changes) -> Result<Vec<u8>, Fault> {
        let is_enveloped = matches!(document.origin, Origin::Element { is_enveloped: true, .. });
        let (from, document) = (if is_enveloped { self.from.for_enveloped() } else { self.from }, document.bytes);
        let written = if self.liberty == Liberty::Whitespace && !is_enveloped {
            from.check(document)?;
            Ok(strip_whitespace(document.strip_prefix(BYTE_ORDER_MARK).unwrap_or(document)))
        } else {
            from.convert(document, self.to, changes)
        };
        let written = written.and_then(|compact| match self.is_pretty {
            true => self.to.check_indented_len(&compact).map(|()| compact),
            false => Ok(compact),
        });
        written.map_err(|fault| match (fault.kind, self.from.format) {
            (ErrorKind::InvalidWrapper, Format::Json) => {
                fault.with_help("if the map stands for a link or for bytes, pass `--from dag-json`")
            }
            (ErrorKind::SizeLimit, _) => fault.with_help("it is the output that is too long"),
            _ => fault,
        })
    }
}
