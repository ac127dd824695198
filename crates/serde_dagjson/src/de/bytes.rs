//! The base64 of the two revisions.

use alloc::vec::Vec;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::text::Base;

use crate::{Error, ErrorKind, Result, Revision};

/// Replaces the contents of `out` with the bytes that `text` spells in `revision`.
#[inline]
pub(crate) fn decode(text: &str, revision: Revision, is_canonical: bool, out: &mut Vec<u8>) -> Result<()> {
    decode_as(text, revision, out).map_err(|error| name_other_revision(error, text, revision, out))?;
    if is_canonical && text.ends_with('=') {
        return Err(Error::new(ErrorKind::NotCanonical, "not canonical: the writer does not pad base64"));
    }
    Ok(())
}

#[inline]
fn decode_as(text: &str, revision: Revision, out: &mut Vec<u8>) -> Result<()> {
    match (revision, text.strip_prefix('m')) {
        // Published blocks have padding, though the specification forbids it.
        (Revision::Current, _) => Base::decode_base64(text, out),
        (Revision::Multibase, Some(digits)) => Base::Base64.decode(digits, out),
        (Revision::Multibase, None) => {
            Err(Error::new(ErrorKind::InvalidBytes, "bytes must start with the multibase prefix `m`"))
        }
    }
}

#[cold]
fn name_other_revision(mut error: Error, text: &str, revision: Revision, out: &mut Vec<u8>) -> Error {
    let (other, option) = match revision {
        Revision::Current => (Revision::Multibase, "Revision::Multibase"),
        Revision::Multibase => (Revision::Current, "Revision::Current"),
    };
    if decode_as(text, other, out).is_ok() {
        error.advise_option("the text is valid with the option ", option, "");
    }
    error
}
