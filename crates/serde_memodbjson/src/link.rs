//! Converts links to and from the text that MemoDB uses in URLs and map keys: `u`, followed by the CID in base64url.
//!
//! [`link_to_string`] returns that text, and [`LinkString`] serializes as it. The serializers and deserializers know
//! nothing about `LinkString`: to them it is just a string.

use alloc::string::String;
use core::{borrow::Borrow, fmt, str::FromStr};

use richjson_core::__private::text::cid;
use richjson_core::cid::{Version, multibase};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::{Cid, Error, Link, Result};

/// Returns the text that MemoDB uses for `link` in documents and URLs: `u`, followed by the CID in base64url.
///
/// [`Link`] and [`Cid`] can parse this text, but they display themselves in base32.
///
/// # Errors
///
/// Returns an [`InvalidLink`](crate::ErrorKind::InvalidLink) error if the link is a CIDv0, which MemoDB does not
/// support.
///
/// # Examples
///
/// Build the URL of a node on a MemoDB server:
///
/// ```
/// let cid: serde_memodbjson::Cid = "bafyqaapw".parse()?;
/// let url = format!("/cid/{}", serde_memodbjson::link_to_string(&cid.into())?);
/// assert_eq!(url, "/cid/uAXEAAfY");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn link_to_string(link: &Link) -> Result<String> {
    match cid::check(link.as_bytes())? {
        Version::V1 => Ok(multibase::encode(multibase::Base::Base64Url, link)),
        Version::V0 => Err(cid::invalid("MemoDB supports only CIDv1; convert this CIDv0 with `Cid::into_v1`")),
    }
}

/// A [`Link`] that every serde format reads and writes as a plain string, such as `"uAXEAAQI"`.
///
/// Use `LinkString` where a link has to be text: as a map key, which is how MemoDB's own programs key maps by CID, or
/// in a URL's path or query (as in axum's `Path<LinkString>`). To MemoDB JSON the string is not a link, so
/// [`links`](crate::links) does not find it.
///
/// The link is written and displayed as [`link_to_string`] returns it, in base64url. MemoDB does not support CIDv0, so
/// serializing one is an error; it can still be read, and it displays as `Qm…`.
///
/// Any base that `Link` parses is read, even in canonical mode. If two keys of a map are the same link in different
/// bases, a `BTreeMap` or `HashMap` therefore keeps only the later value.
///
/// # Examples
///
/// Read a map that is keyed by CID, look up a link in it, and write the map again:
///
/// ```
/// use serde_memodbjson::{Link, LinkString};
/// use std::collections::BTreeMap;
///
/// let text = r#"{"map":{"uAXEAAQI":1}}"#;
/// let counts: BTreeMap<LinkString, u32> = serde_memodbjson::from_str(text)?;
///
/// let link: Link = "bafyqaaic".parse()?;
/// assert_eq!(counts[&link], 1);
/// assert_eq!(serde_memodbjson::to_string(&counts)?, text);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkString(pub Link);

impl fmt::Display for LinkString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match link_to_string(&self.0) {
            Ok(text) => f.pad(&text),
            // `link_to_string` rejects a CIDv0, so display that in its usual form, `Qm…`. Returning an error from
            // `Display` would make `to_string` panic.
            Err(_) => self.0.fmt(f),
        }
    }
}

impl Serialize for LinkString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        link_to_string(&self.0).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl FromStr for LinkString {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse().map(Self)
    }
}

impl<'de> Deserialize<'de> for LinkString {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl From<Link> for LinkString {
    fn from(link: Link) -> Self {
        Self(link)
    }
}

impl From<Cid> for LinkString {
    fn from(cid: Cid) -> Self {
        Self(cid.into())
    }
}

impl From<LinkString> for Link {
    fn from(string: LinkString) -> Self {
        string.0
    }
}

/// A map with `LinkString` keys can be searched with a `&Link`.
impl Borrow<Link> for LinkString {
    fn borrow(&self) -> &Link {
        &self.0
    }
}
