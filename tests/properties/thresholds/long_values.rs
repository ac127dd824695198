//! Long values inside lists and objects whose text the serializer has to edit, for example to sort their members.
//!
//! An edit copies a piece of text shorter than 1 KiB. It may detach a longer piece and leave a placeholder, or slide a
//! piece of 16 KiB or more into place. The values here have lengths around those two thresholds.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use richjson_core::ErrorKind;

use super::assert_exact;
use crate::codec::Format;
use crate::model::{Data, Key, ReadBack};
use crate::reference::{self, assert_agrees, assert_agrees_with_envelopes};
use crate::seeded;

/// Wraps a value and some padding in a container that the serializer has to sort, retag or rewrite as an object.
type Layer = fn(Data, Data) -> Data;

const LAYERS: [Layer; 10] = [
    |inner, padding| Data::record([("z", inner), ("a", padding)]),
    |inner, padding| Data::record([("a", Data::Bool(true)), ("z", padding), ("m", inner), ("n", Data::None)]),
    |inner, padding| Data::Map(vec![(Key::Char('\n'), inner), (Key::Char('\0'), padding)]),
    |inner, padding| Data::Map(vec![(Key::String("k".repeat(40)), inner), (Key::String("k".repeat(39)), padding)]),
    |inner, padding| Data::Tuple(vec![inner, padding]),
    |inner, padding| Data::TupleVariant("T", vec![padding, Data::UnitVariant("U"), inner]),
    |inner, _| Data::Seq(vec![inner]),
    |inner, _| Data::Set(vec![inner]),
    |inner, _| Data::Seq(vec![Data::UnitVariant("U"), Data::NewtypeVariant("N", inner.into()), Data::UnitVariant("U")]),
    |inner, padding| Data::Set(vec![Data::Tuple(vec![padding]), Data::Tuple(vec![Data::Signed(1), inner])]),
];

fn padding(len: usize) -> Data {
    Data::String((b'a'..=b'z').map(char::from).cycle().take(len).collect())
}

fn nested(levels: usize, innermost: Data) -> Data {
    (0..levels).fold(innermost, |inner, _| LAYERS[0](inner, padding(0)))
}

/// Generates documents of up to 20 nested containers. Their strings are short, about 1 KiB long, or about 16 KiB long.
pub fn deep_documents() -> impl Strategy<Value = Data> {
    let len = prop_oneof![30 => 0..70usize, 8 => 960..1040usize, 1 => 16_300..16_400usize];
    (len.clone(), vec((0..LAYERS.len(), len), 1..20)).prop_map(|(innermost, layers)| {
        let wrap = |inner, (layer, len): (usize, usize)| LAYERS[layer](inner, padding(len));
        layers.into_iter().fold(padding(innermost), wrap).into_document()
    })
}

#[test]
fn the_index_in_a_placeholder_is_never_mistaken_for_text() {
    // Each of the 300 long strings is detached and gets an index. Some indexes contain the byte of a quote or a
    // backslash, or the 0xff that starts a placeholder.
    let pieces = (0..300).map(|extra| nested(1, padding(1024 + extra)));
    assert_exact(&nested(10, Data::Set(pieces.collect())));
}

#[test]
fn a_long_piece_slides_past_short_and_long_neighbours_at_every_level() {
    for (layer, levels) in LAYERS.into_iter().flat_map(|layer| [(layer, 1), (layer, 10)]) {
        for (long, beside) in [(16_380, 0), (20_000, 1100)] {
            let data = (0..levels).fold(padding(long), |inner, _| layer(inner, padding(beside))).into_document();
            assert_exact(&data);
            assert_agrees_with_envelopes(&data);
        }
    }
}

#[test]
fn a_very_long_value_is_written_under_200_unsorted_levels() {
    let data = nested(200, padding(1 << 20));
    for format in [Format::Dag, Format::MemoDb] {
        assert!(assert_agrees(format, &data));
    }
}

#[test]
fn a_unit_variant_with_a_long_name_is_rewritten_as_an_object() {
    for len in [1020, 1024, 20_000] {
        let name = "\"n".repeat(len / 2).leak();
        let mixed =
            vec![Data::UnitVariant(name), Data::NewtypeVariant("N", padding(1).into()), Data::UnitVariant(name)];
        assert!(assert_agrees(Format::Tjson, &Data::Seq(mixed).into_document()));
    }
}

#[test]
fn tjson_tags_of_more_than_15_levels_are_merged_correctly() {
    let wrap =
        |inner, level: usize| if level.is_multiple_of(3) { Data::Set(vec![inner]) } else { Data::Seq(vec![inner]) };
    for levels in [14, 15, 16, 29, 30, 31, 100] {
        let deep = |innermost, from| (from..levels).fold(innermost, wrap);
        let others = [
            deep(Data::Unsigned(2), 0),
            deep(Data::Seq(vec![]), 2),
            deep(Data::Seq(vec![]), 1),
            deep(Data::Bool(true), 0),
        ];
        for other in others {
            for row in [Data::Seq, Data::Tuple] {
                let data = row(vec![deep(Data::Signed(1), 0), other.clone()]).into_document();
                assert_agrees(Format::Tjson, &data);
                assert_agrees_with_envelopes(&data);
            }
        }
    }
}

#[test]
fn equal_set_members_are_found_even_if_their_text_is_detached() {
    let member = nested(3, padding(2000));
    let error = serde_tjson::to_vec(&nested(10, Data::Set(vec![member.clone(), member]))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DuplicateMember);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn deep_and_long_documents_are_exact(data in deep_documents()) {
        assert_agrees_with_envelopes(&data);
        for format in Format::CURRENT {
            let text = reference::write(format, &data).unwrap();
            // The limit must count the full length of text that was detached, and not the length of its placeholder.
            let codec = format.codec().max_bytes(text.len());
            prop_assert_eq!(&codec.write(&data)?, &text);
            prop_assert_eq!(codec.max_bytes(text.len() - 1).write(&data).unwrap_err().kind(), ErrorKind::SizeLimit);
            codec.read_seed(text.as_bytes(), ReadBack(&data))?;
        }
    }

    #[test]
    fn a_reserved_dag_json_map_is_rejected_even_if_its_text_is_detached(
        levels in 6..12usize,
        len in 990..1040usize,
        inner_key in select(&["bytes", "byte", "/"][..]),
        is_nested: bool,
    ) {
        let inner = if is_nested { Data::record([("z", padding(0)), (inner_key, padding(len))]) } else { padding(len) };
        let is_written = assert_agrees(Format::Dag, &nested(levels, Data::record([("z", padding(0)), ("/", inner)])));
        prop_assert_eq!(is_written, is_nested && inner_key == "byte");
    }
}
