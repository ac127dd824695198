//! Properties of `stream_list`: it yields the same elements and the same error as `from_slice`, however the input is
//! divided into pieces.

use std::io::Read;

use proptest::prelude::*;
use proptest::sample::Index;
use richjson_core::{ErrorKind, Result, Value, value};

use crate::codec::Codec;
use crate::model::generate::{Choices, Sample, sample, samples};
use crate::model::io::{BROKEN, Broken, Chunked, piece_sizes};
use crate::random_encoding::encode_randomly;
use crate::readers_and_writers::{io_cause, outcome};
use crate::seeded;
use crate::truncation::{damage, damaged};

/// Returns a JSON Pointer to `value` itself and to each value inside it.
fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Map(members) => {
            members.iter().map(|(key, member)| (key.replace('~', "~0").replace('/', "~1"), member)).collect()
        }
        Value::List(elements) | Value::Set(elements) => (0..).map(|index| index.to_string()).zip(elements).collect(),
        _ => Vec::new(),
    };
    let below = children
        .into_iter()
        .flat_map(|(step, child)| pointers(child).into_iter().map(move |rest| format!("/{step}{rest}")));
    std::iter::once(String::new()).chain(below).collect()
}

fn elements<'a>(value: &'a Value, pointer: &str) -> Option<&'a Vec<Value>> {
    value.pointer(pointer).and_then(|list| list.as_array().or(list.as_set()))
}

fn stream(codec: Codec, input: &[u8], pointer: &str, sizes: &[usize]) -> Vec<Result<Value>> {
    codec.stream_list(&mut Chunked::new(input, sizes), pointer).collect()
}

/// Checks that streaming the list at `pointer` has the same outcome as reading all of `input` and looking the list up.
#[track_caller]
fn assert_agrees(codec: Codec, input: &[u8], pointer: &str, sizes: &[usize]) {
    let mut streamed = stream(codec, input, pointer, sizes);
    let text = input.escape_ascii();
    match codec.read::<Value>(input) {
        Ok(whole) => match elements(&whole, pointer) {
            Some(elements) => {
                let expected = elements.iter().cloned().map(Ok).map(outcome);
                assert_eq!(
                    Vec::from_iter(streamed.into_iter().map(outcome)),
                    Vec::from_iter(expected),
                    "{pointer} in {text}"
                );
            }
            None => assert!(
                matches!(&streamed[..], [Err(error)] if error.kind() == ErrorKind::Mismatch),
                "{pointer} in {text}: {streamed:?}"
            ),
        },
        Err(whole) => {
            let error = streamed.pop().unwrap().unwrap_err();
            assert!(streamed.iter().all(Result::is_ok));
            // The stream may find that the pointer leads to no list before it reaches the invalid text.
            if error.kind() != ErrorKind::Mismatch {
                let details = |error: &richjson_core::Error| {
                    (error.kind(), error.path().to_owned(), error.offset(), error.line(), error.column())
                };
                assert_eq!(details(&error), details(&whole), "{pointer} in {text}: {error}, and whole: {whole}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_pointer_leads_to_what_is_there(
        (format, Sample { data, text }) in sample(),
        choices in Choices::any(),
        sizes in piece_sizes(),
    ) {
        let codec = format.codec();
        let reencoded = encode_randomly(format, &data, choices);
        for pointer in pointers(&codec.read(&text)?).iter().take(12) {
            assert_agrees(codec, reencoded.as_bytes(), pointer, &sizes);
            assert_agrees(codec, reencoded.as_bytes(), &format!("{pointer}/1"), &[4096]);
            assert_agrees(codec.canonical().unwrap_or(codec), text.as_bytes(), pointer, &[4096]);
        }
    }

    #[test]
    fn a_damaged_document_ends_in_the_error_of_reading_it_whole(
        (format, samples) in samples(1..5),
        changes in damage(),
        is_pretty: bool,
        choice: Index,
        sizes in piece_sizes(),
    ) {
        let codec = format.codec().with_envelopes();
        let values: Vec<Value> = samples.iter().map(|sample| format.codec().read(&sample.text).unwrap()).collect();
        let document = value!({"$": [null, values[0]], "rows": [1, values, "é"], "z": "after"});
        let text = if is_pretty { codec.write_pretty(&document) } else { codec.write(&document) }?;
        let lists: Vec<_> = pointers(&document).into_iter().filter(|at| elements(&document, at).is_some()).collect();
        for pointer in ["/rows", "/rows/1", choice.get(&lists).as_str()] {
            assert_agrees(codec, text.as_bytes(), pointer, &sizes);
            for codec in [Some(codec), codec.canonical()].into_iter().flatten() {
                assert_agrees(codec, &damaged(&text, &changes), pointer, &sizes);
                assert_agrees(codec, &damaged(&text, &changes), pointer, &[4096]);
                assert_agrees(codec, &text.as_bytes()[..choice.index(text.len())], pointer, &sizes);
            }
        }
    }

    #[test]
    fn a_document_that_is_too_deep_ends_in_the_error_of_reading_it_whole(
        (format, Sample { text, .. }) in sample(),
        max_depth in 0..4usize,
        sizes in piece_sizes(),
    ) {
        let codec = format.codec();
        for pointer in pointers(&codec.read(&text)?).iter().take(12) {
            assert_agrees(codec.max_depth(max_depth), text.as_bytes(), pointer, &sizes);
        }
    }

    #[test]
    fn an_element_is_yielded_without_another_read((format, samples) in samples(1..4), sizes in piece_sizes()) {
        let codec = format.codec();
        let rows: Vec<_> = samples.iter().map(|sample| value!({"v": codec.read::<Value>(&sample.text).unwrap()})).collect();
        let text = codec.write(&value!({"before": [1], "rows": rows}))?;
        // The input stops after the last element, where the reader fails as a stand-in for a socket that blocks.
        let end = text.rfind("}]").filter(|_| format != crate::codec::Format::MemoDb);
        let end = end.or(text.find(r#"],"before":[1]}}"#).map(|at| at - 1)).unwrap();
        let mut reader = Chunked::new(text.as_bytes()[..=end].chain(Broken::default()), &sizes);
        let mut streamed: Vec<_> = codec.stream_list::<Value>(&mut reader, "/rows").collect();
        prop_assert_eq!(io_cause(&streamed.pop().unwrap().unwrap_err()), Some(BROKEN));
        prop_assert_eq!(streamed.into_iter().filter(Result::is_ok).count(), rows.len());
    }
}
