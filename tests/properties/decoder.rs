//! Properties of `Decoder`: however the input is divided into chunks, the outcome is that of `stream` on all of it.

use proptest::prelude::*;
use proptest::sample::select;
use richjson_core::{Result, Value};

use crate::codec::Codec;
use crate::model::generate::samples;
use crate::readers_and_writers::outcome;
use crate::seeded;
use crate::truncation::{damage, damaged};

/// Feeds `chunks` to a decoder, and returns all its documents and errors. It calls `skip_line` after each error.
fn decode<'a>(codec: Codec, chunks: impl Iterator<Item = &'a [u8]>) -> Vec<Result<Value>> {
    let mut items = Vec::new();
    // The three formats' decoders are distinct types with the same methods.
    macro_rules! run {
        ($options:expr) => {{
            let mut decoder = $options.decoder();
            for chunk in chunks.map(Some).chain([None]) {
                match chunk {
                    Some(chunk) => decoder.feed(chunk),
                    None => decoder.finish(),
                }
                while let Some(item) = decoder.next_document().transpose() {
                    items.push(item);
                    decoder.skip_line();
                }
            }
        }};
    }
    match codec {
        Codec::Dag(options) => run!(options),
        Codec::MemoDb(options) => run!(options),
        Codec::Tjson(options) => run!(options),
    }
    items
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_decoder_agrees_with_stream_for_chunks_of_any_length(
        (format, samples) in samples(1..6),
        separator in select(&["\n", "\r\n", " ", "\n\n\t", ""][..]),
        mark in select(&["", "\u{feff}"][..]),
        changes in prop::option::weighted(0.8, damage()),
        max_bytes in prop_oneof![Just(usize::MAX), 0..400usize],
        max_depth in prop_oneof![Just(256), 0..4usize],
        is_canonical: bool,
        has_envelopes: bool,
        chunk_len in 2..100usize,
    ) {
        let mut codec = format.codec().max_bytes(max_bytes).max_depth(max_depth);
        if is_canonical {
            codec = codec.canonical().unwrap_or(codec);
        }
        if has_envelopes {
            codec = codec.with_envelopes();
        }
        let text: String = samples.iter().flat_map(|sample| [&sample.text, separator]).collect();
        let input = damaged(&format!("{mark}{text}"), &changes.unwrap_or_default());

        // The outcome does not depend on the chunks, even after errors.
        let describe = |items: Vec<Result<Value>>| items.into_iter().map(outcome).collect::<Vec<_>>();
        let whole = decode(codec, input.chunks(usize::MAX));
        let len_to_first_error = whole.iter().position(Result::is_err).map_or(whole.len(), |index| index + 1);
        let whole = describe(whole);
        for len in [1, chunk_len] {
            prop_assert_eq!(&describe(decode(codec, input.chunks(len))), &whole);
        }

        // `stream` ends at the first error.
        let streamed = describe(codec.stream(&mut &*input).collect());
        prop_assert_eq!(streamed, &whole[..len_to_first_error]);
    }
}
