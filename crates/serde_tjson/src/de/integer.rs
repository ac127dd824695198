//! Reads TJSON's integers, which are written in quotes. The key's type tag is `i` for a signed integer and `u` for an
//! unsigned one: `{"a:i":"-1","b:u":"1"}`.
//!
//! `rules.rs` tries [`read_fast`] first, which parses the digits straight from the input. Anything unusual, such as an
//! escape or an invalid number, is left to [`read`], which reads the whole string first and explains what is wrong.

use richjson_core::__private::read::Lexer;
use richjson_core::__private::text::{Number, NumberError, SmallNumber, parse_integer};
use richjson_core::__private::{ErrorExt, Quoted};

use super::tag::TagKind;
use crate::{Error, ErrorKind, Result};

/// Reads an integer in quotes if it is short, has no escapes, and is in range for `kind` (signed or unsigned).
/// Otherwise returns `None` and leaves the lexer where it was.
pub(super) fn read_fast(lexer: &mut Lexer<'_>, kind: TagKind) -> Option<SmallNumber> {
    lexer.short_number_between((b"\"", b"\""), |number| match (kind, number) {
        (TagKind::Unsigned, SmallNumber::Unsigned(_)) | (TagKind::Signed, SmallNumber::Signed(_)) => Some(number),
        (TagKind::Signed, SmallNumber::Unsigned(integer)) => integer.try_into().ok().map(SmallNumber::Signed),
        _ => None,
    })
}

/// Reads an integer in quotes, such as `"12"`. `kind` decides whether the result is a `Number::Signed` or a
/// `Number::Unsigned`, so that a visitor sees the type that the document declares.
pub(super) fn read(lexer: &mut Lexer<'_>, kind: TagKind) -> Result<Number> {
    lexer.parse_string(|text| match (kind, parse_integer(text)) {
        (TagKind::Unsigned, Ok(number @ Number::Unsigned(_))) | (TagKind::Signed, Ok(number @ Number::Signed(_))) => {
            Ok(number)
        }
        (TagKind::Signed, Ok(Number::Unsigned(integer))) if i64::try_from(integer).is_ok() => {
            Ok(Number::Signed(integer.cast_signed()))
        }
        (_, parsed) => Err(integer_error(kind, text, parsed)),
    })
}

/// Returns the error for a `text` that is not a valid integer of the type `kind`. `parsed` is the result of
/// `parse_integer(text)`.
#[cold]
fn integer_error(kind: TagKind, text: &str, parsed: Result<Number, NumberError>) -> Error {
    let (tag, _) = kind.describe();
    let found = Quoted(text);
    match parsed {
        Ok(_) if kind == TagKind::Unsigned && text.starts_with('-') => {
            Error::new(ErrorKind::OutOfRange, format_args!("the tag `u` allows no minus sign, found {found}"))
        }
        Ok(_) | Err(NumberError::TooWide) => {
            Error::new(ErrorKind::OutOfRange, format_args!("{found} is out of range for the tag `{tag}`, of 64 bits"))
        }
        Err(_) => Error::new(
            ErrorKind::InvalidNumber,
            format_args!("the tag `{tag}` calls for an integer with no `+`, leading zero or fraction, found {found}"),
        ),
    }
}
