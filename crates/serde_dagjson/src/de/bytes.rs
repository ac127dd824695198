//! Decodes the base64 string in `{"/":{"bytes":"…"}}`, which is how DAG-JSON encodes bytes.
//!
//! The two revisions of the DAG-JSON specification differ here. The current one has plain base64, as in `SGk`. The
//! older one puts the multibase prefix `m` in front, as in `mSGk`.

use alloc::vec::Vec;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::text::Base;

use crate::{Error, ErrorKind, Result, Revision};

/// Decodes the base64 `text`, and replaces the contents of `out` with the bytes. `text` must start with the prefix `m`
/// if `revision` is `Multibase`. If `is_canonical` is true, `=` padding is rejected.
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
        // `decode_base64` accepts `=` padding. The specification forbids padding, but some published data has it.
        (Revision::Current, _) => Base::decode_base64(text, out),
        (Revision::Multibase, Some(base64)) => Base::Base64.decode(base64, out),
        (Revision::Multibase, None) => {
            Err(Error::new(ErrorKind::InvalidBytes, "bytes must start with the multibase prefix `m`"))
        }
    }
}

/// Given the `error` from decoding `text` under `revision`, tries the other revision of the DAG-JSON specification. If
/// `text` is valid there, adds a hint to the error that names that revision.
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
