//! Where a value can stand.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::node::{Erased, Node, one_of};

macro_rules! places {
    ($($name:ident($type:ty) = |$next:ident| $value:expr;)*) => {
        one_of!(Place, PlaceKind: $($name($type),)*);

        pub const PLACES: &[PlaceKind] = &[$(PlaceKind::$name,)*];

        impl PlaceKind {
            /// The place, with as many values from `next` as it holds.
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

/// The tag sorts before `"/"`, so that DAG-JSON lets that key follow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "#")]
pub enum InternalLast {
    Newtype(Erased),
}

/// So does this field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlattenedLast {
    #[serde(rename = "!")]
    first: u8,
    #[serde(flatten)]
    rest: Erased,
}

/// The tag sorts after the content in both orders.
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
