//! One recursive derived type with every shape of serde's data model and every marker.
//!
//! All three formats can hold all of it, but for a map that strays into DAG-JSON's reserved namespace, and the variant
//! `Loose`, for which TJSON needs envelopes.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use arbitrary::{Arbitrary, Unstructured};
use richjson_core::{Cid, Link, Timestamp, base16, base32, set};
use serde::{Deserialize, Serialize};

use super::scalars;

/// Gives each type the traits that the checks need.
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

    /// Declared in neither format's order.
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

    /// Its fields vary from one instance to the next, so an order learnt from one must not be forced on another.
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
        // These read only if the tag is offered first, though the content sorts before it.
        ByNumber(BTreeMap<i16, Colour>),
        Nested(Box<Node>),
    }

    /// Nulls and mixed lists, also inside serde's buffer.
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
