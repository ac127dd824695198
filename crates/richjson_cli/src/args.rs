//! The subcommands and their flags, which `main` parses with `clap`.
//!
//! `clap` prints the doc comments of the variants and fields below as the text of `--help`, so they address the user.

#[cfg(not(windows))]
use std::env::args_os;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, value_parser};
use clap_complete::Shell;
use richjson_core::__private::Limits;
use serde_dagjson::__private::{HASH_FUNCTIONS, HashFunction};
// Shells on Windows do not expand `*` and `?` in file names, so get the arguments from the `wild` crate, which does.
#[cfg(windows)]
use wild::args_os;

use crate::format::FileFormat;
use crate::report::{CommandError, escape};

/// The highest value that `--max-depth` accepts. The command reserves stack space for every level in advance, so the
/// flag needs an upper bound.
const HIGHEST_MAX_DEPTH: i64 = 10_000;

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
  richjson hash record.tjson
  richjson links --from memodb-json node.json

Exit status: 0 for success, 1 for bad data, 2 for bad usage or a file that cannot be used.")]
pub enum Command {
    /// Convert a document to another format
    #[command(after_help = "\
A value that the output format cannot represent is an error, unless you pass --lossy. \
With --envelopes, TJSON can also represent null, mixed lists and a top-level value that is not a map.

Examples:
  richjson convert --to dag-cbor node.dag-json -o node.dag-cbor
  richjson convert --from json --to tjson --envelopes --lines events.jsonl
  richjson convert --from json --to dag-json --each /rows big.json
  richjson convert --to json --lossy record.tjson
  richjson convert --revision multibase --to dag-json --to-revision current old.dag-json")]
    Convert(ConvertArgs),

