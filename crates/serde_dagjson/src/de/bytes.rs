//! Decodes the string in `{"/":{"bytes":"…"}}`, for the reader and for the code that converts such maps to bytes.
//!
//! The two revisions of DAG-JSON differ here. The current one has plain base64, as in `SGk`. The older one puts the
//! multibase prefix `m` in front, as in `mSGk`.

use alloc::vec::Vec;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::text::Base;

use crate::{Error, ErrorKind, Result, Revision};

/// Decodes the base64 `text` by the rules of `revision`, and replaces the contents of `out` with the bytes. If
/// `is_canonical` is true, padding is rejected.
#[inline]
pub(crate) fn decode(text: &str, revision: Revision, is_canonical: bool, out: &mut Vec<u8>) -> Result<()> {
    decode_as(text, revision, out).map_err(|error| suggest_other_revision(error, text, revision, out))?;
    if is_canonical && text.ends_with('=') {
        return Err(Error::new(ErrorKind::NotCanonical, "not canonical: the writer does not pad base64"));
    }
    Ok(())
}

#[inline]
fn decode_as(text: &str, revision: Revision, out: &mut Vec<u8>) -> Result<()> {
    match (revision, text.strip_prefix('m')) {
        // The specification forbids base64 padding, but published blocks have it, so `decode_base64` accepts it.
        (Revision::Current, _) => Base::decode_base64(text, out),
        (Revision::Multibase, Some(base64)) => Base::Base64.decode(base64, out),
        (Revision::Multibase, None) => {
            Err(Error::new(ErrorKind::InvalidBytes, "bytes must start with the multibase prefix `m`"))
        }
    }
}

/// Adds a hint to `error` if the base64 `text`, which is invalid in `revision`, is valid in DAG-JSON's other revision.
#[cold]
fn suggest_other_revision(mut error: Error, text: &str, revision: Revision, out: &mut Vec<u8>) -> Error {
    let (other_revision, option_name) = match revision {
        Revision::Current => (Revision::Multibase, "Revision::Multibase"),
        Revision::Multibase => (Revision::Current, "Revision::Current"),
    };
    if decode_as(text, other_revision, out).is_ok() {
        error.add_option_hint("the text is valid with the option ", option_name, "");
    }
    error
}
