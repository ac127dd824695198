//! The deepest document that the default limit allows can be read and written on a 2 MiB stack, even in a debug build.
//! A document that is one level deeper is rejected.

use std::collections::BTreeMap;
use std::fmt::Debug;

use richjson_core::{ByteBuf, ErrorKind, Set, Value, from_value, to_value};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::codec::Format;
use crate::guard::with_timeout_and_small_stack;
use crate::sources::Document;

const MAX_DEPTH: usize = 256;

/// Applies `wrap` to `innermost` until the document is exactly `MAX_DEPTH` levels deep, and then reads and writes it in
/// every way. Each call of `wrap` adds `levels_per_wrap` levels, and `innermost` itself has `innermost_levels`.
fn check_deepest<T>(levels_per_wrap: usize, (innermost, innermost_levels): (T, usize), wrap: fn(T) -> T)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug + Send + 'static,
{
    with_timeout_and_small_stack(move || {
        let wraps = (MAX_DEPTH - 1 - innermost_levels) / levels_per_wrap;
        assert_eq!(1 + wraps * levels_per_wrap + innermost_levels, MAX_DEPTH);
        let deepest = Document { v: (0..wraps).fold(innermost, |inner, _| wrap(inner)) };
        assert_eq!(from_value::<Document<T>>(to_value(&deepest).unwrap()).unwrap(), deepest);

        for codec in Format::CURRENT.map(Format::codec) {
            let text = codec.write(&deepest).unwrap();
            for text in [&text, &codec.write_pretty(&deepest).unwrap()] {
                assert_eq!(codec.read::<Document<T>>(text).unwrap(), deepest);
                codec.read::<IgnoredAny>(text).unwrap();
            }
            let value: Value = codec.stream(&mut text.as_bytes()).next().unwrap().unwrap();
            assert_eq!(codec.read::<Value>(&codec.write(&value).unwrap()).unwrap(), value);
            assert_eq!(from_value::<Document<T>>(value.clone()).unwrap(), deepest);
            // Truncate the text at its deepest point, so that the error is returned through every level.
            let cut = text.trim_end_matches([']', '}']);
            assert_eq!(codec.read::<Document<T>>(cut).unwrap_err().kind(), ErrorKind::Eof);
        }

        let too_deep = Document { v: deepest };
        for codec in Format::CURRENT.map(Format::codec) {
            assert_eq!(codec.write(&too_deep).unwrap_err().kind(), ErrorKind::DepthLimit);
            let text = codec.max_depth(MAX_DEPTH + 1).write(&too_deep).unwrap();
            assert_eq!(codec.read::<Value>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
            assert_eq!(codec.read::<IgnoredAny>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
        }
    });
}

#[test]
fn lists_in_a_value() {
    check_deepest(1, (Value::Bytes(vec![1]), 0), |inner| Value::List(vec![inner]));
}

#[test]
fn maps_in_a_value() {
    check_deepest(1, (Value::Float(0.5), 0), |inner| Value::from_iter([("z", inner), ("aa", true.into())]));
}

#[test]
fn sets() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Sets(Set<Vec<Sets>>);

    check_deepest(1, (Sets(Set(Vec::new())), 1), |inner| Sets(Set(vec![inner])));
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Node {
    name: String,
    size: u64,
    next: Option<Box<Node>>,
    digest: ByteBuf,
    weight: f32,
}

#[test]
fn structs() {
    check_deepest(1, (Node::default(), 1), |inner| Node { next: Some(inner.into()), ..Node::default() });
}

#[test]
fn structs_of_many_fields() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
            struct Wide {
                $($field: u8,)*
                next: Option<Box<Wide>>,
            }
        };
    }
    wide!(z y x w v u t s r q p o n m l k j i h g f e d c b a);

    check_deepest(1, (Wide::default(), 1), |inner| Wide { next: Some(inner.into()), ..Wide::default() });
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Tree {
    Leaf,
    Number(i32),
    Not(Box<Tree>),
    Pair(String, Box<Tree>),
    Named { z: Box<Tree>, a: bool },
    All(Vec<Tree>),
    Distinct(Set<Vec<Tree>>),
    Keyed(BTreeMap<u8, Tree>),
}

#[test]
fn newtype_variants() {
    check_deepest(1, (Tree::Leaf, 0), |inner| Tree::Not(inner.into()));
}

#[test]
fn tuple_variants() {
    check_deepest(2, (Tree::Number(1), 1), |inner| Tree::Pair("x".into(), inner.into()));
}

#[test]
fn struct_variants() {
    check_deepest(2, (Tree::Number(1), 1), |inner| Tree::Named { z: inner.into(), a: true });
}

#[test]
fn variants_with_lists_sets_and_maps() {
    check_deepest(2, (Tree::Number(1), 1), |inner| Tree::All(vec![inner]));
    check_deepest(2, (Tree::Number(1), 1), |inner| Tree::Distinct(Set(vec![inner])));
    check_deepest(2, (Tree::Number(1), 1), |inner| Tree::Keyed([(1, inner)].into()));
}

#[test]
fn types_that_serde_buffers() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        End,
        Step { next: Box<Tagged> },
    }

    check_deepest(1, (Tagged::End, 1), |inner| Tagged::Step { next: inner.into() });
}

#[test]
fn tuples_whose_members_are_in_reverse_order() {
    with_timeout_and_small_stack(|| {
        let wraps = (MAX_DEPTH - 2) / 2;
        let opening = r#"{"Pair:O":{"1:O":"#.repeat(wraps);
        let text = format!(r#"{{"v:O":{opening}{{"Number:i":"1"}}{}}}"#, r#","0:s":"x"}}"#.repeat(wraps));
        let expected = (0..wraps).fold(Tree::Number(1), |inner, _| Tree::Pair("x".into(), inner.into()));
        assert_eq!(serde_tjson::from_str::<Document<Tree>>(&text).unwrap().v, expected);
    });
}
