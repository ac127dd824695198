//! Strings are scanned 16 bytes at a time, digits 8, base64 in wider blocks, and displayed text is held up to 128.

use super::assert_exact;
use crate::model::{Base, Data, Key};

#[test]
fn a_special_character_is_seen_at_every_place_of_every_length() {
    for special in ['"', '\\', '\u{1f}', 'é'] {
        for len in 0..50 {
            let texts = (0..=len).map(|place| format!("{}{special}{}", "!".repeat(place), "#".repeat(len - place)));
            assert_exact(&Data::Map(texts.map(|text| (Key::String(text.clone()), Data::String(text))).collect()));
        }
    }
}

#[test]
fn binary_data_of_every_length_is_exact() {
    for base in [Base::Sixteen, Base::ThirtyTwo, Base::SixtyFour] {
        let bytes = |len: usize| Data::Bytes(base, (0..len).map(|place| (place * 167 + len) as u8).collect());
        assert_exact(&Data::Seq((0..200).chain(1022..1027).map(bytes).collect()).into_document());
    }
}

#[test]
fn integers_of_every_length_are_exact() {
    let around = |power: u32| [10i128.pow(power) - 1, 10i128.pow(power), 1_234_567_890_123_456_789 % 10i128.pow(power)];
    for magnitude in (0..19).flat_map(around).chain([i64::MAX.into()]) {
        for integer in [magnitude, -magnitude - 1, magnitude * 2 + 1] {
            // Near the end of the input, digits are read one by one.
            let padding = Data::String("x".repeat(8));
            assert_exact(&Data::record([("a", Data::Signed(integer)), ("b", padding), ("c", Data::Signed(integer))]));
        }
    }
}

#[test]
fn displayed_text_may_outgrow_its_buffer_within_a_character() {
    let texts = (120..132).map(|len| Data::Displayed("x".repeat(len) + "😀\n"));
    assert_exact(&Data::Seq(texts.collect()).into_document());
}
