//! The `cid` subcommand, which prints the CID (content identifier) of each document.
//!
//! For DAG-JSON and DAG-CBOR, the CID contains a hash of the document's canonical form, which is the one standard
//! encoding of its data. For MemoDB JSON, it is the CID that the MemoDB server computes from the document's data.

use serde_dagjson::__private::HashFunction;
use serde_dagjson::{DAG_JSON_CODE, HashAlgorithm};

use super::flags::does_not_apply;
use super::pipeline::transform_documents;
use crate::args::CidArgs;
use crate::block::DAG_CBOR_CODE;
use crate::change::{AllowedChanges, Change, ChangeLog};
use crate::codec::Codec;
use crate::error::{DocumentError, ValuePath};
use crate::format::FileFormat;
use crate::input::Input;
use crate::output::OutputWriter;
use crate::report::CommandError;

const NOT_CANONICAL: Change =
    Change::new("a document that is not canonical", "gets the CID of its canonical form, not of its bytes");

pub fn run(args: &CidArgs) -> Result<(), CommandError> {
    let CidArgs { files, options, .. } = args;
    let format = options.input_format(&files.input).unwrap_or(FileFormat::DagJson);
    if !format.is_content_addressed() {
        let message = format!("`cid` reads DAG-JSON, DAG-CBOR and MemoDB JSON, not {format}");
        return Err(CommandError::usage_with_help(message, "pipe it the output of `richjson convert --to dag-json`"));
    }
    if args.as_is && format == FileFormat::MemodbJson {
        return Err(does_not_apply("--as-is", format, "has CIDs that are not a hash of its text"));
    }
    if args.hash.is_some() && format == FileFormat::MemodbJson {
        return Err(does_not_apply("--hash", format, "has CIDs whose hash function the MemoDB server chooses"));
    }
    let codec = Codec { is_canonical: args.canonical, ..options.codec(format)? };
    options.check_format_flags(&[codec])?;

    let input = Input::open(&files.input, codec, options.framing())?;
    let output = OutputWriter::open(&files.output)?;
    transform_documents(input, output, AllowedChanges::None, |document, changes| {
        let cid = compute_cid(document.bytes, codec, args, changes)?;
        Ok((cid + "\n").into_bytes())
    })
}

/// Returns the CID of `document` as text. By default, DAG-JSON is re-encoded in its canonical (standard) form before it
/// is hashed. If that alters the bytes, this records a warning in `changes`.
fn compute_cid(
    document: &[u8],
    codec: Codec,
    args: &CidArgs,
    changes: &mut ChangeLog,
) -> Result<String, DocumentError> {
    let hash_function = args.hash.unwrap_or(HashFunction::of(HashAlgorithm::Sha2_256));
    let cid = match codec.format {
        FileFormat::MemodbJson => return Ok(serde_memodbjson::link_to_string(&codec.memodb_cid(document)?)?),
        // DAG-CBOR allows only one encoding of any data, so a valid document can be hashed without being re-encoded.
        FileFormat::DagCbor => {
            codec.check(document)?;
            hash_function.cid(DAG_CBOR_CODE, document)?
        }
        _ if args.as_is || args.canonical => {
            codec.check(document)?;
            hash_function.cid(DAG_JSON_CODE, document)?
        }
        _ => {
            let canonical = codec.convert(document, codec, changes)?;
            if canonical != document {
                changes.record(NOT_CANONICAL, &ValuePath::Root);
            }
            hash_function.cid(DAG_JSON_CODE, &canonical)?
        }
    };
    Ok(cid.to_string())
}
