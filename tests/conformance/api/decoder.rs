//! Tests of `Decoder`, which reads documents from input that is fed in chunks.

use serde_dagjson::ErrorKind::{self, *};
use serde_dagjson::{Bytes, Decoder, Options, Value, value};

use crate::formats::{ALL, DAG, ENVELOPES, Format, MEMO, MULTIBASE, TJSON, with_options};

/// A document, or the kind and the line of an error.
type Item = Result<Value, (ErrorKind, usize)>;

/// Decodes `input` in chunks of `chunk_len` bytes, and calls `skip_line` after each error.
fn decode_in_chunks(format: Format, input: &[u8], chunk_len: usize) -> Vec<serde_dagjson::Result<Value>> {
    let mut items = Vec::new();
    with_options!(format, |options| {
        let mut decoder = options.decoder();
        for chunk in input.chunks(chunk_len).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => decoder.feed(chunk),
                None => decoder.finish(),
            }
            while let Some(item) = decoder.next_document().transpose() {
                items.push(item);
                decoder.skip_line();
            }
        }
    });
    items
}

/// Decodes `input`, and checks that the outcome is the same for several chunk lengths and starts as that of `stream`.
#[track_caller]
fn decode(format: Format, input: impl AsRef<[u8]>) -> Vec<Item> {
    let input = input.as_ref();
    let describe = |items: &[serde_dagjson::Result<Value>]| -> Vec<String> {
        items.iter().map(|item| format!("{item:?} {:?}", item.as_ref().err().map(|error| error.offset()))).collect()
    };

    let items = decode_in_chunks(format, input, usize::MAX);
    for chunk_len in [1, 2, 3, 7, 5000] {
        assert_eq!(describe(&decode_in_chunks(format, input, chunk_len)), describe(&items), "chunks of {chunk_len}");
    }

    let streamed: Vec<_> = with_options!(format, |options| options.stream(input).collect());
    let len_to_first_error = items.iter().position(Result::is_err).map_or(items.len(), |index| index + 1);
    assert_eq!(describe(&streamed), describe(&items[..len_to_first_error]));

    items.into_iter().map(|item| item.map_err(|error| (error.kind(), error.line().unwrap()))).collect()
}

#[test]
fn a_decoder_can_be_moved_to_another_thread_and_has_a_default() {
    fn assert_traits<T: Send + Sync + Default + std::fmt::Debug + 'static>() {}
    assert_traits::<serde_dagjson::Decoder>();
    assert_traits::<serde_memodbjson::Decoder>();
    assert_traits::<serde_tjson::Decoder>();
}

#[test]
fn a_number_is_complete_only_when_something_follows_it_or_the_input_ends() {
    let mut decoder = Decoder::new();
    decoder.feed(b"12");
    assert_eq!(decoder.next_document::<u32>().unwrap(), None);
    decoder.feed(b"34\n5");
    assert_eq!(decoder.next_document::<u32>().unwrap(), Some(1234));
    assert_eq!(decoder.next_document::<u32>().unwrap(), None);
    decoder.finish();
    assert_eq!(decoder.next_document::<u32>().unwrap(), Some(5));
    assert_eq!(decoder.next_document::<u32>().unwrap(), None);
}

#[test]
fn a_document_is_returned_as_soon_as_its_last_byte_is_fed() {
    let document = value!({"text": "é😀\\\"\n]}", "numbers": [-1.5e-7, 12.0], "bytes": Bytes::new(b"Hi")});
    for format in ALL {
        let text = format.write_pretty(&document).unwrap();
        with_options!(format, |options| {
            let mut decoder = options.decoder();
            for byte in "\u{feff}".bytes().chain(text.bytes()) {
                assert_eq!(decoder.next_document::<Value>().unwrap(), None);
                decoder.feed(&[byte]);
            }
            assert_eq!(decoder.next_document().unwrap(), Some(document.clone()));
        });
    }
}

#[test]
fn a_truncated_last_document_is_an_error() {
    for format in ALL {
        let line = format.write(&value!({"a": "b"})).unwrap();
        let input = format!("{line}\n{}", &line[..line.len() - 1]);
        assert_eq!(decode(format, input), [Ok(value!({"a": "b"})), Err((Eof, 2))]);
    }
}

#[test]
fn an_error_is_repeated_for_every_type_until_the_line_is_skipped() {
    #[derive(Debug, serde::Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Unit,
    }

    let mut decoder = Decoder::new();
    decoder.feed(b"\n [1]\n");
    let first = decoder.next_document::<Buffered>().unwrap_err();
    decoder.feed(b"[2]\n");
    decoder.finish();
    for _ in 0..2 {
        let again = decoder.next_document::<Value>().unwrap_err();
        assert_eq!(again.to_string(), first.to_string());
        assert_eq!((again.kind(), again.line(), again.offset()), (first.kind(), Some(2), Some(2)));
    }

    // The second call finds no error, and so drops nothing.
    decoder.skip_line();
    decoder.skip_line();
    assert_eq!(decoder.next_document().unwrap(), Some([2]));
}

