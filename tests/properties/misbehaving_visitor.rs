//! A `Deserialize` implementation that breaks serde's protocol cannot make an invalid document pass, and cannot make
//! the reader lose its position in a valid one.

use std::fmt;

use proptest::prelude::*;
use richjson_core::{Cid, ErrorKind};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess};
use serde::de::{VariantAccess, Visitor};

use crate::codec::Format;
use crate::model::Data;
use crate::model::generate::{Choices, Sample, sample};
use crate::random_encoding::encode_randomly;
use crate::seeded;
use crate::truncation::{damage, damaged};

/// The misbehaving visitor makes fewer than this many calls on each list or map, so that every visit ends.
const MAX_CALLS: usize = 8;

/// A seed and visitor that misbehaves as its random choices dictate. It asks for any type or for none, stops early or
/// asks for too much, fails for no reason, and ignores errors.
struct MisbehavingVisitor<'a>(&'a mut Choices);

impl MisbehavingVisitor<'_> {
    fn reborrow(&mut self) -> MisbehavingVisitor<'_> {
        MisbehavingVisitor(self.0)
    }

    /// Randomly returns a new error, returns the error in `result`, or ignores `result`.
    fn mishandle<T, E: Error>(&mut self, result: Result<T, E>) -> Result<(), E> {
        match self.0.below(8) {
            7 => Err(E::custom("failed on purpose")),
            6 => result.map(drop),
            _ => Ok(()),
        }
    }
}

impl<'de> DeserializeSeed<'de> for MisbehavingVisitor<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(mut self, deserializer: D) -> Result<(), D::Error> {
        let result = match self.0.below(16) {
            15 => Ok(()),
            14 => f32::deserialize(deserializer).map(drop),
            13 => u8::deserialize(deserializer).map(drop),
            12 => Cid::deserialize(deserializer).map(drop),
            11 => deserializer.deserialize_unit_struct("", self.reborrow()),
            10 => deserializer.deserialize_struct("", &[], self.reborrow()),
            9 => deserializer.deserialize_option(self.reborrow()),
            7 | 8 => deserializer.deserialize_enum("", &[], self.reborrow()),
            4..7 => deserializer.deserialize_tuple(2, self.reborrow()),
            _ => deserializer.deserialize_any(self.reborrow()),
        };
        self.mishandle(result)
    }
}

impl<'de> Visitor<'de> for MisbehavingVisitor<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list, a map or a variant")
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut seq: A) -> Result<(), A::Error> {
        (0..self.0.below(MAX_CALLS)).try_for_each(|_| {
            let element = seq.next_element_seed(self.reborrow());
            self.mishandle(element)
        })
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        (0..self.0.below(MAX_CALLS)).try_for_each(|_| {
            let result = match self.0.below(4) {
                3 => map.next_key_seed(self.reborrow()).map(drop),
                2 => map.next_value_seed(self.reborrow()),
                _ => map.next_key::<IgnoredAny>().and_then(|_| map.next_value_seed(self.reborrow())),
            };
            self.mishandle(result)
        })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<(), A::Error> {
        let (IgnoredAny, payload) = variant.variant()?;
        match self.0.below(5) {
            4 => Ok(()),
            3 => payload.unit_variant(),
            2 => payload.tuple_variant(2, self),
            1 => payload.struct_variant(&[], self),
            _ => payload.newtype_variant_seed(self),
        }
    }
}

/// Reads a map of two entries. It passes the first value to a misbehaving visitor and ignores the result, and then
/// returns the second value, which is a string.
struct Neighbour(Choices);

impl<'de> DeserializeSeed<'de> for Neighbour {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Neighbour {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of two members")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<String, A::Error> {
        map.next_key::<IgnoredAny>()?;
        drop(map.next_value_seed(MisbehavingVisitor(&mut self.0)));
        let (_, after) = map.next_entry::<IgnoredAny, _>()?.ok_or_else(|| A::Error::missing_field("after"))?;
        Ok(after)
    }
}

#[derive(Debug, Deserialize)]
struct Pair {
    #[serde(rename = "v")]
    _elements: (IgnoredAny, IgnoredAny),
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_next_member_is_found_however_the_previous_one_was_read(
        (format, Sample { data, .. }) in sample(),
        encoding in Choices::any(),
        choices in Choices::any(),
    ) {
        let text = format.map([("before", "O", &*encode_randomly(format, &data, encoding)), ("after", "s", "\"intact\"")]);
        prop_assert_eq!(format.codec().read_seed(text.as_bytes(), Neighbour(choices))?, "intact");
    }

    #[test]
    fn no_visitor_makes_a_bad_document_pass(
        (format, Sample { data, .. }) in sample(),
        encoding in Choices::any(),
        changes in damage(),
        mut choices in Choices::any(),
    ) {
        let input = damaged(&encode_randomly(format, &data, encoding), &changes);
        let has_passed = format.codec().read_seed(&input, MisbehavingVisitor(&mut choices)).is_ok();
        prop_assert!(!has_passed || format.codec().read::<IgnoredAny>(&input).is_ok(), "{}", input.escape_ascii());
    }
}

#[test]
fn elements_left_unread_are_an_error() {
    let uniform = vec![Data::Signed(1); 3];
    let mixed = vec![Data::Signed(1), Data::Bool(true), Data::UnitStruct];
    for (format, elements) in Format::ALL.into_iter().flat_map(|format| [(format, &uniform), (format, &mixed)]) {
        let text = format.codec().write(&Data::Tuple(elements.clone()).into_document()).unwrap();
        let error = format.codec().read::<Pair>(&text).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Mismatch, "v"), "{text}");
    }
}

#[test]
fn a_tuple_member_that_comes_early_is_still_read_after_an_ignored_error() {
    // Member 1 comes before member 0, so the reader postpones it. Its tag is in an escaped key, whose unescaped copy
    // must still exist after the visitor has ignored the error about the name `x`.
    let text = br#"{"before:O":{"\u0031:A<A<>>":[[]],"x:b":true},"after:s":"intact"}"#;
    let read_as_tuple = 4;
    let element_count = 2;
    let ignore_error = 0;
    let choices = Choices::fixed(vec![read_as_tuple, element_count, ignore_error, ignore_error]);
    assert_eq!(Format::Tjson.codec().read_seed(text, Neighbour(choices)).unwrap(), "intact");
}
