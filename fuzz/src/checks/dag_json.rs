//! Checks the features that only DAG-JSON has: blocks, `wide_integers_as_floats` and `JsonForm`.
//!
//! `checks::document` calls this module with the result of a plain `from_slice`, which each feature must agree with.

use richjson_core::cid::multihash::Multihash;
use richjson_core::{Cid, ErrorKind, Result, Value};
use serde_dagjson::{DAG_JSON_CODE, JsonForm, Options, Revision};
use sha2::{Digest, Sha256};

use super::outcome::{assert_reads_as, assert_same_outcome, assert_same_verdict};
use crate::model::with_wide_integers_as_floats;

/// Runs all checks of this module. `read` is the result of `from_slice` on `input`. `written` is the text that the
/// writer produces for that value, or `None` if reading or writing failed.
pub(super) fn readers_agree(revision: Revision, input: &[u8], read: &Result<Value>, written: Option<&[u8]>) {
    let options = Options::new().revision(revision);
    check_blocks(options, input, read, written);
    check_wide_integers(options, input, read);
    check_json_form(options, input, read, written);
}

/// Computes a block's CID without the library under test. `0x12` is the multihash code of SHA-256.
fn cid_of(block: &[u8]) -> Cid {
    Cid::new_v1(DAG_JSON_CODE, Multihash::wrap(0x12, &Sha256::digest(block)).expect("the digest fits"))
}

/// Checks that `from_block` and `to_block` agree with plain reading and writing, and that a truncated block is
/// rejected.
fn check_blocks(options: Options, input: &[u8], read: &Result<Value>, written: Option<&[u8]>) {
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

fn check_wide_integers(options: Options, input: &[u8], read: &Result<Value>) {
    let widened = options.wide_integers_as_floats(true).from_slice(input);
    match read {
        Ok(value) => assert_reads_as(&widened, &with_wide_integers_as_floats(value)),
        // Plain reading rejects an integer of more than 128 bits, but the option may accept it as a float.
        Err(error) if error.kind() == ErrorKind::OutOfRange => {}
        Err(_) => assert_same_outcome(&widened, read),
    }
}

fn check_json_form(options: Options, input: &[u8], read: &Result<Value>, written: Option<&[u8]>) {
    let json_result = options.from_slice::<JsonForm<serde_json::Value>>(input);
    match &json_result {
        Ok(json) => {
            assert!(read.is_ok(), "{json:?} was read from invalid text: {read:?}");
            assert_eq!(options.to_vec(json).ok().as_deref(), written);
        }
        // `serde_json::Value` cannot hold an integer of more than 64 bits, so this error is expected.
        Err(error) if error.to_string().contains("wide_integers_as_floats") => {}
        Err(_) => assert_same_verdict(&json_result, read),
    }
}
