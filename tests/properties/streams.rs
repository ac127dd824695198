//! Properties of `stream` and `into_iter`: they yield each document as soon as it has arrived, and report errors at
//! their position in the whole input.

use std::io::Read;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use richjson_core::{ErrorKind, Value};

use crate::codec::Format;
use crate::model::Data;
use crate::model::generate::{Choices, Sample, samples};
use crate::model::io::{BROKEN, Broken, Chunked, piece_sizes};
use crate::random_encoding::encode_randomly;
use crate::readers_and_writers::{io_cause, outcome};
use crate::seeded;
use crate::truncation::{damage, damaged};

fn separator() -> impl Strategy<Value = &'static str> {
    select(&["\n", "\r\n", " ", "\n\n\t", ""][..])
}

/// Returns whether the document `text` is complete with nothing after it. A bare number or word is not.
fn ends_by_itself(text: &str) -> bool {
    text.ends_with([']', '}', '"'])
}

/// Joins the samples' texts with `separator` after each. A bare number or word is always followed by whitespace.
fn joined(samples: &[Sample], separator: &str) -> String {
    let after = |text| if separator.is_empty() && !ends_by_itself(text) { "\n" } else { separator };
    samples.iter().flat_map(|Sample { text, .. }| [text, after(text)]).collect()
}

fn read_one_by_one(format: Format, samples: &[Sample]) -> Vec<String> {
    samples.iter().map(|sample| outcome(format.codec().read(&sample.text))).collect()
}

#[test]
fn documents_may_straddle_the_blocks_that_are_read() {
    for format in Format::CURRENT {
        let write = |text: String| format.codec().write(&Data::String(text).into_document()).unwrap();
        let awkward = write("\\\"é}\n".into());
        let empty_len = write(String::new()).len();
        for boundary in [4096, 8192, 12_288, 65_536] {
            for len in boundary - awkward.len() - 2..boundary + 2 {
                let texts = [write("x".repeat(len - empty_len)), awkward.clone(), awkward.clone()];
                let input = texts.join("\n");
                let read: Result<Vec<Value>, _> = format.codec().stream(&mut input.as_bytes()).collect();
                assert_eq!(read.unwrap(), texts.map(|text| format.codec().read::<Value>(&text).unwrap()));
            }
        }
    }
}