#[test]
fn skip_line_continues_after_the_line_on_which_the_invalid_document_starts() {
    let list = |number: u8| Ok(value!([number]));
    assert_eq!(decode(DAG, "[1]\n[2,\n[3]\n"), [list(1), Err((Eof, 4)), list(3)]);
    assert_eq!(decode(DAG, "[1]\r\n[2,\r\n[3]\r\n[4]\r\n"), [list(1), Err((Syntax, 4)), list(3), list(4)]);
    assert_eq!(decode(DAG, "[1] [?] [2]\n[3] [4]"), [list(1), Err((Syntax, 1)), list(3), list(4)]);
    assert_eq!(
        decode(DAG, "?\n\n\"a\ntru\n[1]\n?"),
        [Err((Syntax, 1)), Err((Syntax, 3)), Err((Syntax, 4)), list(1), Err((Syntax, 6))]
    );
}

#[test]
fn input_after_finish_is_ignored() {
    let mut decoder = Decoder::new();
    decoder.feed(b"1");
    decoder.finish();
    decoder.feed(b"2\n3\n");
    assert_eq!(decoder.next_document().unwrap(), Some(1));
    assert_eq!(decoder.next_document::<Value>().unwrap(), None);
}

#[test]
fn the_limits_apply_to_each_document() {
    let short = Format::Dag(Options::new().max_bytes(3));
    let items = decode(short, "[1]\n[10]\n123\n1234 [5]\n\"éé\"\n[2]");
    let too_long = |line| Err((SizeLimit, line));
    assert_eq!(items, [Ok(value!([1])), too_long(2), Ok(value!(123)), too_long(4), too_long(5), Ok(value!([2]))]);

    let shallow = Format::Memo(serde_memodbjson::Options::new().max_depth(1));
    let items = decode(shallow, format!("[[]]\n{}\n[{{\"float\":\"1\"}}]", "[".repeat(20)));
    assert_eq!(items, [Err((DepthLimit, 1)), Err((DepthLimit, 2)), Ok(value!([1.0]))]);

    // Whitespace between documents may be 64 KiB long even if `max_bytes` is less.
    assert_eq!(decode(short, format!("1{}2", " ".repeat(65_536))), [Ok(value!(1)), Ok(value!(2))]);
    assert_eq!(decode(short, format!("1{}\n2", " ".repeat(65_537))), [Ok(value!(1)), too_long(1), Ok(value!(2))]);
}

#[test]
fn a_document_without_end_is_rejected_as_soon_as_it_exceeds_max_bytes() {
    let mut decoder = Options::new().max_bytes(100).decoder();
    decoder.feed(b"\"");
    decoder.feed(&[b'x'; 99]);
    assert_eq!(decoder.next_document::<Value>().unwrap(), None);
    decoder.feed(b"x");
    let error = decoder.next_document::<Value>().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (SizeLimit, Some(100)));
}

#[test]
fn which_of_two_errors_is_reported_does_not_depend_on_the_chunks() {
    // The syntax error is found by the check at 64 KiB, and the limit is exceeded before or after that check.
    let input = format!("[?{}]\n1", ",1".repeat(40_000));
    for (max_bytes, kind) in [(65_535, SizeLimit), (65_536, Syntax)] {
        let format = Format::Dag(Options::new().max_bytes(max_bytes));
        assert_eq!(decode(format, &input), [Err((kind, 1)), Ok(value!(1))]);
    }
}

#[test]
fn the_options_of_each_format_apply() {
    let bytes = Ok(value!(Bytes::new(b"Hi")));
    assert_eq!(decode(MULTIBASE, r#"{"/":{"bytes":"mSGk"}}"#), [bytes]);

    for format in [DAG, MEMO] {
        let items = decode(format.canonical().unwrap(), "[1]\r\n[ 2]\n[3]");
        assert_eq!(items, [Ok(value!([1])), Err((NotCanonical, 2)), Ok(value!([3]))]);
    }

    let input = "{\"$:s\":\"a\"}\n{\"$null:b\":true}";
    assert_eq!(decode(ENVELOPES, input), [Ok(value!("a")), Ok(Value::Null)]);
    assert_eq!(decode(TJSON, input), [Ok(value!({"$": "a"})), Ok(value!({"$null": true}))]);
}

#[test]
fn a_byte_order_mark_is_allowed_only_at_the_start() {
    for format in ALL {
        let line = format.write(&value!({})).unwrap();
        let input = format!("\u{feff}{line}\n\u{feff}{line}\n{line}");
        assert_eq!(decode(format, &input), [Ok(value!({})), Err((Syntax, 2)), Ok(value!({}))]);
        assert_eq!(decode(format, "\u{feff}"), []);
        assert_eq!(decode(format, b"\xef\xbb"), [Err((Encoding, 1))]);
        if let Some(canonical) = format.canonical() {
            assert_eq!(decode(canonical, &input), [Err((NotCanonical, 1)), Err((Syntax, 2)), Ok(value!({}))]);
        }
    }
}

#[test]
fn utf16_is_recognized_in_chunks_of_any_length() {
    for text in ["\"日本語\"", "[1]", "\u{feff}{}", "12"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let input: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(decode(DAG, input), [Err((Encoding, 1))], "{text}");
        }
    }
}
