//! Integers, which stand in quotes.

use richjson_core::__private::read::Lexer;
use richjson_core::__private::text::{Number, NumberError, SmallNumber, parse_integer};
use richjson_core::__private::{ErrorExt, Quoted};

use super::tag::Head;
use crate::{Error, ErrorKind, Result};

/// Reads a short integer with no escapes that fits `head`, or else nothing.
pub(super) fn short(lexer: &mut Lexer<'_>, head: Head) -> Option<SmallNumber> {
    lexer.short_number_between((b"\"", b"\""), |number| match (head, number) {
        (Head::Unsigned, SmallNumber::Unsigned(_)) | (Head::Signed, SmallNumber::Signed(_)) => Some(number),
        (Head::Signed, SmallNumber::Unsigned(integer)) => integer.try_into().ok().map(SmallNumber::Signed),
        _ => None,
    })
}

/// Reads the value of a `u`.
pub(super) fn unsigned(lexer: &mut Lexer<'_>) -> Result<u64> {
    if let Some(SmallNumber::Unsigned(integer)) = short(lexer, Head::Unsigned) {
        return Ok(integer);
    }
    read(lexer, "u", |number| if let Number::Unsigned(integer) = number { Some(integer) } else { None })
}

/// Reads the value of an `i`.
pub(super) fn signed(lexer: &mut Lexer<'_>) -> Result<i64> {
    read(lexer, "i", |number| match number {
        Number::Signed(integer) => Some(integer),
        Number::Unsigned(integer) => integer.try_into().ok(),
        _ => None,
    })
}

fn read<T>(lexer: &mut Lexer<'_>, tag: &str, narrow: fn(Number) -> Option<T>) -> Result<T> {
    lexer.parse_string(|text| {
        let found = Quoted(text);
        match parse_integer(text).map(narrow) {
            Ok(Some(integer)) => Ok(integer),
            Ok(None) if tag == "u" && text.starts_with('-') => {
                Err(Error::new(ErrorKind::OutOfRange, format_args!("the tag `u` allows no minus sign, found {found}")))
            }
            Ok(None) | Err(NumberError::TooWide) => Err(Error::new(
                ErrorKind::OutOfRange,
                format_args!("{found} is out of range for the tag `{tag}`, of 64 bits"),
            )),
            Err(_) => Err(Error::new(
                ErrorKind::InvalidNumber,
                format_args!(
                    "the tag `{tag}` calls for an integer with no `+`, leading zero or fraction, found {found}"
                ),
            )),
        }
    })
}
