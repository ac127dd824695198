//! The libraries write the same bytes as the simple reference serializer in `reference/`, and reject the same data.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::generate::{self, Choices};
use crate::model::{Data, ReadBack};
use crate::reference::{self, assert_agrees, assert_agrees_with_envelopes};
use crate::seeded;

/// Checks the data generator. The other tests prove little unless it produces both valid and invalid data.
#[test]
fn most_generated_data_can_be_written_and_some_cannot() {
    let strategy = generate::document();
    let mut runner = TestRunner::deterministic();
    let documents: Vec<_> = (0..500).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect();
    for format in Format::ALL {
        let written = documents.iter().filter_map(|data| reference::write(format, data)).count();
        assert!((250..495).contains(&written), "{format:?} holds {written} of 500");
    }
}

/// Returns every list of values that contains `size` values in all. A container counts as one, plus its elements.
fn all_rows(size: usize) -> Vec<Vec<Data>> {
    if size == 0 {
        return vec![Vec::new()];
    }
    let mut rows = Vec::new();
    for first_size in 1..=size {
        let rests = all_rows(size - first_size);
        for first in all_shapes(first_size) {
            rows.extend(rests.iter().map(|rest| [std::slice::from_ref(&first), rest].concat()));
        }
    }
    rows
}

/// Returns every value that contains `size` values in all, built from the kinds of value that affect a TJSON tag.
fn all_shapes(size: usize) -> Vec<Data> {
    let wrap = |row: Vec<Data>| [Data::Seq(row.clone()), Data::Set(row.clone()), Data::Tuple(row)];
    let mut shapes: Vec<_> = all_rows(size - 1).into_iter().flat_map(wrap).collect();
    if size == 1 {
        shapes.extend([Data::Signed(-1), Data::Signed(1), Data::Unsigned(u64::MAX.into())]);
        shapes.extend([Data::UnitVariant("A"), Data::NewtypeVariant("A", Data::UnitStruct.into())]);
    }
    shapes
}

fn check_tjson_shapes(size: usize) {
    for data in all_shapes(size).into_iter().map(Data::into_document) {
        assert_agrees_with_envelopes(&data);
        if assert_agrees(Format::Tjson, &data) {
            let text = serde_tjson::to_string(&data).unwrap();
            Format::Tjson.codec().read_seed(text.as_bytes(), ReadBack(&data)).expect(&text);
        }
    }
}

#[test]
fn every_small_shape_gets_its_tjson_tag_and_form() {
    (1..=5).for_each(check_tjson_shapes);
}

#[test]
#[ignore = "slow in a debug build"]
fn every_larger_shape_gets_its_tjson_tag_and_form() {
    check_tjson_shapes(6);
}

/// Shuffles the entries of every map and, if `structs_too`, the fields of every struct.
fn shuffle(data: &mut Data, structs_too: bool, choices: &mut Choices) {
    let children: Vec<&mut Data> = match data {
        Data::Some(inner) | Data::Newtype(inner) | Data::NewtypeVariant(_, inner) => vec![inner],
        Data::Seq(all) | Data::Set(all) | Data::Tuple(all) | Data::TupleVariant(_, all) => all.iter_mut().collect(),
        Data::Map(entries) | Data::Flattened(entries) => {
            choices.shuffle(entries);
            entries.iter_mut().map(|(_, value)| value).collect()
        }
        Data::Struct(fields) | Data::StructVariant(_, fields) => {
            if structs_too {
                choices.shuffle(fields);
            }
            fields.iter_mut().filter_map(|(_, value)| value.as_mut()).collect()
        }
        _ => Vec::new(),
    };
    children.into_iter().for_each(|child| shuffle(child, structs_too, choices));
}

/// Returns how deeply lists and maps are nested in `value`.
fn depth(value: &Value) -> usize {
    match value {
        Value::List(elements) | Value::Set(elements) => 1 + elements.iter().map(depth).max().unwrap_or(0),
        Value::Map(members) => 1 + members.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_data_is_written_as_the_reference_writes_it(data in generate::document()) {
        for format in Format::ALL {
            assert_agrees(format, &data);
        }
        assert_agrees_with_envelopes(&data);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn floats_are_laid_out_as_in_ecmascript(floats in prop::collection::vec(generate::finite_float(), 16)) {
        let data = Data::Seq(floats.into_iter().map(Data::F64).collect()).into_document();
        prop_assert!(Format::ALL.into_iter().all(|format| assert_agrees(format, &data)));
    }

    #[test]
    fn insertion_order_makes_no_difference((format, sample) in generate::sample(), mut choices in Choices::any()) {
        let mut data = sample.data;
        // TJSON keeps the declared order of a struct.
        shuffle(&mut data, format != Format::Tjson, &mut choices);
        prop_assert_eq!(format.codec().write(&data)?, sample.text);
    }

    #[test]
    fn to_writer_writes_nothing_for_rejected_data(format in generate::format(), data in generate::document()) {
        let mut file = Vec::new();
        let result = format.codec().write_to(&mut file, &data);
        let expected = reference::write(format, &data);
        prop_assert_eq!(result.is_ok(), expected.is_some());
        prop_assert_eq!(file, expected.unwrap_or_default().into_bytes());
    }

    #[test]
    fn the_limits_are_exact_in_both_directions((format, sample) in generate::sample()) {
        let generate::Sample { data, text } = sample;
        let codec = format.codec();
        let levels = depth(&codec.read(&text)?);
        let exact = codec.max_depth(levels).max_bytes(text.len());
        prop_assert_eq!(&exact.write(&data)?, &text);
        exact.read_seed(text.as_bytes(), ReadBack(&data))?;
        exact.read_from::<IgnoredAny>(&mut text.as_bytes())?;

        let too_shallow = levels.checked_sub(1).map(|fewer| (codec.max_depth(fewer), ErrorKind::DepthLimit));
        for (tight, kind) in too_shallow.into_iter().chain([(codec.max_bytes(text.len() - 1), ErrorKind::SizeLimit)]) {
            prop_assert_eq!(tight.write(&data).unwrap_err().kind(), kind);
            prop_assert_eq!(tight.read_seed(text.as_bytes(), ReadBack(&data)).unwrap_err().kind(), kind);
            prop_assert_eq!(tight.read_from::<IgnoredAny>(&mut text.as_bytes()).unwrap_err().kind(), kind);
        }
    }
}