#[test]
fn an_error_far_into_a_stream_has_its_line() {
    for format in Format::CURRENT {
        let input = (format.map([("a", "b", "true")]) + "\r\n").repeat(5000) + &format.map([("a", "b", "\n  trve")]);
        let results: Vec<_> = format.codec().stream::<Value>(&mut input.as_bytes()).collect();
        let error = results[5000].as_ref().unwrap_err();
        assert_eq!((results.len(), error.path()), (5001, "a"));
        assert_eq!((error.line(), error.column(), error.offset()), (Some(5002), Some(3), input.find("trve")));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_stream_yields_its_documents(
        (format, mut samples) in samples(0..5),
        choices in prop::option::of(Choices::any()),
        separator in separator(),
        mark in select(&["", "\u{feff}"][..]),
        sizes in piece_sizes(),
    ) {
        let expected = read_one_by_one(format, &samples);
        if let Some(choices) = choices {
            samples.iter_mut().for_each(|sample| sample.text = encode_randomly(format, &sample.data, choices.clone()));
        }
        // `max_bytes` applies to each document, so the length of the longest is enough for the whole stream.
        let longest = samples.iter().map(|sample| sample.text.len()).max().unwrap_or(8);
        let input = format!("{mark}{}", joined(&samples, separator));
        let mut reader = Chunked::new(input.as_bytes(), &sizes);
        let yielded: Vec<_> = format.codec().max_bytes(longest).stream(&mut reader).map(outcome).collect();
        prop_assert_eq!(yielded, expected);
    }

    #[test]
    fn a_document_is_yielded_without_another_read(
        (format, samples) in samples(1..4),
        separator in separator(),
        sizes in piece_sizes(),
    ) {
        // The reader fails where a socket would block, so one read too many turns the last document into an error.
        let input = joined(&samples, separator);
        let arrived = if ends_by_itself(input.trim_end()) { input.trim_end() } else { &input };
        let mut reader = Chunked::new(arrived.as_bytes().chain(Broken::default()), &sizes);
        let mut stream = format.codec().stream(&mut reader);
        let yielded: Vec<_> = stream.by_ref().take(samples.len()).map(outcome).collect();
        prop_assert_eq!(yielded, read_one_by_one(format, &samples));
        prop_assert_eq!(io_cause(&stream.next().unwrap().unwrap_err()), Some(BROKEN));
        prop_assert!(stream.next().is_none());
    }

    #[test]
    fn a_stream_that_is_truncated_within_a_document_ends_in_an_error((format, samples) in samples(1..4), cut: Index) {
        let (Sample { text: last, .. }, whole) = samples.split_last().unwrap();
        prop_assume!(ends_by_itself(last));
        let input = [joined(whole, "\n").as_bytes(), &last.as_bytes()[..=cut.index(last.len() - 1)]].concat();
        let mut results: Vec<_> = format.codec().stream(&mut &*input).collect();
        let error = results.pop().unwrap().unwrap_err();
        prop_assert_eq!((error.kind(), error.line()), (ErrorKind::Eof, Some(samples.len())));
        prop_assert_eq!(results.into_iter().map(outcome).collect::<Vec<_>>(), read_one_by_one(format, whole));
    }

    #[test]
    fn an_error_has_its_position_in_the_whole_stream(
        (format, samples) in samples(2..5),
        separator in separator(),
        changes in damage(),
        sizes in piece_sizes(),
    ) {
        let (Sample { text: last, .. }, good) = samples.split_last().unwrap();
        let before = joined(good, separator);
        let bad = damaged(last, &changes);
        let alone = format.codec().stream::<Value>(&mut &*bad).find_map(Result::err);
        let input = [before.as_bytes(), &bad].concat();
        let mut reader = Chunked::new(&*input, &sizes);
        let mut stream = format.codec().stream::<Value>(&mut reader);
        let in_stream = stream.find_map(Result::err);
        prop_assert!(stream.next().is_none());
        prop_assert_eq!(in_stream.is_some(), alone.is_some());

        if let (Some(error), Some(alone)) = (in_stream, alone) {
            let offset = before.len() + alone.offset().unwrap();
            prop_assert_eq!((error.kind(), error.path(), error.offset()), (alone.kind(), alone.path(), Some(offset)));
            let so_far = String::from_utf8_lossy(&input[..offset]);
            let lines: Vec<_> = so_far.split('\n').collect();
            prop_assert_eq!(error.line(), Some(lines.len()));
            prop_assert_eq!(error.column(), lines.last().map(|line| line.chars().count() + 1));
        }
    }

    #[test]
    fn a_slice_yields_the_same_documents_as_a_stream(
        (format, samples) in samples(1..6),
        separator in separator(),
        changes in prop::option::of(damage()),
        max_bytes in prop_oneof![Just(usize::MAX), 8..400usize],
    ) {
        let codec = format.codec().max_bytes(max_bytes);
        let input = damaged(&joined(&samples, separator), &changes.unwrap_or_default());
        let streamed: Vec<_> = codec.stream::<Value>(&mut &*input).collect();
        let in_memory = codec.read_each::<Value>(&input);
        prop_assert_eq!(in_memory.len(), streamed.len());
        for ((read, _), streamed) in in_memory.into_iter().zip(streamed) {
            // `into_iter` reports every truncated document as `Eof`, while `stream` may report a different error.
            if !(streamed.is_err() && read.as_ref().is_err_and(|error| error.kind() == ErrorKind::Eof)) {
                prop_assert_eq!(outcome(read), outcome(streamed));
            }
        }
    }

    #[test]
    fn eof_and_byte_offset_find_the_complete_documents_in_a_growing_buffer(
        (format, samples) in samples(1..4),
        piece_len in 1..40usize,
    ) {
        prop_assume!(samples.iter().all(|sample| ends_by_itself(&sample.text) && sample.text.len() < 400));
        let codec = format.codec().canonical().unwrap_or(format.codec());
        let mut pending = Vec::new();
        let mut messages = Vec::new();
        for piece in joined(&samples, "").as_bytes().chunks(piece_len) {
            pending.extend_from_slice(piece);
            let mut used = 0;
            for (message, offset) in codec.read_each(&pending) {
                used = offset;
                if !message.as_ref().is_err_and(|error| error.kind() == ErrorKind::Eof) {
                    messages.push(outcome(message));
                }
            }
            pending.drain(..used);
        }
        prop_assert_eq!((messages, pending), (read_one_by_one(format, &samples), Vec::new()));
    }
}
