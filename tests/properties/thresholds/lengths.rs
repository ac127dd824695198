//! Strings, digits and binary data are processed in blocks of 8 to 64 bytes. These tests try every length around those
//! sizes, so that the data ends at every position in a block.

use super::assert_exact;
use crate::model::{Base, Data, Key};

#[test]
fn a_special_character_is_found_at_every_index_of_every_length() {
    for special in ['"', '\\', '\u{1f}', 'é'] {
        for len in 0..50 {
            let texts = (0..=len).map(|index| format!("{}{special}{}", "!".repeat(index), "#".repeat(len - index)));
            assert_exact(&Data::Map(texts.map(|text| (Key::String(text.clone()), Data::String(text))).collect()));
        }
    }
}

#[test]
fn binary_data_of_every_length_is_exact() {
    for base in [Base::Sixteen, Base::ThirtyTwo, Base::SixtyFour] {
        let bytes = |len: usize| Data::Bytes(base, (0..len).map(|index| (index * 167 + len) as u8).collect());
        assert_exact(&Data::Seq((0..200).chain(1022..1027).map(bytes).collect()).into_document());
    }
}

#[test]
fn integers_of_every_length_are_exact() {
    let around = |power: u32| [10i128.pow(power) - 1, 10i128.pow(power), 1_234_567_890_123_456_789 % 10i128.pow(power)];
    for magnitude in (0..19).flat_map(around).chain([i64::MAX.into()]) {
        for integer in [magnitude, -magnitude - 1, magnitude * 2 + 1] {
            // Write the integer twice, to test it both in the middle of the input and at its very end.
            let padding = Data::String("x".repeat(8));
            assert_exact(&Data::record([("a", Data::Signed(integer)), ("b", padding), ("c", Data::Signed(integer))]));
        }
    }
}

#[test]
fn displayed_text_is_exact_when_a_character_crosses_a_block_boundary() {
    let texts = (120..132).map(|len| Data::Displayed("x".repeat(len) + "😀\n"));
    assert_exact(&Data::Seq(texts.collect()).into_document());
}
