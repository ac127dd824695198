//! Bounds on the memory and the work of `Decoder`. Quadratic work on these inputs would trip the watchdog in
//! `with_timeout_and_small_stack`.

use serde::de::IgnoredAny;
use serde_dagjson::{Decoder, ErrorKind, Options};

use crate::guard::with_timeout_and_small_stack;
use crate::meter::{KIB, MIB, capped};

#[test]
fn a_long_document_that_is_fed_byte_by_byte_is_scanned_once() {
    with_timeout_and_small_stack(|| {
        let count = 200_000;
        let string = format!("\"{}\"", "é\\n".repeat(count));
        let number = format!("0.{}\n", "1".repeat(count));
        let list = format!("[{}[]]", "[1],".repeat(count));
        for text in [string, number, list] {
            let mut decoder = Decoder::new();
            for byte in text.bytes() {
                assert!(decoder.next_document::<IgnoredAny>().unwrap().is_none());
                decoder.feed(&[byte]);
            }
            assert!(decoder.next_document::<IgnoredAny>().unwrap().is_some());
        }
    });
}

#[test]
fn a_backlog_of_small_documents_is_not_moved_or_counted_again_for_each_one() {
    with_timeout_and_small_stack(|| {
        let count = 20_000;
        let line_pair = format!("[1]{}\n?\n", " ".repeat(500));
        let mut decoder = Decoder::new();
        decoder.feed(line_pair.repeat(count).as_bytes());
        for index in 0..count {
            assert_eq!(decoder.next_document().unwrap(), Some([1]));
            assert_eq!(decoder.next_document::<IgnoredAny>().unwrap_err().line(), Some(2 * index + 2));
            decoder.skip_line();
            decoder.feed(b"\n");
        }
    });
}

/// Checks that each of `count` unclosed lines is one error, if `skip_line` is called after each error.
fn check_unclosed_lines(options: Options, count: usize) {
    for line in ["[1,\n", "{\"a\":1,\n", "\"a\n", "[\\\"\\\n"] {
        let mut decoder = options.decoder();
        decoder.feed(line.repeat(count).as_bytes());
        decoder.finish();
        for _ in 0..count {
            decoder.next_document::<IgnoredAny>().unwrap_err();
            decoder.skip_line();
        }
        assert!(decoder.next_document::<IgnoredAny>().unwrap().is_none());
    }
}

#[test]
fn each_unclosed_line_costs_a_bounded_amount_of_work() {
    with_timeout_and_small_stack(|| check_unclosed_lines(Options::new().max_depth(2), 50_000));
}

#[test]
#[ignore = "slow in a debug build"]
fn a_hundred_thousand_unclosed_lines_with_the_default_depth_limit() {
    with_timeout_and_small_stack(|| check_unclosed_lines(Options::new(), 100_000));
}

#[test]
fn the_rest_of_an_invalid_line_is_not_held() {
    with_timeout_and_small_stack(|| {
        for skips_early in [true, false] {
            capped(64 * KIB, || {
                let mut decoder = Options::new().max_bytes(KIB).decoder();
                let chunk = [b'1'; 4 * KIB];
                decoder.feed(&chunk);
                assert_eq!(decoder.next_document::<u8>().unwrap_err().kind(), ErrorKind::SizeLimit);
                if skips_early {
                    decoder.skip_line();
                }
                for _ in 0..4 * MIB / chunk.len() {
                    decoder.feed(&chunk);
                }

                decoder.feed(b"\n2\n?\n");
                decoder.skip_line();
                assert_eq!(decoder.next_document().unwrap(), Some(2));
                let error = decoder.next_document::<u8>().unwrap_err();
                assert_eq!((error.line(), error.offset()), (Some(3), Some(4 * MIB + 4 * KIB + 3)));
            });
        }
    });
}
