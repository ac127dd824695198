//! The short steps for numbers, against the general scan.

use alloc::{format, string::String};

use super::Lexer;
use crate::limits::Limits;
use crate::text::{Number, SmallNumber, WholeFloat, scan_number, with_float_text};

/// Numbers of every length with a point at every place, and text that is nearly one.
fn samples() -> impl Iterator<Item = String> {
    let runs = ["18446744073709551615", "18446744073709551616", "9223372036854775808", "9223372036854775809"];
    let runs =
        runs.into_iter().chain(["00000001234500000000000001", "10000000000000000000000000", "29999999999999999"]);
    let digits = runs.flat_map(|run| (0..=run.len()).map(move |len| &run[..len]));
    let pointed = digits.flat_map(|digits| {
        let with_point = (0..=digits.len()).map(move |at| format!("{}.{}", &digits[..at], &digits[at..]));
        with_point.chain([digits.into()])
    });
    pointed.flat_map(|number| ["", "-"].map(|sign| format!("{sign}{number}")))
}

fn lexer_for(text: &str, is_canonical: bool) -> Lexer<'_> {
    let mut lexer = Lexer::new(text.as_bytes(), text, Limits::DEFAULT, is_canonical);
    lexer.fill_tail();
    lexer
}

fn scan(text: &str) -> Option<(SmallNumber, usize)> {
    let mut lexer = lexer_for(text, false);
    lexer.short_number(WholeFloat::Bare).map(|number| (number, lexer.position()))
}

#[test]
fn a_short_number_is_what_the_general_scan_finds() {
    let mut found = 0;
    for text in samples().flat_map(|number| {
        ["", ",1", "e1", "E", "e+", "E-07", "e+40", "e1000", ".", "\u{ff}"].map(|after| number.clone() + after)
    }) {
        let Some((narrow, len)) = scan(&text) else { continue };
        let is_same = match (narrow, scan_number(text.as_bytes()).ok().filter(|&(_, general)| general == len)) {
            (SmallNumber::Unsigned(short), Some((Number::Unsigned(general), _))) => short == general,
            (SmallNumber::Signed(short), Some((Number::Signed(general), _))) => short == general && short != 0,
            (SmallNumber::Float(short), Some((Number::Float(general), _))) => short == general.to_bits(),
            _ => false,
        };
        assert!(is_same, "{text}");
        found += 1;
    }
    assert!(found > 5000, "{found}");
}

#[test]
fn only_a_valid_number_is_skipped() {
    let mut skipped = 0;
    for text in samples().flat_map(|number| ["", ",1", "e1", "E", "."].map(|after| number.clone() + after)) {
        for may_be_float in [false, true] {
            let mut lexer = lexer_for(&text, false);
            if lexer.skip_short_number(may_be_float) {
                let (number, len) = scan_number(text.as_bytes()).ok().unwrap();
                let is_allowed = match number {
                    Number::Float(_) => may_be_float,
                    Number::Signed(0) | Number::WideSigned(_) | Number::WideUnsigned(_) => false,
                    Number::Signed(_) | Number::Unsigned(_) => true,
                };
                assert!(is_allowed && len == lexer.position(), "{text}");
                skipped += 1;
            }
        }
    }
    assert!(skipped > 5000, "{skipped}");
}

#[test]
fn canonical_mode_takes_the_writers_spelling_alone() {
    for (text, whole) in samples().flat_map(|text| [(text.clone(), WholeFloat::Bare), (text, WholeFloat::WithPoint)]) {
        let Some((SmallNumber::Float(bits), _)) = scan(&text) else { continue };
        let float = f64::from_bits(bits);
        let expected = with_float_text(float, whole, |written| written == text.as_bytes());
        let mut lexer = lexer_for(&text, true);
        assert_eq!(lexer.short_number(whole).is_some(), expected, "{text}");
    }
}
