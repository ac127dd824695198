//! Bytes in: every way to read them agrees, and what was read can be written.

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

/// Checks all that must hold when `format` reads `input`, valid or not.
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
        survives_an_early_check(format, input, value);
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

/// Once a reader has given 64 KiB, the first 4 KiB are checked alone. Wherever that cuts a valid document, it passes.
fn survives_an_early_check(format: Format, input: &[u8], value: &Value) {
    const CHECKED_AT: usize = 64 * 1024;
    const CHECKED: usize = 4 * 1024;

    // So much text is slow to read, so only one input in sixteen gets it.
    let sum: usize = input.iter().copied().map(usize::from).sum();
    if sum.is_multiple_of(16) && !input.starts_with(BYTE_ORDER_MARK) {
        let cut = sum / 16 % input.len().min(CHECKED);
        let padded = [&vec![b' '; CHECKED - cut], input, &[b' '; CHECKED_AT]].concat();
        assert_reads_as(&format.read_from(&padded[..]), value);
    }
}

fn links_agree(format: Format, input: &[u8], read: &Result<Value>) {
    let Some(links) = format.links(input) else { return };
    assert_same_verdict(&links, read);
    if let (Ok(mut links), Ok(value)) = (links, read) {
        // A `Value` has sorted its maps, so the order of the text is lost.
        let mut expected: Vec<Link> = descendants(value).filter_map(|(value, _)| value.as_link().cloned()).collect();
        links.sort();
        expected.sort();
        assert_eq!(links, expected);
    }
}

/// Only one way: `from_value` also takes the forms of the other formats.
fn derived_type_agrees(format: Format, input: &[u8], read: &Result<Value>) {
    match format.read::<Node>(input) {
        Ok(node) => {
            let value = read.as_ref().expect("a document that a derived type accepts is valid");
            assert_eq!(from_value::<Node>(value.clone()).expect("`from_value` accepts what reading does"), node);
        }
        Err(error) => assert_well_reported(&error, input),
    }
}

fn canonical_mode_accepts_only(written: Option<&[u8]>, format: Format, input: &[u8], read: &Result<Value>) {
    let Some(canonical) = format.read_canonical::<Value>(input) else { return };
    assert_eq!(
        canonical.is_ok(),
        written == Some(input),
        "{canonical:?}, though the writer gives {:?}",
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
