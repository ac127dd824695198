//! The `verify` subcommand, which checks that a file has the CID (content identifier) that the user expects.
//!
//! Usually the file's bytes are hashed without being parsed. MemoDB JSON is the exception: MemoDB computes a CID from
//! a document's data and not from its text, so the text has to be parsed. After a mismatch, the subcommand looks for a
//! harmless cause, such as a final newline, and names it.

use std::io;

use serde_dagjson::Revision;

use crate::args::VerifyArgs;
use crate::block::{BlockScanner, ExpectedCid, estimate_conversion_memory};
use crate::change::{AllowedChanges, ChangeLog};
use crate::codec::{CBOR_ENCODING_CHANGES, Codec};
use crate::format::FileFormat;
use crate::input::{CAR_HELP, Framing, Input, InputReader, display_name, looks_like_car};
use crate::report::{CommandError, Diagnostic, warn};

/// The most memory that `verify` spends on parsing the input just to explain why it does not match the expected CID.
const MAX_EXPLANATION_MEMORY: usize = 128 * 1024 * 1024;

pub fn run(args: &VerifyArgs) -> Result<(), CommandError> {
    let expected = ExpectedCid::parse(&args.cid)?;
    if let Some(notice) = &expected.truncation_notice {
        warn(&display_name(&args.file), &format!("{notice}, so a match proves less"));
    }

    let format = args.from.or_else(|| FileFormat::from_extension(&args.file));
    let may_be_memodb = format == Some(FileFormat::MemodbJson) && expected.could_be_from_memodb();
    let verifier = Verifier { args, expected, format };
    match args.from {
        Some(FileFormat::MemodbJson) => verifier.verify_memodb_document(),
        // The file's extension says MemoDB JSON, but `--from` was not given. The CID may be a hash of the file's bytes
        // or of its parsed data, so try both. That reads the input twice, which works only for a regular file.
        None if may_be_memodb && args.file.is_file() => {
            let bytes_match = verifier.scan_file()?.scanner.matches();
            if bytes_match { Ok(()) } else { verifier.verify_memodb_document() }
        }
        _ => verifier.verify_bytes(),
    }
}

struct Verifier<'a> {
    args: &'a VerifyArgs,
    expected: ExpectedCid,
    /// The format of the input, if `--from` or the file's extension names one.
    format: Option<FileFormat>,
}

/// The result of reading and hashing the whole input.
struct ScannedFile<'a> {
    scanner: BlockScanner<'a>,
    /// Whether the input starts like a CAR file (content-addressable archive), which bundles many documents.
    is_car: bool,
}

impl Verifier<'_> {
    /// Parses the input as MemoDB JSON, and compares the CID of its data with the expected CID.
    fn verify_memodb_document(&self) -> Result<(), CommandError> {
        let codec = self.codec(FileFormat::MemodbJson);
        let input = Input::open(&self.args.file, codec, Framing::Whole { could_use_lines: false })?;
        input.for_each_document(|document| {
            let actual = codec.memodb_cid(document.bytes).map_err(|error| document.locate(error))?;
            if actual == self.expected.link {
                return Ok(());
            }

            let actual = self.expected.encode_in_same_base(&actual);
            let help = "MemoDB gives no CID of this kind; without `--from`, the bytes are hashed as they are";
            let help = if self.expected.could_be_from_memodb() { None } else { Some(help.to_owned()) };
            Err(self.mismatch(format!("the node does not match the CID: it has {actual}"), help))
        })
    }

    /// Hashes the input's bytes as they are, and compares the digest with the expected CID.
    fn verify_bytes(&self) -> Result<(), CommandError> {
        let ScannedFile { scanner, is_car } = self.scan_file()?;
        if scanner.matches() {
            return Ok(());
        }

        let detail = match scanner.digest() {
            Some(digest) => {
                let actual = self.expected.with_digest(&digest);
                format!("they have {}", self.expected.encode_in_same_base(&actual))
            }
            None => "they are far longer than the bytes that the CID contains".to_owned(),
        };
        let help = self.explain_mismatch(&scanner).or_else(|| is_car.then(|| CAR_HELP.to_owned()));
        Err(self.mismatch(format!("the bytes do not match the CID: {detail}"), help))
    }

    fn scan_file(&self) -> Result<ScannedFile<'_>, CommandError> {
        let cannot_read = |error| CommandError::cannot_read(&display_name(&self.args.file), &error);
        let mut reader = InputReader::open(&self.args.file)?;
        reader.get_mut().enable_progress();

        let is_car = looks_like_car(&mut reader).map_err(cannot_read)?;
        let mut scanner = BlockScanner::new(&self.expected);
        io::copy(&mut reader, &mut scanner).map_err(cannot_read)?;
        Ok(ScannedFile { scanner, is_car })
    }

    /// Explains why the input does not match the CID, if the cause is harmless, such as an added or missing final
    /// newline or another encoding of the same data.
    fn explain_mismatch(&self, scanner: &BlockScanner<'_>) -> Option<String> {
        if scanner.matches_without_newline() {
            return Some("only a final newline is to blame: the bytes match without it".to_owned());
        }
        if scanner.matches_with_newline() {
            return Some("only a final newline is to blame: the bytes match with one".to_owned());
        }

        let max_bytes = self.args.limits.to_limits().max_bytes;
        let document = scanner.block().filter(|block| block.len() <= max_bytes)?;
        let is_cheap_to_parse = |format| estimate_conversion_memory(document, format) <= MAX_EXPLANATION_MEMORY;
        if self.expected.could_be_from_memodb()
            && is_cheap_to_parse(FileFormat::MemodbJson)
            && self.codec(FileFormat::MemodbJson).memodb_cid(document).is_ok_and(|cid| cid == self.expected.link)
        {
            return Some("the CID matches if the text is read as a MemoDB node; pass `--from memodb-json`".to_owned());
        }

        let to = self.expected.block_format()?;
        let from = self.format.unwrap_or(to);
        if !is_cheap_to_parse(from) {
            return None;
        }
        let revision_note = if self.matches_when_canonical(document, from, to, Revision::Current) {
            ""
        } else if self.matches_when_canonical(document, from, to, Revision::Multibase) {
            " of the multibase revision"
        } else {
            return None;
        };
        Some(format!(
            "only the encoding is to blame: the data matches as canonical {to}{revision_note}, which `convert` writes"
        ))
    }

    /// Whether `document`, which is in the format `from`, matches the CID once it is written in the format `to`.
    fn matches_when_canonical(&self, document: &[u8], from: FileFormat, to: FileFormat, revision: Revision) -> bool {
        let from = Codec { revision, ..self.codec(from) };
        let to = Codec { revision, ..self.codec(to) };
        let mut changes = ChangeLog::new(AllowedChanges::Only(&CBOR_ENCODING_CHANGES));
        from.convert(document, to, &mut changes).is_ok_and(|block| self.expected.matches_block(&block))
    }

    fn codec(&self, format: FileFormat) -> Codec {
        Codec::new(format, self.args.limits.to_limits())
    }

    fn mismatch(&self, message: String, help: Option<String>) -> CommandError {
        CommandError::data(Diagnostic { location: Some(display_name(&self.args.file)), message, snippet: None, help })
    }
}
