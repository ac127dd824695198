//! Integers, which stand in quotes.

use richjson_core::__private::read::Reader;
use richjson_core::__private::text::{Number, NumberFault, parse_integer, scan_number};
use richjson_core::__private::{ErrorExt, Quoted};

use crate::{Error, ErrorKind, Result};

/// Reads the value of a `u`.
#[inline(always)]
pub(super) fn unsigned(reader: &mut Reader<'_>) -> Result<u64> {
    read(reader, "u", |number| if let Number::Unsigned(integer) = number { Some(integer) } else { None })
}

/// Reads the value of an `i`.
#[inline(always)]
pub(super) fn signed(reader: &mut Reader<'_>) -> Result<i64> {
    read(reader, "i", |number| match number {
        Number::Signed(integer) => Some(integer),
        Number::Unsigned(integer) => integer.try_into().ok(),
        _ => None,
    })
}

#[inline(always)]
fn read<T>(reader: &mut Reader<'_>, tag: &str, narrow: impl Fn(Number) -> Option<T>) -> Result<T> {
    let plain = reader.quoted(
        #[inline(always)]
        |text| {
            let (number, len) = scan_number(text).ok()?;
            Some((narrow(number)?, len))
        },
    );
    plain.map_or_else(|| read_with_care(reader, tag, narrow), Ok)
}

/// For text with escapes, and for errors.
#[cold]
fn read_with_care<T>(reader: &mut Reader<'_>, tag: &str, narrow: impl Fn(Number) -> Option<T>) -> Result<T> {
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
