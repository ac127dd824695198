//! `cid`.

use serde_dagjson::DAG_JSON_CODE;

use super::pipe;
use super::usage::refuse_if;
use crate::args::Cid;
use crate::block::{DAG_CBOR, cid_of};
use crate::change::{Change, Changes};
use crate::codec::Codec;
use crate::fault::Fault;
use crate::format::Format;
use crate::input::Input;
use crate::output::Output;
use crate::path::Path;
use crate::report::Failure;

const NOT_CANONICAL: Change =
    Change::new("a document that is not canonical", "gets the CID of its canonical form, not of its bytes");

pub fn run(Cid { canonical, as_is, files, reading }: &Cid) -> Result<(), Failure> {
    let format = reading.stated_format(&files.input).unwrap_or(Format::DagJson);
    if !format.is_content_addressed() {
        let message = format!("`cid` reads DAG-JSON, DAG-CBOR and MemoDB JSON, not {format}");
        return Err(Failure::usage_with_help(message, "pipe it the output of `richjson convert --to dag-json`"));
    }
    refuse_if(*as_is && format == Format::MemodbJson, "--as-is", format, "has CIDs that are not a hash of its text")?;
    let codec = Codec { is_canonical: *canonical, ..reading.codec(format)? };
    reading.check_flags(&[codec])?;

    pipe(Input::open(&files.input, codec, reading.framing())?, Output::open(&files.output)?, |document| {
        let (document, mut changes) = (document.bytes, Changes::default());
        let cid = match format {
            Format::MemodbJson => serde_memodbjson::link_to_string(&codec.node_cid(document)?)?,
            // Valid DAG-CBOR is canonical.
            Format::DagCbor => checked_cid(codec, DAG_CBOR, document)?,
            _ if *as_is || *canonical => checked_cid(codec, DAG_JSON_CODE, document)?,
            _ => canonical_cid(codec, document, &mut changes)?,
        };
        Ok(((cid + "\n").into_bytes(), changes))
    })
}

fn checked_cid(codec: Codec, code: u64, document: &[u8]) -> Result<String, Fault> {
    codec.check(document).map(|()| cid_of(code, document).to_string())
}

fn canonical_cid(dag_json: Codec, document: &[u8], changes: &mut Changes) -> Result<String, Fault> {
    let block = dag_json.convert(document, dag_json, changes)?;
    if block != document {
        changes.record(NOT_CANONICAL, &Path::Top);
    }
    Ok(cid_of(DAG_JSON_CODE, &block).to_string())
}
