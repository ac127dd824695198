//! Checks that the lexer's fast and slow paths for numbers agree, on numbers of every length and on text that is almost
//! a valid number.

use alloc::{format, string::String, vec::Vec};

use super::Lexer;
use crate::limits::Limits;
use crate::text::{Number, SmallNumber, WholeFloat, scan_number, with_float_text};

/// Returns every prefix of some long runs of digits, with and without a minus sign, and with a decimal point at every
/// position. Some of the results are invalid numbers, such as `-.5` and `007`.
fn samples() -> Vec<String> {
    let runs = [
        "18446744073709551615",
        "18446744073709551616",
        "9223372036854775808",
        "9223372036854775809",
        "00000001234500000000000001",
        "10000000000000000000000000",
        "29999999999999999",
    ];
    let mut samples = Vec::new();
    for digits in runs.into_iter().flat_map(|run| (0..=run.len()).map(|len| &run[..len])) {
        for sign in ["", "-"] {
            samples.push(format!("{sign}{digits}"));
            samples.extend((0..=digits.len()).map(|point| format!("{sign}{}.{}", &digits[..point], &digits[point..])));
        }
    }
    samples
}

fn lexer_for(text: &str, is_canonical: bool) -> Lexer<'_> {
    let mut lexer = Lexer::new(text.as_bytes(), text, Limits::DEFAULT, is_canonical);
    lexer.fill_tail();
    lexer
}

/// Returns the number that the fast path reads from the start of `text`, and the number's length in bytes.
fn read_fast(text: &str) -> Option<(SmallNumber, usize)> {
    let mut lexer = lexer_for(text, false);
    let number = lexer.number_fast_path(WholeFloat::Bare)?;
    Some((number, lexer.position()))
}

#[test]
fn the_fast_path_agrees_with_the_slow_path() {
    let mut compared = 0;
    for sample in samples() {
        for suffix in ["", ",1", "e1", "E", "e+", "E-07", "e+40", "e1000", ".", "\u{ff}"] {
            let text = format!("{sample}{suffix}");
            let Some((fast, fast_len)) = read_fast(&text) else { continue };
            let Ok((slow, slow_len)) = scan_number(text.as_bytes()) else { panic!("{text} is invalid") };

            let is_same = match (fast, slow) {
                (SmallNumber::Unsigned(fast), Number::Unsigned(slow)) => fast == slow,
                (SmallNumber::Signed(fast), Number::Signed(slow)) => fast == slow && fast != 0,
                (SmallNumber::Float(fast), Number::Float(slow)) => fast == slow.to_bits(),
                _ => false,
            };
            assert!(is_same && fast_len == slow_len, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 5000, "{compared}");
}

#[test]
fn canonical_mode_accepts_only_the_text_that_the_serializer_writes() {
    for text in samples() {
        let Some((SmallNumber::Float(bits), _)) = read_fast(&text) else { continue };
        for whole_float in [WholeFloat::Bare, WholeFloat::WithPoint] {
            let is_canonical = with_float_text(f64::from_bits(bits), whole_float, |written| written == text.as_bytes());
            let is_accepted = lexer_for(&text, true).number_fast_path(whole_float).is_some();
            assert_eq!(is_accepted, is_canonical, "{text}");
        }
    }
}
