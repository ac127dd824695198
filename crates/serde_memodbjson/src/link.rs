//! A link as the server prints it.

use alloc::string::String;

use richjson_core::__private::text::cid;
use richjson_core::cid::{Version, multibase};

use crate::{Link, Result};

/// A link as MemoDB spells it in documents and in URLs: `u` and base64url. [`Link`] and [`Cid`](crate::Cid) parse
/// that, but display in base32.
///
/// ```
/// let cid: serde_memodbjson::Cid = "bafyqaapw".parse()?;
/// let url = format!("/cid/{}", serde_memodbjson::link_to_string(&cid.into())?);
/// assert_eq!(url, "/cid/uAXEAAfY");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the link is a CIDv0, which has no such spelling.
pub fn link_to_string(link: &Link) -> Result<String> {
    match cid::check(link.as_bytes())? {
        Version::V1 => Ok(multibase::encode(multibase::Base::Base64Url, link)),
        Version::V0 => Err(cid::invalid("MemoDB spells only CIDv1; convert this CIDv0 with `Cid::into_v1`")),
    }
}
