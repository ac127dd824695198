//! How MemoDB JSON wraps maps, floats, bytes and CIDs, as the MemoDB server writes them.

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, WholeFloat, cid, with_float_text, write_float};
use richjson_core::__private::write::{Format, Position, ValueSerializer, WriteContext};
use richjson_core::__private::{ErrorExt, KeyOrder};
use richjson_core::cid::Version;

use crate::{Error, ErrorKind, Result};

pub(crate) const INTEGER_RANGE: &str = "MemoDB JSON, whose integers run from -2^63 to 2^64-1";

/// The order of deterministic CBOR: shorter keys first, then by bytes.
pub struct ShorterFirst;

impl KeyOrder for ShorterFirst {
    const SHORTER_FIRST: bool = true;
}

/// MemoDB JSON's rules for writing.
#[derive(Clone, Copy)]
pub struct MemoDbFormat;

impl Format for MemoDbFormat {
    type Order = ShorterFirst;
    type Place = ();
    type Shape = ();
    type List = ();

    fn wide_integer(_value: ValueSerializer<'_, Self>, digits: &str) -> Result<()> {
        Err(Error::new(ErrorKind::OutOfRange, format_args!("{digits} is out of range for {INTEGER_RANGE}")))
    }

    #[inline]
    fn float(value: ValueSerializer<'_, Self>, float: f64) -> Result<()> {
        wrapped(value, br#"{"float":""#, |out| match name_of(float) {
            Some(name) => out.extend(name),
            None => write_float(float, WholeFloat::Bare, out),
        })
    }

    fn bytes(value: ValueSerializer<'_, Self>, bytes: &[u8]) -> Result<()> {
        wrapped(value, br#"{"base64":""#, |out| Base::Base64Padded.encode(bytes, out))
    }

    fn link(value: ValueSerializer<'_, Self>, cid: &[u8], version: Version) -> Result<()> {
        if version == Version::V0 {
            return Err(cid::invalid("MemoDB JSON holds only CIDv1; convert this CIDv0 with `Cid::into_v1`"));
        }
        wrapped(value, br#"{"cid":"u"#, |out| Base::Base64Url.encode(cid, out))
    }

    #[inline]
    fn open_object((): (), out: &mut Buffer) {
        out.extend(br#"{"map":"#);
    }

    #[inline]
    fn close_object(context: &mut WriteContext<Self>, _start: Position) -> Result<()> {
        context.writer.out.end().push(b'}');
        Ok(())
    }
}

/// Writes a wrapper whose text up to its string's content is `opening`.
#[inline]
fn wrapped(value: ValueSerializer<'_, MemoDbFormat>, opening: &[u8], content: impl FnOnce(&mut Buffer)) -> Result<()> {
    value.append(|out| {
        out.extend(opening);
        content(out);
        out.extend(br#""}"#);
    })
}

/// Calls `use_text` with the string that stands for `float`.
pub(crate) fn with_float_string<T>(float: f64, use_text: impl FnOnce(&[u8]) -> T) -> T {
    match name_of(float) {
        Some(name) => use_text(name),
        None => with_float_text(float, WholeFloat::Bare, use_text),
    }
}

/// The name of a float that is no JSON number.
#[inline]
fn name_of(float: f64) -> Option<&'static [u8]> {
    match float {
        _ if float.is_finite() => None,
        f64::INFINITY => Some(b"Infinity"),
        f64::NEG_INFINITY => Some(b"-Infinity"),
        _ => Some(b"NaN"),
    }
}
