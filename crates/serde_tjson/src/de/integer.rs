//! Integers, which stand in quotes.

use richjson_core::__private::read::Reader;
use richjson_core::__private::text::{Narrow, Number, NumberFault, parse_integer};
use richjson_core::__private::{ErrorExt, Quoted};

use super::tag::Head;
use crate::{Error, ErrorKind, Result};

/// Reads a short integer with no escapes that fits `head`, or else nothing.
pub(super) fn short(reader: &mut Reader<'_>, head: Head) -> Option<Narrow> {
    reader.short_number_between((b"\"", b"\""), |number| match (head, number) {
        (Head::Unsigned, Narrow::Unsigned(_)) | (Head::Signed, Narrow::Signed(_)) => Some(number),
        (Head::Signed, Narrow::Unsigned(integer)) => integer.try_into().ok().map(Narrow::Signed),
        _ => None,
    })
}

/// Reads the value of a `u`.
pub(super) fn unsigned(reader: &mut Reader<'_>) -> Result<u64> {
    if let Some(Narrow::Unsigned(integer)) = short(reader, Head::Unsigned) {
        return Ok(integer);
    }
    read(reader, "u", |number| if let Number::Unsigned(integer) = number { Some(integer) } else { None })
}

/// Reads the value of an `i`.
pub(super) fn signed(reader: &mut Reader<'_>) -> Result<i64> {
    read(reader, "i", |number| match number {
        Number::Signed(integer) => Some(integer),
        Number::Unsigned(integer) => integer.try_into().ok(),
        _ => None,
    })
}

fn read<T>(reader: &mut Reader<'_>, tag: &str, narrow: fn(Number) -> Option<T>) -> Result<T> {
    reader.parse_string(|text| {
        let found = Quoted(text);
        match parse_integer(text).map(narrow) {
            Ok(Some(integer)) => Ok(integer),
            Ok(None) if tag == "u" && text.starts_with('-') => {
                Err(Error::new(ErrorKind::OutOfRange, format_args!("the tag `u` allows no minus sign, found {found}")))
            }
            Ok(None) | Err(NumberFault::TooWide) => Err(Error::new(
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
