//! The places: each way in which a derived type can contain another value, such as a field or a flattened variant.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::node::{Erased, Node, one_of};

macro_rules! places {
    ($($name:ident($type:ty) = |$next:ident| $value:expr;)*) => {
        one_of!(Place, PlaceKind: $($name($type),)*);

        pub const PLACES: &[PlaceKind] = &[$(PlaceKind::$name,)*];

        impl PlaceKind {
            /// Builds this place, calling `next` for each value that it contains.
            pub fn fill(self, next: &mut dyn FnMut() -> Node) -> Place {
                match self {
                    $(Self::$name => {
                        let $next = next;
                        Place::$name($value)
                    })*
                }
            }
        }
    };
}

places! {
    Field(Fields) = |next| Fields { z: 1, value: next(), a: None };
    Newtype(Newtype) = |next| Newtype(next());
    Optional(Option<Node>) = |next| Some(next());
    List(Vec<Node>) = |next| vec![next(), next()];
    Gaps(Vec<Option<Node>>) = |next| vec![None, Some(next())];
    Tuple((u8, Node)) = |next| (1, next());
    Map(BTreeMap<String, Node>) = |next| [("$".into(), next()), ("a:b".into(), next())].into();
    NumberedMap(BTreeMap<i16, Node>) = |next| [(9, next()), (10, next())].into();
    External(External) = |next| External::Newtype(next());
    ExternalTuple(External) = |next| External::Tuple(next(), true);
    Variants(Vec<External>) = |next| vec![External::Unit, External::Struct { value: next() }];
    Internal(Internal) = |next| Internal::Newtype(Erased(next()));
    InternalField(Internal) = |next| Internal::Struct { value: next() };
    Adjacent(Adjacent) = |next| Adjacent::Newtype(next());
    AdjacentTuple(Adjacent) = |next| Adjacent::Tuple(next(), true);
    Untagged(Untagged) = |next| Untagged::Newtype(next());
    Flattened(Flattened<Erased>) = |next| Flattened { id: 1, rest: Erased(next()) };
    FlattenedField(Flattened<Fields>) = |next| Flattened { id: 1, rest: Fields { z: 1, value: next(), a: Some(2) } };
    FlattenedVariant(Flattened<External>) = |next| Flattened { id: 1, rest: External::Struct { value: next() } };
    FlattenedTuple(Flattened<External>) = |next| Flattened { id: 1, rest: External::Tuple(next(), true) };
    InternalVariant(Internal) = |next| Internal::Enum(External::Struct { value: next() });
    InternalTuple(Internal) = |next| Internal::Enum(External::Tuple(next(), true));
    FlattenedLast(FlattenedLast) = |next| FlattenedLast { first: 1, rest: Erased(next()) };
    InternalLast(InternalLast) = |next| InternalLast::Newtype(Erased(next()));
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fields {
    z: u8,
    value: Node,
    a: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Newtype(Node);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum External {
    Unit,
    Newtype(Node),
    Tuple(Node, bool),
    Struct { value: Node },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
pub enum Internal {
    Newtype(Erased),
    Struct { value: Node },
    Enum(External),
}

/// An internally tagged enum whose tag sorts before `"/"`, so that DAG-JSON allows a plain key `"/"` beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "#")]
pub enum InternalLast {
    Newtype(Erased),
}

/// A struct whose own field sorts before `"/"`, so that DAG-JSON allows a plain key `"/"` in the flattened part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlattenedLast {
    #[serde(rename = "!")]
    first: u8,
    #[serde(flatten)]
    rest: Erased,
}

/// An adjacently tagged enum whose tag sorts after its content, in the key orders of both DAG-JSON and MemoDB JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data")]
pub enum Adjacent {
    Newtype(Node),
    Tuple(Node, bool),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Untagged {
    Other { other: u8 },
    Newtype(Node),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flattened<T> {
    id: u8,
    #[serde(flatten)]
    rest: T,
}
