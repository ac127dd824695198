//! [`LinkString`], which serializes a link as an ordinary string instead of as DAG-JSON's `{"/":"…"}`.
//!
//! The serializers and deserializers know nothing about this type: to them it is just a string.

use alloc::string::String;
use core::{borrow::Borrow, fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Cid, Error, Link, Result};

/// A [`Link`] that every serde format reads and writes as a plain string, such as `"bafkqabiaaebagba"`.
///
/// Use `LinkString` where a link has to be text: as a map key in any format, in a URL's path or query (as in axum's
/// `Path<LinkString>`), or in a configuration file. To DAG-JSON the string is not a link, so [`links`](crate::links)
/// does not find it.
///
/// A CIDv1 is written and displayed in base32 (`b…`), and a CIDv0 in base58 (`Qm…`). Any base that `Link` parses is
/// read, even in canonical mode. If two keys of a map are the same link in different bases, a `BTreeMap` or `HashMap`
/// therefore keeps only the later value.
///
/// # Examples
///
/// Read a map whose key is a link in base16, and write the key in base32:
///
/// ```
/// use serde_dagjson::LinkString;
/// use std::collections::BTreeMap;
///
/// let sizes: BTreeMap<LinkString, u32> = serde_dagjson::from_str(r#"{"f015500050001020304":5}"#)?;
/// assert_eq!(serde_dagjson::to_string(&sizes)?, r#"{"bafkqabiaaebagba":5}"#);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkString(pub Link);

impl fmt::Display for LinkString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for LinkString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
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
