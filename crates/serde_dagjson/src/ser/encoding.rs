//! How DAG-JSON spells floats, bytes and links, and which maps it cannot spell.

use alloc::vec::Vec;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, cid, write_finite_float};
use richjson_core::__private::write::{Format, Position, ValueSerializer, WriteContext};
use richjson_core::__private::{Bytewise, ErrorExt};
use richjson_core::cid::Version;

use crate::de::bytes;
use crate::{Error, ErrorKind, Result, Revision};

/// What to do about bytes that a `JsonForm` spells in the wrong revision.
pub(crate) const MULTIBASE_CURE: &str = "under `flatten` or in a tagged or untagged enum, `JsonForm` cannot see \
                                         `Revision::Multibase`, so put it around the whole document";

/// DAG-JSON's rules for writing.
#[derive(Clone, Copy)]
pub struct DagJsonFormat(pub(crate) Revision);

impl Format for DagJsonFormat {
    type Order = Bytewise;
    type Place = ();
    type Shape = ();
    type List = ();

    #[inline]
    fn float(value: ValueSerializer<'_, Self>, float: f64) -> Result<()> {
        write_finite_float(float, value.context.format.0.whole_float(), "DAG-JSON", value.out())
    }

    fn bytes(value: ValueSerializer<'_, Self>, bytes: &[u8]) -> Result<()> {
        let revision = value.context.format.0;
        value.append(|out| {
            out.extend(br#"{"/":{"bytes":""#);
            write_base64(bytes, revision, out);
            out.extend(br#""}}"#);
        })
    }

    fn decode_bytes(&self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        let mut result = bytes::decode(text, self.0, false, out);
        if let (Err(error), Revision::Multibase) = (&mut result, self.0) {
            error.advise(MULTIBASE_CURE);
        }
        result
    }

    fn link(value: ValueSerializer<'_, Self>, cid: &[u8], _version: Version) -> Result<()> {
        value.append(|out| {
            out.extend(br#"{"/":""#);
            cid::write(cid, out);
            out.extend(br#""}"#);
        })
    }

    #[inline]
    fn close_object(context: &mut WriteContext<Self>, start: Position) -> Result<()> {
        let head = context.writer.out.head(start);
        if head.get(2) == Some(&b'/') { check_reserved(head) } else { Ok(()) }
    }
}

/// Appends the text of `bytes` in `revision`.
#[inline]
pub(crate) fn write_base64(bytes: &[u8], revision: Revision, out: &mut Buffer) {
    if revision == Revision::Multibase {
        out.push(b'm');
    }
    Base::Base64.encode(bytes, out);
}

/// Refuses a plain map that would read back as a link, as bytes or as an error.
#[cold]
fn check_reserved(text: &[u8]) -> Result<()> {
    let (holds, reserved_for) = match text.strip_prefix(br#"{"/":"#) {
        Some(value) if value.starts_with(b"\"") => ("a string", "links"),
        Some(value) if value.starts_with(br#"{"bytes":""#) => {
            ("a map that starts with a string under `bytes`", "bytes")
        }
        _ => return Ok(()),
    };
    let mut error = Error::new(
        ErrorKind::InvalidWrapper,
        format_args!(
            "this map's first key after sorting is `/` and holds {holds}, a form that DAG-JSON reserves for \
             {reserved_for}; rename the key"
        ),
    );
    error.advise_option("inside ", "JsonForm", ", a map of exactly that form is written as what it spells");
    Err(error)
}
