//! A value whose type is put together at run time, from derived parts.
//!
//! A generic type for each nesting would take far too long to compile.

use std::cell::RefCell;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::payloads::{Payload, PayloadKind};
use crate::places::{Place, PlaceKind};

/// A type: a payload inside places, the outermost first.
#[derive(Clone, Debug)]
pub struct Plan {
    pub places: Vec<PlaceKind>,
    pub payload: PayloadKind,
}

/// A value whose type is some [`Plan`]. It serializes exactly as its content does, with no layer of its own.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Place(Box<Place>),
    Payload(Payload),
}

thread_local! {
    /// The type of the node that is read next.
    static EXPECTED: RefCell<Option<Plan>> = const { RefCell::new(None) };
}

impl Plan {
    /// Returns the outermost place and the type inside it, or `None` for a bare payload.
    fn split(&self) -> Option<(PlaceKind, Self)> {
        let (&outer, inner) = self.places.split_first()?;
        Some((outer, Self { places: inner.to_vec(), payload: self.payload }))
    }

    /// Builds a value of this type. Each payload in it is the sample with the next index from `choices`.
    pub fn build(&self, choices: &mut dyn Iterator<Item = usize>) -> Node {
        let Some((place, inner)) = self.split() else {
            let mut samples = self.payload.samples();
            return Node::Payload(samples.swap_remove(choices.next().unwrap() % samples.len()));
        };
        Node::Place(place.fill(&mut || inner.build(choices)).into())
    }

    /// Builds a value with this plan's places, and with a copy of `payload` in every slot.
    pub fn around(&self, payload: &Payload) -> Node {
        let wrap = |inner: Node, place: &PlaceKind| Node::Place(place.fill(&mut || inner.clone()).into());
        self.places.iter().rfold(Node::Payload(payload.clone()), wrap)
    }

    /// Calls `read`. While it runs, `Node::deserialize` reads the type that this plan describes.
    pub fn read<T>(&self, read: impl FnOnce() -> T) -> T {
        let outer = EXPECTED.replace(Some(self.clone()));
        let value = read();
        EXPECTED.set(outer);
        value
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Place(place) => place.serialize(serializer),
            Self::Payload(payload) => payload.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let plan = EXPECTED.with_borrow(Clone::clone).unwrap();
        match plan.split() {
            Some((place, inner)) => inner.read(|| place.read(deserializer)).map(|place| Self::Place(place.into())),
            None => plan.payload.read(deserializer).map(Self::Payload),
        }
    }
}

/// A node that serializes through `erased_serde`. `flatten` and internal tags wrap their serializer in another one, so
/// with a plain recursive `Node` the compiler would have to instantiate serializer types without end.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(transparent)]
pub struct Erased(pub Node);

impl Serialize for Erased {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&self.0 as &dyn erased_serde::Serialize, serializer)
    }
}

/// Declares the enum `$value`, which holds a value of any of the listed types, and the enum `$kind`, which selects one
/// of those types for reading.
macro_rules! one_of {
    ($value:ident, $kind:ident: $($name:ident($type:ty),)*) => {
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[serde(untagged)]
        pub enum $value {
            $($name($type),)*
        }

        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $kind {
            $($name,)*
        }

        impl $kind {
            pub fn read<'de, D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<$value, D::Error> {
                match self {
                    $(Self::$name => serde::Deserialize::deserialize(deserializer).map($value::$name),)*
                }
            }
        }
    };
}
pub(crate) use one_of;
