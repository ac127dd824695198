//! DAG-JSON's rules for writing, which the core's serializer calls through the [`Format`] trait.
//!
//! Bytes are written as `{"/":{"bytes":"BASE64"}}` and a link as `{"/":"CID"}`. A user's map that starts in the same
//! way would be misread, so it is rejected. Keys are sorted by their bytes, and everything else is plain JSON.

use alloc::vec::Vec;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::text::{Base, cid, write_finite_float};
use richjson_core::__private::write::{Format, OutputPosition, ValueSerializer, WriteContext};
use richjson_core::__private::{Bytewise, ErrorExt};
use richjson_core::cid::Version;

use crate::de::bytes;
use crate::reserved::{Reserved, ValueStart};
use crate::{Error, ErrorKind, Result, Revision};

/// The hint for an error about base64 that lacks the prefix `m`, which `Revision::Multibase` requires. The `JsonForm`
/// adapter turns bytes into base64 text, and leaves out the prefix if it cannot tell which revision is being read.
pub(crate) const MULTIBASE_ADVICE: &str = "under `flatten` or in a tagged or untagged enum, `JsonForm` cannot see \
                                         `Revision::Multibase`, so put it around the whole document";

/// The DAG-JSON-specific part of the serializer. Its field is the revision of the specification to write.
#[derive(Clone, Copy)]
pub struct DagJsonFormat(pub(crate) Revision);

impl Format for DagJsonFormat {
    type Order = Bytewise;
    type Shape = ();
    type List = ();

    #[inline]
    fn float(serializer: ValueSerializer<'_, Self>, float: f64) -> Result<()> {
        let revision = serializer.context.format.0;
        write_finite_float(float, revision.whole_float(), "DAG-JSON", serializer.out())
    }

    fn bytes(serializer: ValueSerializer<'_, Self>, bytes: &[u8]) -> Result<()> {
        let revision = serializer.context.format.0;
        serializer.append(|out| {
            out.extend(br#"{"/":{"bytes":""#);
            write_base64(bytes, revision, out);
            out.extend(br#""}}"#);
        })
    }

    fn decode_bytes(&self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        let mut result = bytes::decode(text, self.0, false, out);
        if let (Err(error), Revision::Multibase) = (&mut result, self.0) {
            error.add_hint(MULTIBASE_ADVICE);
        }
        result
    }

    fn link(serializer: ValueSerializer<'_, Self>, cid: &[u8], _version: Version) -> Result<()> {
        serializer.append(|out| {
            out.extend(br#"{"/":""#);
            cid::write(cid, out);
            out.extend(br#""}"#);
        })
    }

    #[inline]
    fn close_object(context: &mut WriteContext<Self>, start: OutputPosition) -> Result<()> {
        // Reject the object that was just written if a reader would mistake it for a link or for bytes. That is
        // possible only if it starts with `{"/`, so check the third byte first.
        let text = context.writer.out.head(start);
        if text.get(2) == Some(&b'/') { reject_reserved(text) } else { Ok(()) }
    }
}

/// Appends `bytes` in base64 without padding. `Revision::Multibase` puts the multibase prefix `m` in front.
#[inline]
pub(crate) fn write_base64(bytes: &[u8], revision: Revision, out: &mut Buffer) {
    if revision == Revision::Multibase {
        out.push(b'm');
    }
    Base::Base64.encode(bytes, out);
}

/// Inspects JSON text that this serializer has just written, to see whether a value starts like a link or bytes. That
/// text has no whitespace and no needless escapes, so comparing bytes is enough.
impl ValueStart for &[u8] {
    fn is_string(self) -> bool {
        self.starts_with(b"\"")
    }

    fn first_member(self, key: &str) -> Option<Self> {
        self.strip_prefix(b"{\"")?.strip_prefix(key.as_bytes())?.strip_prefix(b"\":")
    }
}

/// Fails if `text`, the serialized form of an ordinary map, starts like a DAG-JSON link (`{"/":"`) or like bytes
/// (`{"/":{"bytes":"`). Such a map could not be read back as a map.
#[cold]
fn reject_reserved(text: &[u8]) -> Result<()> {
    let problem = match text.reserved_for() {
        Some(Reserved::Link) => "a string, a form that DAG-JSON reserves for links",
        Some(Reserved::Bytes) => {
            "a map that starts with a string under `bytes`, a form that DAG-JSON reserves for bytes"
        }
        None => return Ok(()),
    };
    let mut error = Error::new(
        ErrorKind::InvalidWrapper,
        format_args!("this map's first key after sorting is `/` and holds {problem}; rename the key"),
    );
    error.add_option_hint(
        "inside ",
        "JsonForm",
        ", a map of exactly that form is written as the link or bytes it encodes",
    );
    Err(error)
}
