//! A recursive derived type that covers serde's data model, as well as links, bytes, timestamps and sets.
//!
//! The `derived` target writes a [`Node`] and reads it back, and the `read_` targets try to read one from arbitrary
//! bytes. Every format can represent every node, with two exceptions: DAG-JSON rejects a map that looks like a link or
//! bytes, and TJSON needs the `envelopes` option for the variant `Loose`.
//!
//! The seeds and dictionaries contain the names of these variants and fields.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use arbitrary::{Arbitrary, Unstructured};
use richjson_core::{Cid, Link, Timestamp, base16, base32, set};
use serde::{Deserialize, Serialize};

use super::scalars;

/// Derives the traits that the checks need for each of the enclosed types.
macro_rules! derived {
    ($($item:item)*) => {$(
        #[derive(Arbitrary, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        $item
    )*};
}

derived! {
    /// A tree of derived types.
    pub struct Node(Variant);

    enum Variant {
        Unit,
        Text(#[arbitrary(with = scalars::text)] String),
        Pair(Box<Node>, Box<Node>),
        Named { z: Option<Box<Node>>, a: Option<char> },
        Scalars(Box<Scalars>),
        Markers(Box<Markers>),
        List(Vec<Node>),
        Grid(Vec<Vec<Node>>),
        Rows(Vec<(Colour, Node)>),
        Signs(Vec<(i64, u64)>),
        Set(#[serde(with = "set")] BTreeSet<Node>),
        ByName(BTreeMap<Key, Node>),
        ByNumber(BTreeMap<i16, Colour>),
        ByColour(BTreeMap<Colour, Empty>),
        ByLink(BTreeMap<LinkKey, Colour>),
        ByFloat(BTreeMap<Finite, Colour>),
        Loose(Box<Loose>),
        Sparse(Sparse),
        Flattened(Box<Flattened>),
        Internal(Internal),
        Adjacent(Adjacent),
        Untagged(Vec<Untagged>),
    }

    /// The fields are declared out of order, so that both DAG-JSON and MemoDB JSON have to sort them.
    struct Scalars {
        wide: i64,
        byte: u8,
        #[arbitrary(with = |u: &mut Unstructured| u.arbitrary::<u64>().map(i128::from))]
        huge: i128,
        float: Finite,
        b: bool,
        #[serde(rename = "a\"\n:é")]
        escaped: char,
    }

    /// One field for each type that the formats encode specially.
    struct Markers {
        #[arbitrary(with = scalars::cid_v1)]
        cid: Cid,
        #[arbitrary(with = |u: &mut Unstructured| scalars::cid_v1::<200>(u).map(Link::from))]
        link: Link,
        #[serde(with = "serde_bytes")]
        bytes: Vec<u8>,
        #[serde(with = "base16")]
        hex: Vec<u8>,
        #[serde(with = "base32")]
        base32: Vec<u8>,
        #[arbitrary(with = scalars::timestamp)]
        time: Timestamp,
        #[serde(with = "set")]
        set: BTreeSet<Finite>,
    }

    /// A struct whose instances skip different fields. The serializer caches the sorted order of a struct's fields, and
    /// must not apply the order of one instance to an instance with other fields.
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        zz: Option<u8>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        m: Vec<Sparse>,
        #[serde(skip_serializing_if = "Option::is_none")]
        aaa: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        b: Option<bool>,
    }

    struct Flattened {
        own: Option<Box<Node>>,
        #[serde(flatten)]
        markers: Markers,
    }

    #[serde(tag = "type")]
    enum Internal {
        Unit,
        Markers(Box<Markers>),
        Named { z: String, a: Vec<Internal> },
    }

    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Unit,
        Markers(Box<Markers>),
        Pair(u8, u8),
        // The content key "c" sorts before the tag key "t". These two variants can be read only if the deserializer
        // passes the tag to serde first, because serde would otherwise buffer the content without knowing its type.
        ByNumber(BTreeMap<i16, Colour>),
        Nested(Box<Node>),
    }

    /// Nulls and mixed lists, which plain TJSON cannot represent. Serde buffers those in the flattened field.
    struct Loose {
        gaps: Vec<Option<Node>>,
        #[serde(rename = "$null")]
        unit: (),
        #[serde(flatten)]
        rest: Rest,
    }

    struct Rest {
        #[serde(rename = "$")]
        mixed: Vec<Mixed>,
        none: Option<bool>,
    }

    #[serde(untagged)]
    enum Mixed {
        Null,
        Bool(bool),
        Signed(i64),
        List(Vec<Mixed>),
        Text(String),
    }

    #[serde(untagged)]
    enum Untagged {
        Number { number: i64 },
        Text { text: String },
        Markers(Box<Markers>),
    }

    enum Colour {
        Red,
        Green,
        Blue,
    }

    struct Empty;

    struct LinkKey(#[arbitrary(with = scalars::link)] Link);

    struct Key(#[arbitrary(with = scalars::key)] String);
}

/// A finite float, compared by its bits.
#[derive(Debug, Serialize, Deserialize)]
struct Finite(f64);

impl<'a> Arbitrary<'a> for Finite {
    fn arbitrary(u: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        scalars::float(u).map(|float| Self(if float.is_finite() { float } else { -0.0 }))
    }
}

impl Ord for Finite {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Finite {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Finite {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Finite {}
