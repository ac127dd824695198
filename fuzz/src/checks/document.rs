//! The check of the three `read_` targets, whose input is arbitrary bytes.
//!
//! The input is first read into a `Value` with `from_slice`. That result, called `read` throughout, is the reference:
//! every other way to read the input must return the same value or the same error.

use richjson_core::{Link, Result, Value, from_value};
use serde::de::IgnoredAny;

use super::dag_json;
use super::outcome::{
    BYTE_ORDER_MARK, assert_reads_as, assert_same_outcome, assert_same_verdict, assert_well_reported, show,
};
use super::raw_value::raw_value_agrees;
use super::streams::streams_agree;
use super::value::round_trip;
use crate::inputs::Trickle;
use crate::model::descendants;
use crate::{Format, Node};

/// Checks that all ways to read `input` agree, whether it is valid or not, and that a valid document round-trips.
pub fn document(format: Format, input: &[u8]) {
    let read = format.read::<Value>(input);
    if let Err(error) = &read {
        assert_well_reported(error, input);
    }
    assert_same_verdict(&format.read::<IgnoredAny>(input), &read);
    assert_same_outcome(&format.read_from(Trickle(input)), &read);
    if let Ok(text) = str::from_utf8(input) {
        assert_same_outcome(&format.read_str(text), &read);
    }
    if let Ok(value) = &read {
        prefix_check_accepts_valid_document(format, input, value);
    }
    streams_agree(format, input, &read);
    links_agree(format, input, &read);
    derived_type_agrees(format, input, &read);
    raw_value_agrees(format, input, &read);

    let written = read.as_ref().ok().and_then(|value| round_trip(format, value));
    canonical_mode_accepts_only(written.as_deref(), format, input, &read);
    if let Format::DagJson(revision) = format {
        dag_json::readers_agree(revision, input, &read, written.as_deref());
    }
}

/// After `from_reader` has read 64 KiB, it parses the first 4 KiB alone, to reject invalid input early. This function
/// pads the valid document `input` with spaces so that the 4 KiB end inside it, and checks that it is still accepted.
fn prefix_check_accepts_valid_document(format: Format, input: &[u8], value: &Value) {
    const CHECK_AFTER_LEN: usize = 64 * 1024;
    const PREFIX_LEN: usize = 4 * 1024;

    // Reading 64 KiB is slow, so test only one input in 16. The sum of the bytes selects the inputs and the cut.
    let sum: usize = input.iter().copied().map(usize::from).sum();
    if sum.is_multiple_of(16) && !input.starts_with(BYTE_ORDER_MARK) {
        let cut = sum / 16 % input.len().min(PREFIX_LEN);
        let padded = [&vec![b' '; PREFIX_LEN - cut], input, &[b' '; CHECK_AFTER_LEN]].concat();
        assert_reads_as(&format.read_from(&padded[..]), value);
    }
}

/// Checks that `links` finds exactly the links that the `Value` contains.
fn links_agree(format: Format, input: &[u8], read: &Result<Value>) {
    let Some(links) = format.links(input) else { return };
    assert_same_verdict(&links, read);
    if let (Ok(mut links), Ok(value)) = (links, read) {
        // `links` follows the order of the text, but a `Value` sorts its maps, so sort both lists to compare them.
        let mut expected: Vec<Link> = descendants(value).filter_map(|(value, _)| value.as_link().cloned()).collect();
        links.sort();
        expected.sort();
        assert_eq!(links, expected);
    }
}

/// Checks that `from_value` accepts every `Node` that can be read directly. The converse does not hold, because
/// `from_value` also accepts the encodings of the other formats.
fn derived_type_agrees(format: Format, input: &[u8], read: &Result<Value>) {
    match format.read::<Node>(input) {
        Ok(node) => {
            let value = read.as_ref().expect("a document that a derived type accepts is valid");
            assert_eq!(from_value::<Node>(value.clone()).expect("`from_value` accepts what reading does"), node);
        }
        Err(error) => assert_well_reported(&error, input),
    }
}

/// Checks that canonical mode accepts `input` if and only if it equals `written`, the writer's text for the same value.
fn canonical_mode_accepts_only(written: Option<&[u8]>, format: Format, input: &[u8], read: &Result<Value>) {
    let Some(canonical) = format.read_canonical::<Value>(input) else { return };
    assert_eq!(
        canonical.is_ok(),
        written == Some(input),
        "{canonical:?}, though the writer produces {:?}",
        written.map(show)
    );
    match &canonical {
        Ok(_) => assert_same_outcome(&canonical, read),
        Err(error) => assert_well_reported(error, input),
    }
    if let Some(skipped) = format.read_canonical::<IgnoredAny>(input) {
        assert_same_verdict(&skipped, &canonical);
    }
    if let Some(Ok(node)) = format.read_canonical::<Node>(input) {
        assert!(canonical.is_ok(), "{node:?} was read from text that is not canonical: {canonical:?}");
    }
}
