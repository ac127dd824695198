//! A truncated or damaged document is accepted or rejected in the same way, whatever type it is read into.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::ReadBack;
use crate::model::generate::{Choices, Sample, sample};
use crate::random_encoding::encode_randomly;
use crate::seeded;

/// Generates up to three changes to a text. Each is a position and the byte to put there, or `None` to delete a byte.
pub fn damage() -> impl Strategy<Value = Vec<(Index, Option<u8>)>> {
    let byte = prop::option::weighted(0.8, select(&b"\"\\,:[]{}<>01-.e= /\nAsuO\0\xc3\xff"[..]));
    prop::collection::vec((any::<Index>(), byte), 1..4)
}

/// Returns the bytes of `text` with `changes` applied.
pub fn damaged(text: &str, changes: &[(Index, Option<u8>)]) -> Vec<u8> {
    let mut bytes: Vec<_> = text.bytes().map(Some).collect();
    for (place, byte) in changes {
        *place.get_mut(&mut bytes) = *byte;
    }
    bytes.into_iter().flatten().collect()
}

fn short_sample() -> impl Strategy<Value = (Format, Sample)> {
    sample().prop_filter("every cut is read, so the cost is quadratic", |(_, sample)| sample.text.len() < 250)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_truncation_is_eof_or_a_shorter_number(
        (format, Sample { data, text }) in short_sample(),
        choices in Choices::any(),
    ) {
        let codec = format.codec();
        let reencoded = encode_randomly(format, &data, choices);
        let readings = [(codec, &*text), (codec, reencoded.trim_end())];
        for (codec, text) in readings.into_iter().chain(codec.canonical().map(|canonical| (canonical, &*text))) {
            let is_number = text.trim_start().starts_with(|c: char| c == '-' || c.is_ascii_digit());
            for cut in (0..text.len()).map(|len| &text.as_bytes()[..len]) {
                let skipped = codec.read::<IgnoredAny>(cut).err().map(|error| (error.kind(), error.offset()));
                let read = codec.read::<Value>(cut).err().map(|error| (error.kind(), error.offset()));
                prop_assert_eq!(read, skipped);
                if !is_number {
                    // A truncated float can be a valid float that is not canonical, such as `1e+2` from `1e+21`.
                    let kind = read.map(|(kind, _)| kind);
                    let ends_in_digit = cut.last().is_some_and(u8::is_ascii_digit);
                    let is_other_float = ends_in_digit && kind == Some(ErrorKind::NotCanonical);
                    prop_assert!(kind == Some(ErrorKind::Eof) || is_other_float, "{:?} for {}", kind, cut.escape_ascii());
                    prop_assert!(codec.read_seed(cut, ReadBack(&data)).is_err());
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_document_has_the_same_outcome_for_every_type((format, Sample { data, text }) in sample(), changes in damage()) {
        let codec = format.codec();
        let input = damaged(&text, &changes);
        let value = codec.read::<Value>(&input);
        let skipped = codec.read::<IgnoredAny>(&input);
        prop_assert_eq!(value.as_ref().err().map(ToString::to_string), skipped.err().map(|error| error.to_string()));

        let is_json = serde_json::from_slice::<IgnoredAny>(&input).is_ok();
        let is_typed = codec.read_seed(&input, ReadBack(&data)).is_ok();
        prop_assert!(value.is_err() || is_json);
        prop_assert!(value.is_ok() || !is_typed);

        if let Some(canonical) = codec.canonical() {
            let again = value.and_then(|value| codec.write(&value));
            let is_reproduced = again.is_ok_and(|again| again.as_bytes() == input);
            prop_assert_eq!(canonical.read::<IgnoredAny>(&input).is_ok(), is_reproduced);
        }
    }
}