    /// Validate documents, and show the first error in each file
    #[command(after_help = "\
Nothing is printed for a valid file.

Examples:
  richjson check record.tjson node.dag-cbor
  richjson check --canonical blocks/*.dag-json
  richjson check --from memodb-json --lines --keep-going nodes.jsonl")]
    Check(CheckArgs),

    /// Rewrite a document in compact or indented form
    #[command(after_help = "\
Keys are sorted and values are re-encoded, unless you pass --preserve. \
The compact form is canonical, if the format has a canonical form.

Examples:
  richjson fmt --pretty record.tjson
  richjson fmt --pretty --preserve settings.tjson -o settings.tjson
  richjson fmt node.dag-json -o node.dag-json")]
    Fmt(FmtArgs),

    /// Print the CID (content identifier) of a DAG-JSON, DAG-CBOR or MemoDB JSON document
    #[command(after_help = "\
DAG-JSON, which is the default, and DAG-CBOR get a CIDv1 with the hash of their canonical bytes: \
those that `richjson fmt` writes. If DAG-JSON differs from them, even by a final newline, a warning says so. \
MemoDB JSON gets the CID that the MemoDB server gives the node.

Examples:
  richjson cid node.dag-cbor
  richjson cid --hash blake3 node.dag-json
  richjson cid --as-is block.dag-json
  richjson cid --from memodb-json node.json
  richjson convert --to dag-json record.tjson | richjson cid")]
    #[command(mut_arg("envelopes", |flag| flag.hide(true)))]
    Cid(CidArgs),

    /// Check that a file's bytes have the hash that a CID (content identifier) contains
    #[command(after_help = "\
The bytes are hashed as they are, for any codec, with the CID's own hash: SHA-256, SHA-512, SHA3-256, SHA3-512, \
BLAKE2b-256, BLAKE3 or identity. A truncated digest of 16 bytes or more gets a warning. \
For MemoDB JSON, the node's CID is compared instead. Nothing is printed for a match.

Examples:
  richjson verify baguqeeraaoewnxu7nonjagzawtdmvczkiyaj73v6amn2xscc2q3jbqf4eivq block
  richjson verify --from memodb-json uAXEAAfY node.json

Exit status: 0 for a match, 1 for a mismatch, 2 for a CID or a file that cannot be used.")]
    Verify(VerifyArgs),

    /// Print a hash of a document's data. Equal data has the same hash in every format and encoding
    #[command(after_help = "\
The hash is TJSON's object hash (SHA-256), in hexadecimal, of the data that `richjson convert --to tjson --envelopes` \
would write. So TJSON input is always read with envelopes, and a value that TJSON cannot represent, such as a link, \
is an error unless you pass --lossy.

Examples:
  richjson hash record.tjson
  richjson hash --from json --lines events.jsonl
  richjson hash --lossy node.dag-cbor")]
    #[command(mut_arg("envelopes", |flag| flag.hide(true)))]
    Hash(HashArgs),

    /// Print a document's links (the CIDs that it refers to), one per line
    #[command(after_help = "\
Links are printed in the order in which they appear in the document, including repeats.

Examples:
  richjson links node.dag-cbor
  richjson links --from memodb-json --lines nodes.jsonl | sort -u")]
    #[command(mut_arg("envelopes", |flag| flag.hide(true)))]
    Links(LinksArgs),

    /// Print a script that lets a shell complete this command's arguments
    #[command(after_help = "\
Examples:
  richjson completions bash > ~/.local/share/bash-completion/completions/richjson
  richjson completions fish > ~/.config/fish/completions/richjson.fish")]
    Completions {
        /// The shell to print the script for
        shell: Shell,
    },
}

impl Command {
    /// Returns the value of `--max-depth`, or 0 for a subcommand that reads no documents.
    pub fn max_depth(&self) -> usize {
        match self {
            Self::Convert(ConvertArgs { options, .. })
            | Self::Check(CheckArgs { options, .. })
            | Self::Fmt(FmtArgs { options, .. })
            | Self::Cid(CidArgs { options, .. })
            | Self::Hash(HashArgs { options, .. })
            | Self::Links(LinksArgs { options, .. }) => options.limits.max_depth.into(),
            Self::Verify(VerifyArgs { limits, .. }) => limits.max_depth.into(),
            Self::Completions { .. } => 0,
        }
    }
}

#[derive(Args)]
pub struct ConvertArgs {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub to: FileFormat,
    /// Replace each value that the output format cannot represent with a similar value, and print a warning
    #[arg(long)]
    pub lossy: bool,
    /// Indent the output, for people to read
    #[arg(long, conflicts_with_all = ["lines", "each"])]
    pub pretty: bool,
    /// The revision of the DAG-JSON specification to follow for the output [default: the value of --revision]
    #[arg(long, value_name = "REVISION")]
    pub to_revision: Option<RevisionArg>,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub options: SharedOptions,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Accept only canonical documents, which have the exact bytes that `richjson fmt` writes
    #[arg(long)]
    pub canonical: bool,
    /// With --lines, report every bad line instead of stopping at the first
    #[arg(long, requires = "lines", conflicts_with = "each")]
    pub keep_going: bool,
    /// The files to check; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub options: SharedOptions,
}

#[derive(Args)]
pub struct FmtArgs {
    /// Indent the output, for people to read
    #[arg(long, conflicts_with_all = ["lines", "each"])]
    pub pretty: bool,
    /// Change only whitespace: keep the order of members and the encoding of every value
    #[arg(long)]
    pub preserve: bool,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub options: SharedOptions,
}

#[derive(Args)]
pub struct CidArgs {
    /// Reject a document that is not canonical, instead of printing a warning. A canonical document has the exact bytes
    /// that `richjson fmt` writes
    #[arg(long)]
    pub canonical: bool,
    /// Validate the document, and hash its bytes as they are, without re-encoding them. Not available for MemoDB JSON
    #[arg(long)]
    pub as_is: bool,
    /// The hash function to use in the CID. Not available for MemoDB JSON [default: sha2-256]
    #[arg(long, value_name = "NAME", value_parser = hash_function_parser())]
    pub hash: Option<HashFunction>,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub options: SharedOptions,
}

/// Returns the parser for the value of `--hash`, which accepts the name of a hash function, such as `sha2-256`.
fn hash_function_parser() -> impl TypedValueParser<Value = HashFunction> {
    let names = HASH_FUNCTIONS.map(|function| function.multicodec_name);
    PossibleValuesParser::new(names).map(|name| {
        let function = HASH_FUNCTIONS.into_iter().find(|function| function.multicodec_name == name);
        function.expect("`clap` accepts only the names in the table")
    })
}

#[derive(Args)]
pub struct VerifyArgs {
    /// The expected CID, in base32 (b…), base64url (u…), base58 (z…), base36 (k…) or base16 (f…), or a CIDv0 (Qm…). It
    /// may have the prefix /ipfs/, ipfs:// or /cid/
    #[arg(value_name = "CID")]
    pub cid: String,
    /// The file to read; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub file: PathBuf,
    /// The file's format. With memodb-json, the file is parsed, and the CID is computed from its data instead of its
    /// bytes. With any other format, the file is parsed only to explain why it does not match the CID
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<FileFormat>,
    #[command(flatten, next_help_heading = "Limits, where the file is parsed")]
    pub limits: LimitOptions,
}

#[derive(Args)]
pub struct HashArgs {
    /// Replace each value that TJSON cannot represent with a similar value, and print a warning
    #[arg(long)]
    pub lossy: bool,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub options: SharedOptions,
}

#[derive(Args)]
pub struct LinksArgs {
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub options: SharedOptions,
}

#[derive(Args)]
pub struct FileArgs {
    /// The file to read; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub input: PathBuf,
    /// The file to write; `-` is standard output. An existing file is replaced only if the command succeeds
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
}

#[derive(Args)]
#[command(next_help_heading = "Input and limits")]
pub struct SharedOptions {
    /// The format to read. Optional if the file's name ends in .dag-json, .memodb-json, .tjson or .dag-cbor
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<FileFormat>,
    /// Read JSON Lines: each line of the input is a document
    #[arg(long)]
    pub lines: bool,
    /// Read each element of a list as a document. POINTER is the list's JSON Pointer, such as /rows, or '' for a
    /// top-level list
    #[arg(long, value_name = "POINTER", conflicts_with = "lines", value_parser = parse_pointer)]
    pub each: Option<String>,
    /// The revision of the DAG-JSON specification to follow. The older revision, `multibase`, writes an `m` before the
    /// base64 text of bytes [default: current]
    #[arg(long)]
    pub revision: Option<RevisionArg>,
    /// For TJSON only: read and write envelopes. An envelope is a small object that stands for what TJSON cannot
    /// otherwise represent: null, an element of a list of mixed types, or a top-level value that is not a map
    #[arg(long)]
    pub envelopes: bool,
    #[command(flatten)]
    pub limits: LimitOptions,
}

fn parse_pointer(text: &str) -> Result<String, &'static str> {
    if !text.is_empty() && !text.starts_with('/') {
        return Err("a JSON Pointer starts with `/`, as in `/pages/0/items`, or is empty for a top-level list");
    }
    Ok(text.to_owned())
}

#[derive(Args)]
pub struct LimitOptions {
    /// The maximum nesting depth of lists and maps in a document, up to 10000
    #[arg(long, value_name = "LEVELS", default_value_t = 256)]
    #[arg(value_parser = value_parser!(u16).range(..=HIGHEST_MAX_DEPTH))]
    max_depth: u16,
    /// The maximum length in bytes of a document that is read or written
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    max_bytes: usize,
}

impl LimitOptions {
    pub fn to_limits(&self) -> Limits {
        Limits { max_depth: self.max_depth.into(), max_bytes: self.max_bytes }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum RevisionArg {
    Current,
    Multibase,
}

impl From<RevisionArg> for serde_dagjson::Revision {
    fn from(revision: RevisionArg) -> Self {
        match revision {
            RevisionArg::Current => Self::Current,
            RevisionArg::Multibase => Self::Multibase,
        }
    }
}

/// Parses the arguments of the process. For `--help` and for most usage errors, this prints a message and exits.
pub fn parse() -> Result<Command, CommandError> {
    let error = match Command::try_parse_from(args_os()) {
        Ok(command) => return Ok(command),
        Err(error) => error,
    };

    // An error from `clap` quotes arguments as they are, including control characters that a terminal would obey.
    // Parse an escaped copy of the arguments to get an error that is safe to print.
    let escaped_args = args_os().map(|argument| escape(argument.as_encoded_bytes()));
    match Command::try_parse_from(escaped_args) {
        Err(printable_error) => printable_error.exit(),
        // The escaped arguments can be valid, for example if the only problem was invalid UTF-8. The original error is
        // not safe to print, so report only its kind.
        Ok(_) => Err(CommandError::usage(error.kind().to_string())),
    }
}
