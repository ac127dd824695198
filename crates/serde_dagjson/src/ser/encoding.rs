//! How DAG-JSON spells floats, bytes and links, and which maps it cannot spell.

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, cid, write_finite_float};
use richjson_core::__private::write::Encoding;
use richjson_core::__private::{Bytewise, ErrorExt};
use richjson_core::cid::Version;

use crate::{Error, ErrorKind, Result, Revision};

/// DAG-JSON's rules for writing.
#[derive(Clone, Copy)]
pub struct Writing(pub(crate) Revision);

impl Encoding for Writing {
    type Order = Bytewise;

    fn wide_integer(self, digits: &str, out: &mut Buffer) -> Result<()> {
        out.extend(digits.as_bytes());
        Ok(())
    }

    #[inline]
    fn float(self, float: f64, out: &mut Buffer) -> Result<()> {
        write_finite_float(float, self.0.whole_float(), "DAG-JSON", out)
    }

    fn bytes(self, bytes: &[u8], out: &mut Buffer) {
        out.extend(br#"{"/":{"bytes":""#);
        if self.0 == Revision::Multibase {
            out.push(b'm');
        }
        Base::Base64.encode(bytes, out);
        out.extend(br#""}}"#);
    }

    fn link(self, cid: &[u8], _version: Version, out: &mut Buffer) -> Result<()> {
        out.extend(br#"{"/":""#);
        cid::write(cid, out);
        out.extend(br#""}"#);
        Ok(())
    }

    #[inline]
    fn check_map(self, head: &[u8]) -> Result<()> {
        if head.get(2) == Some(&b'/') { check_reserved(head) } else { Ok(()) }
    }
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
    Err(Error::new(
        ErrorKind::InvalidWrapper,
        format_args!(
            "this map's first key after sorting is `/` and holds {holds}, a form that DAG-JSON reserves for \
             {reserved_for}; rename the key"
        ),
    ))
}
