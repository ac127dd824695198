//! The command line. The documentation of its types is the text of `--help`.

#[cfg(not(windows))]
use std::env::args_os;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum, value_parser};
use clap_complete::Shell;
use richjson_core::__private::Limits;
// No shell there expands `*` and `?`.
#[cfg(windows)]
use wild::args_os;

use crate::format::Format;
use crate::report::{Failure, escape};

/// The stack is sized for `--max-depth`, so that needs a bound.
const DEEPEST: i64 = 10_000;

/// Check, format and convert DAG-JSON, MemoDB JSON, TJSON, DAG-CBOR and JSON
#[derive(Parser)]
#[command(name = "richjson", bin_name = "richjson", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  richjson convert --to dag-cbor node.dag-json -o node.dag-cbor
  richjson check --canonical blocks/*.dag-json
  richjson fmt --pretty record.tjson
  richjson cid node.dag-json
  richjson verify bafkqabiaaebagba block
  richjson links --from memodb-json node.json

Exit status: 0 for success, 1 for bad data, 2 for bad usage or a file that cannot be used.")]
pub enum Command {
    /// Convert a document to another format
    #[command(after_help = "\
What the target format cannot hold is an error, unless --lossy is given. \
With --envelopes, TJSON holds null, mixed lists and any top level.

Examples:
  richjson convert --to dag-cbor node.dag-json -o node.dag-cbor
  richjson convert --from json --to tjson --envelopes --lines events.jsonl
  richjson convert --from json --to dag-json --each /rows big.json
  richjson convert --to json --lossy record.tjson
  richjson convert --revision multibase --to dag-json --to-revision current old.dag-json")]
    Convert(Convert),

    /// Validate documents, and show the first fault in each file
    #[command(after_help = "\
Nothing is printed for a valid file.

Examples:
  richjson check record.tjson node.dag-cbor
  richjson check --canonical blocks/*.dag-json
  richjson check --from memodb-json --lines nodes.jsonl")]
    Check(Check),

    /// Rewrite a document, compact and canonical or indented
    #[command(after_help = "\
Keys are sorted and values respelt as the format's writer does, unless --preserve is given.

Examples:
  richjson fmt --pretty record.tjson
  richjson fmt --pretty --preserve settings.tjson -o settings.tjson
  richjson fmt node.dag-json -o node.dag-json")]
    Fmt(Fmt),

    /// Print the CID of a DAG-JSON, DAG-CBOR or MemoDB JSON document
    #[command(after_help = "\
DAG-JSON, which is the default, and DAG-CBOR get a CIDv1 with the SHA-256 hash of their canonical bytes: \
those that `richjson fmt` writes. If DAG-JSON differs from them, even by a final newline, a warning says so. \
MemoDB JSON gets the CID that the MemoDB server gives the node.

Examples:
  richjson cid node.dag-cbor
  richjson cid --as-is block.dag-json
  richjson cid --from memodb-json node.json
  richjson convert --to dag-json record.tjson | richjson cid")]
    #[command(mut_arg("envelopes", |flag| flag.hide(true)))]
    Cid(Cid),

    /// Check that a file's bytes are those that a CID names
    #[command(after_help = "\
The bytes are hashed as they are, for any codec, with the CID's own hash: SHA-256, SHA-512, SHA3-256, SHA3-512, \
BLAKE2b-256, BLAKE3 or identity. A truncated digest of 16 bytes or more gets a warning. \
For MemoDB JSON, the node's CID is compared instead. Nothing is printed for a match.

Examples:
  richjson verify baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq block
  richjson verify --from memodb-json uAXEAAfY node.json

Exit status: 0 for a match, 1 for a mismatch, 2 for a CID or a file that cannot be used.")]
    Verify(Verify),

    /// Print a document's links, one a line
    #[command(after_help = "\
Links come in the order in which they stand, with any repeats.

Examples:
  richjson links node.dag-cbor
  richjson links --from memodb-json --lines nodes.jsonl | sort -u")]
    #[command(mut_arg("envelopes", |flag| flag.hide(true)))]
    Links(Links),

    /// Print a script that lets a shell complete this command's arguments
    #[command(after_help = "\
Examples:
  richjson completions bash > ~/.local/share/bash-completion/completions/richjson
  richjson completions fish > ~/.config/fish/completions/richjson.fish")]
    Completions {
        /// The shell that is to read the script
        shell: Shell,
    },
}

impl Command {
    pub fn limits(&self) -> Limits {
        match self {
            Self::Convert(Convert { reading, .. })
            | Self::Check(Check { reading, .. })
            | Self::Fmt(Fmt { reading, .. })
            | Self::Cid(Cid { reading, .. })
            | Self::Links(Links { reading, .. }) => reading.bounds.limits(),
            Self::Verify(Verify { bounds, .. }) => bounds.limits(),
            Self::Completions { .. } => Limits { max_depth: 0, max_bytes: 0 },
        }
    }
}

#[derive(Args)]
pub struct Convert {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub to: Format,
    /// Take the nearest form of what a format does not allow, and say what changed
    #[arg(long)]
    pub lossy: bool,
    /// Indent the output, for people to read
    #[arg(long, conflicts_with_all = ["lines", "each"])]
    pub pretty: bool,
    /// The revision of DAG-JSON to write [default: that of --revision]
    #[arg(long, value_name = "REVISION")]
    pub to_revision: Option<Revision>,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Check {
    /// Accept only the exact bytes that `fmt` writes
    #[arg(long)]
    pub canonical: bool,
    /// The files to check; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Fmt {
    /// Indent the output, for people to read
    #[arg(long, conflicts_with_all = ["lines", "each"])]
    pub pretty: bool,
    /// Change only whitespace: keep the order of members and the spelling of every value
    #[arg(long)]
    pub preserve: bool,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Cid {
    /// Refuse a document that is not canonical, instead of warning
    #[arg(long)]
    pub canonical: bool,
    /// Check the document, and hash its bytes as they are; not for MemoDB JSON
    #[arg(long)]
    pub as_is: bool,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Verify {
    /// In base32 (b…), base64url (u…), base58 (z…), base36 (k…) or base16 (f…), or a CIDv0 (Qm…)
    #[arg(value_name = "CID")]
    pub cid: String,
    /// The file to read; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub file: PathBuf,
    /// The file's format: memodb-json compares the node's CID, and the others only help to explain a mismatch
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    #[command(flatten, next_help_heading = "Limits, where the file is parsed")]
    pub bounds: Bounds,
}

#[derive(Args)]
pub struct Links {
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Files {
    /// The file to read; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub input: PathBuf,
    /// The file to write, replaced only on success; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
}

#[derive(Args)]
#[command(next_help_heading = "Input and limits")]
pub struct Reading {
    /// The format to read; may be left out for *.dag-json, *.memodb-json, *.tjson and *.dag-cbor
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    /// Stream JSON Lines: one document a line
    #[arg(long)]
    pub lines: bool,
    /// Stream the list at a JSON Pointer such as /rows, or '' for the top: each element is a document
    #[arg(long, value_name = "POINTER", conflicts_with = "lines", value_parser = pointer)]
    pub each: Option<String>,
    /// The revision of DAG-JSON; `multibase` has the prefix `m` on bytes [default: current]
    #[arg(long)]
    pub revision: Option<Revision>,
    /// For TJSON only: read and write envelopes, which hold null, mixed lists and any top level
    #[arg(long)]
    pub envelopes: bool,
    #[command(flatten)]
    pub bounds: Bounds,
}

fn pointer(text: &str) -> Result<String, &'static str> {
    if !text.is_empty() && !text.starts_with('/') {
        return Err("a JSON Pointer starts with `/`, as in `/rows` or `/pages/0/items`, or is empty for the top");
    }
    Ok(text.to_owned())
}

#[derive(Args)]
pub struct Bounds {
    /// The most levels of lists and maps in a document, up to 10000
    #[arg(long, value_name = "LEVELS", default_value_t = 256, value_parser = value_parser!(u16).range(..=DEEPEST))]
    max_depth: u16,
    /// The most bytes in a document, read or written
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    max_bytes: usize,
}

impl Bounds {
    pub fn limits(&self) -> Limits {
        Limits { max_depth: self.max_depth.into(), max_bytes: self.max_bytes }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Revision {
    Current,
    Multibase,
}

impl From<Revision> for serde_dagjson::Revision {
    fn from(revision: Revision) -> Self {
        match revision {
            Revision::Current => Self::Current,
            Revision::Multibase => Self::Multibase,
        }
    }
}

/// Reads the process's arguments. For `--help` and most bad usage, this prints and exits.
pub fn parse() -> Result<Command, Failure> {
    Command::try_parse_from(args_os()).map_err(|error| {
        // Clap quotes arguments as they are, so it gets to complain only of a copy that is safe to print.
        match Command::try_parse_from(args_os().map(|argument| escape(argument.as_encoded_bytes()))) {
            Err(printable) => printable.exit(),
            Ok(_) => Failure::usage(error.kind().to_string()),
        }
    })
}
