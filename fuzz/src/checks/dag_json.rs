//! The ways to read that only DAG-JSON has, against plain reading.

use richjson_core::cid::multihash::Multihash;
use richjson_core::{Cid, ErrorKind, Result, Value};
use serde_dagjson::{DAG_JSON_CODE, JsonForm, Options, Revision};
use sha2::{Digest, Sha256};

use super::outcome::{assert_reads_as, assert_same_outcome, assert_same_verdict};
use crate::model::with_wide_integers_as_floats;

/// `read` is what plain reading makes of `input`, and `written` its canonical text, if it has one.
pub(super) fn readers_agree(revision: Revision, input: &[u8], read: &Result<Value>, written: Option<&[u8]>) {
    let options = Options::new().revision(revision);
    blocks(options, input, read, written);
    wide_integers(options, input, read);
    json_form(options, input, read, written);
}

fn cid_of(block: &[u8]) -> Cid {
    Cid::new_v1(DAG_JSON_CODE, Multihash::wrap(0x12, &Sha256::digest(block)).expect("the digest fits"))
}

fn blocks(options: Options, input: &[u8], read: &Result<Value>, written: Option<&[u8]>) {
    let cid = cid_of(input);
    assert_same_outcome(&options.from_block(&cid, input), read);
    if let Some((_, shorter)) = input.split_last() {
        let error = options.from_block::<Value>(&cid, shorter).expect_err("a byte is missing");
        assert_eq!(error.kind(), ErrorKind::HashMismatch);
    }
    if let Ok(value) = read {
        assert_eq!(options.to_block(value).ok(), written.map(|block| (cid_of(block), block.to_vec())));
    }
}

fn wide_integers(options: Options, input: &[u8], read: &Result<Value>) {
    let widened = options.wide_integers_as_floats(true).from_slice(input);
    match read {
        Ok(value) => assert_reads_as(&widened, &with_wide_integers_as_floats(value)),
        // An integer past 128 bits may have a float.
        Err(error) if error.kind() == ErrorKind::OutOfRange => {}
        Err(_) => assert_same_outcome(&widened, read),
    }
}

fn json_form(options: Options, input: &[u8], read: &Result<Value>, written: Option<&[u8]>) {
    let shown = options.from_slice::<JsonForm<serde_json::Value>>(input);
    match &shown {
        Ok(json) => {
            assert!(read.is_ok(), "{json:?} was read from invalid text: {read:?}");
            assert_eq!(options.to_vec(json).ok().as_deref(), written);
        }
        // `serde_json::Value` holds no integer past 64 bits.
        Err(error) if error.to_string().contains("wide_integers_as_floats") => {}
        Err(_) => assert_same_verdict(&shown, read),
    }
}
