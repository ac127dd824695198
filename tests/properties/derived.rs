//! Checks that random values of derived types round-trip through every format.
//!
//! The other property tests imitate `Serialize` and `Deserialize` with a model. Real derives add two things that the
//! model lacks: the standard collections, and the buffering that serde does for flattened fields and tagged enums.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proptest::collection::{btree_map, btree_set, hash_map, vec};
use proptest::option;
use proptest::prelude::*;
use richjson_core::{ByteBuf, Set, Value, from_value, to_value};
use serde::{Deserialize, Serialize};

use crate::codec::Format;
use crate::model::generate::{finite_float, text};
use crate::seeded;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    layers: Vec<Vec<Shape>>,
    author: Option<String>,
    events: Vec<Event>,
    offsets: HashMap<i16, (i8, u64)>,
    labels: Set<BTreeSet<(String, bool)>>,
    #[serde(flatten)]
    extra: BTreeMap<String, ByteBuf>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Empty,
    Circle(f64),
    Text(String, u32),
    Group { shapes: Vec<Shape>, name: Option<char> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Event {
    Opened,
    Saved { size: u64, digest: ByteBuf, note: Option<String> },
}

fn bytes() -> impl Strategy<Value = ByteBuf> {
    vec(any::<u8>(), 0..8).prop_map(ByteBuf::from)
}

fn shape() -> impl Strategy<Value = Shape> {
    let simple = prop_oneof![
        Just(Shape::Empty),
        finite_float().prop_map(Shape::Circle),
        (text(), any::<u32>()).prop_map(|(text, size)| Shape::Text(text, size)),
    ];
    simple.prop_recursive(3, 8, 3, |inner| {
        (vec(inner, 0..3), any::<Option<char>>()).prop_map(|(shapes, name)| Shape::Group { shapes, name })
    })
}

fn event() -> impl Strategy<Value = Event> {
    let saved = (any::<u64>(), bytes(), option::of(text()));
    prop_oneof![Just(Event::Opened), saved.prop_map(|(size, digest, note)| Event::Saved { size, digest, note })]
}

prop_compose! {
    fn drawing()(
        title in text(),
        scale in any::<Option<u8>>(),
        layers in vec(vec(shape(), 0..3), 0..3),
        author in option::of(text()),
        events in vec(event(), 0..3),
        offsets in hash_map(any::<i16>(), any::<(i8, u64)>(), 0..5),
        labels in btree_set((text(), any::<bool>()), 0..4),
        extra in btree_map(text(), bytes(), 0..4),
    ) -> Drawing {
        Drawing { title, scale, layers, author, events, offsets, labels: Set(labels), extra }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_derived_type_round_trips_through_compact_text_pretty_text_and_value(drawing in drawing()) {
        prop_assert_eq!(&from_value::<Drawing>(to_value(&drawing)?)?, &drawing);
        for codec in Format::ALL.map(Format::codec) {
            let text = codec.write(&drawing)?;
            let read: Drawing = codec.read(&text)?;
            prop_assert_eq!(&read, &drawing);
            // The new `HashMap` iterates in a different order, which must not change the text.
            prop_assert_eq!(&codec.write(&read)?, &text);
            prop_assert_eq!(&codec.read::<Drawing>(&codec.write_pretty(&drawing)?)?, &drawing);
            prop_assert_eq!(&from_value::<Drawing>(codec.read::<Value>(&text)?)?, &drawing);
        }
    }
}
