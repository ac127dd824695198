//! `cid`.

use super::pipe;
use crate::args::Cid;
use crate::change::{Change, Changes};
use crate::codec::{Codec, Layout};
use crate::format::Format;
use crate::input::Input;
use crate::output::Output;
use crate::path::Path;
use crate::report::Failure;

const NOT_CANONICAL: Change =
    Change::new("a document that is not canonical", "gets the CID of its canonical form, not of its bytes");

pub fn run(Cid { canonical, files, reading }: &Cid) -> Result<(), Failure> {
    // The other text formats would pass for DAG-JSON, and get the CID of other data than they hold.
    let format = reading.stated_format(&files.input).unwrap_or(Format::DagJson);
    if format != Format::DagJson {
        let message = format!("`cid` reads DAG-JSON, not {format}");
        return Err(Failure::usage_with_help(message, "pipe it the output of `richjson convert --to dag-json`"));
    }
    let codec = Codec { is_canonical: *canonical, ..reading.codec(format)? };
    reading.check_flags(&[codec])?;

    pipe(Input::open(&files.input, codec, reading.lines)?, Output::open(&files.output)?, |document| {
        let mut changes = Changes::default();
        let mut value = codec.read(document, &mut changes)?;
        if codec.write(&mut value, Layout::Compact, &mut changes)? != document {
            changes.record(NOT_CANONICAL, &Path::Top);
        }
        let cid = codec.dag_json().to_cid(&value)?;
        Ok((format!("{cid}\n").into_bytes(), changes))
    })
}
