//! A document that is cut short or damaged gets one verdict, whatever it is read into.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::ReadBack;
use crate::model::generate::{Choices, Sample, sample};
use crate::seeded;
use crate::spelling::respell;

/// Up to three changes to a text, each a place and the byte to put there, or `None` to take one out.
pub fn damage() -> impl Strategy<Value = Vec<(Index, Option<u8>)>> {
    let byte = prop::option::weighted(0.8, select(&b"\"\\,:[]{}<>01-.e= /\nAsuO\0\xc3\xff"[..]));
    prop::collection::vec((any::<Index>(), byte), 1..4)
}

/// The bytes of `text` with `changes` made.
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
    fn every_truncation_is_an_early_end_or_a_shorter_number(
        (format, Sample { data, text }) in short_sample(),
        choices in Choices::any(),
    ) {
        let codec = format.codec();
        let respelt = respell(format, &data, choices);
        let readings = [(codec, &*text), (codec, respelt.trim_end())];
        for (codec, text) in readings.into_iter().chain(codec.canonical().map(|canonical| (canonical, &*text))) {
            let is_number = text.trim_start().starts_with(|c: char| c == '-' || c.is_ascii_digit());
            for cut in (0..text.len()).map(|len| &text.as_bytes()[..len]) {
                let skipped = codec.read::<IgnoredAny>(cut).err().map(|error| (error.kind(), error.offset()));
                let read = codec.read::<Value>(cut).err().map(|error| (error.kind(), error.offset()));
                prop_assert_eq!(read, skipped);
                if !is_number {
                    // What is left of a float, as `1e+2` of `1e+21`, may be a whole one in another spelling.
                    let kind = read.map(|(kind, _)| kind);
                    let ends_in_digit = cut.last().is_some_and(u8::is_ascii_digit);
                    let is_respelt = ends_in_digit && kind == Some(ErrorKind::NotCanonical);
                    prop_assert!(kind == Some(ErrorKind::Eof) || is_respelt, "{:?} for {}", kind, cut.escape_ascii());
                    prop_assert!(codec.read_seed(cut, ReadBack(&data)).is_err());
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn damage_gets_one_verdict((format, Sample { data, text }) in sample(), changes in damage()) {
        let (codec, input) = (format.codec(), damaged(&text, &changes));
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
