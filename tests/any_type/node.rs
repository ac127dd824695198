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

/// A value of some [`Plan`]. To a format it is exactly what it holds.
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
    /// The outermost place, and the type inside it.
    fn split(&self) -> Option<(PlaceKind, Self)> {
        let (&outer, inner) = self.places.split_first()?;
        Some((outer, Self { places: inner.to_vec(), payload: self.payload }))
    }

    /// A value of this type, whose payloads are the samples that `choices` pick.
    pub fn build(&self, choices: &mut dyn Iterator<Item = usize>) -> Node {
        let Some((place, inner)) = self.split() else {
            let mut samples = self.payload.samples();
            return Node::Payload(samples.swap_remove(choices.next().unwrap() % samples.len()));
        };
        Node::Place(place.fill(&mut || inner.build(choices)).into())
    }

    /// A value in these places, each of whose payloads is `payload`.
    pub fn around(&self, payload: &Payload) -> Node {
        let wrap = |inner: Node, place: &PlaceKind| Node::Place(place.fill(&mut || inner.clone()).into());
        self.places.iter().rfold(Node::Payload(payload.clone()), wrap)
    }

    /// Runs `read`, in which a `Node` has this type.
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

/// A node for the places that wrap their serializer in another, which would otherwise make types without end.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(transparent)]
pub struct Erased(pub Node);

impl Serialize for Erased {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&self.0 as &dyn erased_serde::Serialize, serializer)
    }
}

/// Declares `$value`, which holds any of the types, and `$kind`, which names one.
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
