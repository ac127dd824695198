//! MemoDB JSON's rules for writing, which the serializer in `richjson_core` calls through the [`Format`] trait.
//!
//! Four kinds of value are wrapped in an object whose only key names the kind. The rest is plain JSON. The text is
//! byte for byte what the MemoDB server writes.
//!
//! | value | text |
//! |---|---|
//! | a map or a struct | `{"map":{"b":1,"aa":2}}`, with shorter keys first |
//! | a float | `{"float":"1.5"}` |
//! | bytes | `{"base64":"SGk="}` |
//! | a link | `{"cid":"uAXEAAQI"}` |

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, WholeFloat, cid, with_float_text, write_float};
use richjson_core::__private::write::{Format, OutputPosition, ValuePlace, ValueSerializer, WriteContext};
use richjson_core::__private::{ErrorExt, KeyOrder};
use richjson_core::cid::Version;

use crate::{Error, ErrorKind, Result};

/// The end of the error message for an integer that is out of range.
pub(crate) const INTEGER_RANGE: &str = "MemoDB JSON, whose integers run from -2^63 to 2^64-1";

/// The key order of deterministic CBOR: shorter keys come first, and keys of the same length are ordered by bytes.
pub struct ShorterFirst;

impl KeyOrder for ShorterFirst {
    const SHORTER_FIRST: bool = true;
}

/// The rules for writing MemoDB JSON.
#[derive(Clone, Copy)]
pub struct MemoDbFormat;

impl Format for MemoDbFormat {
    type Order = ShorterFirst;
    type Shape = ();
    type List = ();

    fn wide_integer(_serializer: ValueSerializer<'_, Self>, digits: &str) -> Result<()> {
        Err(Error::new(ErrorKind::OutOfRange, format_args!("{digits} is out of range for {INTEGER_RANGE}")))
    }

    #[inline]
    fn float(serializer: ValueSerializer<'_, Self>, float: f64) -> Result<()> {
        write_wrapped(serializer, br#"{"float":""#, |out| match non_finite_name(float) {
            Some(name) => out.extend(name),
            None => write_float(float, WholeFloat::Bare, out),
        })
    }

    fn bytes(serializer: ValueSerializer<'_, Self>, bytes: &[u8]) -> Result<()> {
        write_wrapped(serializer, br#"{"base64":""#, |out| Base::Base64Padded.encode(bytes, out))
    }

    fn link(serializer: ValueSerializer<'_, Self>, cid: &[u8], version: Version) -> Result<()> {
        if version == Version::V0 {
            return Err(cid::invalid("MemoDB JSON holds only CIDv1; convert this CIDv0 with `Cid::into_v1`"));
        }
        // The CID's text starts with `u`, the multibase prefix which says that the rest is base64url.
        write_wrapped(serializer, br#"{"cid":"u"#, |out| Base::Base64Url.encode(cid, out))
    }

    #[inline]
    fn open_object(_place: ValuePlace, out: &mut Buffer) {
        out.extend(br#"{"map":"#);
    }

    #[inline]
    fn close_object(context: &mut WriteContext<Self>, _start: OutputPosition) -> Result<()> {
        context.writer.out.buffer().push(b'}');
        Ok(())
    }
}

/// Writes an object that wraps one string, such as `{"float":"1.5"}`. `opening` is the text before the string's
/// content, and `write_content` appends that content.
#[inline]
fn write_wrapped(
    serializer: ValueSerializer<'_, MemoDbFormat>,
    opening: &[u8],
    write_content: impl FnOnce(&mut Buffer),
) -> Result<()> {
    serializer.append(|out| {
        out.extend(opening);
        write_content(out);
        out.extend(br#""}"#);
    })
}

/// Formats `float` as the serializer does, and passes the text to `use_text`. The text is only the string's content,
/// such as the `1.5` in `{"float":"1.5"}`.
pub(crate) fn with_float_string<T>(float: f64, use_text: impl FnOnce(&[u8]) -> T) -> T {
    match non_finite_name(float) {
        Some(name) => use_text(name),
        None => with_float_text(float, WholeFloat::Bare, use_text),
    }
}

/// Returns the name that is written for an infinity or NaN, or `None` if `float` is finite.
#[inline]
fn non_finite_name(float: f64) -> Option<&'static [u8]> {
    match float {
        _ if float.is_finite() => None,
        f64::INFINITY => Some(b"Infinity"),
        f64::NEG_INFINITY => Some(b"-Infinity"),
        _ => Some(b"NaN"),
    }
}
