//! A payload that is nested a hundred levels deep costs about as much to read and write as a top-level payload. No
//! level of nesting may scan or move the payload again.

use richjson_core::{Set, Value};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::codec::Format;
use crate::guard::{assert_not_much_slower, with_timeout_and_small_stack};
use crate::meter::{KIB, MIB, measure};
use crate::sources::Document;

const LEVELS: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Tree {
    Leaf,
    Numbers(Vec<u32>),
    Text(String),
    Mixed(Vec<Tree>),
    Distinct(Set<Vec<Tree>>),
    Pair(bool, Box<Tree>),
    Unsorted { z: Box<Tree>, a: bool },
}

/// Returns a payload of many small values, which would be costly to read more than once.
fn numbers() -> Tree {
    Tree::Numbers((0..10_000).collect())
}

/// Returns a payload of one long string, which would be costly to move more than once.
fn text() -> Tree {
    Tree::Text("x".repeat(MIB))
}

/// Nests each payload once and `LEVELS` times with `wrap`, and compares the costs of writing, reading and skipping.
fn check_nested(wrap: fn(Tree) -> Tree) {
    with_timeout_and_small_stack(move || {
        for (codec, payload) in
            Format::CURRENT.iter().flat_map(|format| [numbers(), text()].map(|payload| (format.codec(), payload)))
        {
            let nest = |levels| Document { v: (0..levels).fold(payload.clone(), |inner, _| wrap(inner)) };
            let shallow = nest(1);
            let deep = nest(LEVELS);
            let write = |document| codec.write(document).unwrap();
            assert_not_much_slower("writing", || write(&shallow), || write(&deep));

            let (shallow_text, shallow_usage) = measure(|| write(&shallow));
            let (deep_text, deep_usage) = measure(|| write(&deep));
            let allowed_peak = 2 * (shallow_usage.peak + deep_text.len());
            assert!(deep_usage.peak <= allowed_peak, "{deep_usage:?}, against {shallow_usage:?} at one level");

            let read = |text: &str| codec.read::<Document<Tree>>(text).unwrap();
            assert!(read(&deep_text) == deep);
            assert_not_much_slower("reading", || read(&shallow_text), || read(&deep_text));
            let skip = |text: &str| codec.read::<IgnoredAny>(text).unwrap();
            assert_not_much_slower("skipping", || skip(&shallow_text), || skip(&deep_text));
        }
    });
}

#[test]
fn sets() {
    check_nested(|inner| Tree::Distinct(Set(vec![inner, Tree::Leaf])));
}

#[test]
fn mixed_enums() {
    check_nested(|inner| Tree::Mixed(vec![Tree::Leaf, inner, Tree::Leaf]));
}

#[test]
fn mixed_tuples() {
    check_nested(|inner| Tree::Pair(true, inner.into()));
}

#[test]
fn unsorted_structs() {
    check_nested(|inner| Tree::Unsorted { z: inner.into(), a: true });
}

#[test]
fn adjacently_tagged_enums_whose_tags_come_last() {
    #[derive(Deserialize)]
    #[serde(tag = "type", content = "data")]
    enum Nest {
        Text(#[allow(dead_code)] Vec<IgnoredAny>),
        Inner(#[allow(dead_code)] Box<Nest>),
    }
    with_timeout_and_small_stack(|| {
        let payload = format!("[{}]", vec![r#""a""#; 20_000].join(","));
        for format in Format::CURRENT {
            let wrap = |tag, data: &str, name| format.map([("data", tag, data), ("type", "s", name)]);
            let nest = |levels| {
                (0..levels).fold(wrap("A<s>", &payload, r#""Text""#), |inner, _| wrap("O", &inner, r#""Inner""#))
            };
            let shallow = nest(1);
            let deep = nest(2 * LEVELS);
            let read = |text: &str| format.codec().read::<Nest>(text).unwrap();
            assert_not_much_slower("reading", || read(&shallow), || read(&deep));
        }
    });
}

#[test]
fn sets_directly_in_sets() {
    with_timeout_and_small_stack(|| {
        let round_trip = |levels| {
            let innermost = Value::Set((0..10_000).map(Value::from).collect());
            let v = (0..levels).fold(innermost, |inner, _| Value::Set(vec![inner, Value::Set(Vec::new())]));
            let document = Document { v };
            assert!(document == serde_tjson::from_slice(&serde_tjson::to_vec(&document).unwrap()).unwrap());
        };
        assert_not_much_slower("a round trip", || round_trip(1), || round_trip(LEVELS));
    });
}

#[test]
fn tuples_whose_members_are_in_reverse_order() {
    with_timeout_and_small_stack(|| {
        let payload = serde_tjson::to_string(&numbers()).unwrap();
        let read = |levels| {
            let opening = r#"{"Pair:O":{"1:O":"#.repeat(levels);
            let closing = r#","0:b":true}}"#.repeat(levels);
            let read: Tree = serde_tjson::from_str(&[&*opening, &payload, &closing].concat()).unwrap();
            assert!(read == (0..levels).fold(numbers(), |inner, _| Tree::Pair(true, inner.into())));
        };
        assert_not_much_slower("reading", || read(1), || read(LEVELS));
    });
}

#[test]
fn empty_arrays_beside_a_deep_one() {
    with_timeout_and_small_stack(|| {
        // The TJSON serializer merges the tag of each empty array with the long tag of the deep array before it.
        let write = |levels| {
            let deep = (0..levels).fold(Value::from(1), |inner, _| Value::List(vec![inner]));
            let v: Vec<_> = [deep].into_iter().chain(vec![Value::List(Vec::new()); 20_000]).collect();
            serde_tjson::to_vec(&Document { v }).unwrap()
        };
        assert_not_much_slower("writing", || write(2), || write(2 * LEVELS));
    });
}

#[test]
fn many_deep_documents_on_one_serializer() {
    with_timeout_and_small_stack(|| {
        let deep = (0..6).fold(Tree::Text("x".repeat(8 * KIB)), |inner, _| Tree::Unsorted { z: inner.into(), a: true });
        let codec = Format::Dag.codec();
        let documents = vec![deep; 600];
        let apart =
            || documents.iter().map(|tree| codec.write(tree).unwrap()).collect::<Vec<_>>().join("\n").into_bytes();
        let together = || codec.write_each(&documents).1;
        assert!(together() == apart());
        assert_not_much_slower("writing on one serializer", apart, together);
    });
}
