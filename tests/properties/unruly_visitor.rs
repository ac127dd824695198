//! A `Deserialize` implementation that breaks serde's protocol can neither make a bad document pass nor lose the
//! reader's place in a good one.

use std::fmt;

use proptest::prelude::*;
use richjson_core::{Cid, ErrorKind};
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess};
use serde::de::{VariantAccess, Visitor};

use crate::codec::Format;
use crate::model::Data;
use crate::model::generate::{Choices, Sample, sample};
use crate::seeded;
use crate::spelling::respell;
use crate::truncation::{damage, damaged};

/// The most calls that are made on one list or map, so that each visit ends.
const MAX_CALLS: usize = 8;

/// Asks for any type or for none, stops early or goes on too long, fails, and swallows errors.
struct Unruly<'a>(&'a mut Choices);

impl Unruly<'_> {
    fn again(&mut self) -> Unruly<'_> {
        Unruly(self.0)
    }

    /// Swallows an error, passes it on, or makes one up.
    fn mishandle<T, E: Error>(&mut self, result: Result<T, E>) -> Result<(), E> {
        match self.0.below(8) {
            7 => Err(E::custom("failed on purpose")),
            6 => result.map(drop),
            _ => Ok(()),
        }
    }
}

impl<'de> DeserializeSeed<'de> for Unruly<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(mut self, deserializer: D) -> Result<(), D::Error> {
        let result = match self.0.below(16) {
            15 => Ok(()),
            14 => f32::deserialize(deserializer).map(drop),
            13 => u8::deserialize(deserializer).map(drop),
            12 => Cid::deserialize(deserializer).map(drop),
            11 => deserializer.deserialize_unit_struct("", self.again()),
            10 => deserializer.deserialize_struct("", &[], self.again()),
            9 => deserializer.deserialize_option(self.again()),
            7 | 8 => deserializer.deserialize_enum("", &[], self.again()),
            4..7 => deserializer.deserialize_tuple(2, self.again()),
            _ => deserializer.deserialize_any(self.again()),
        };
        self.mishandle(result)
    }
}

impl<'de> Visitor<'de> for Unruly<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list, a map or a variant")
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut seq: A) -> Result<(), A::Error> {
        (0..self.0.below(MAX_CALLS)).try_for_each(|_| {
            let element = seq.next_element_seed(self.again());
            self.mishandle(element)
        })
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        (0..self.0.below(MAX_CALLS)).try_for_each(|_| {
            let result = match self.0.below(4) {
                3 => map.next_key_seed(self.again()).map(drop),
                2 => map.next_value_seed(self.again()),
                _ => map.next_key::<IgnoredAny>().and_then(|_| map.next_value_seed(self.again())),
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

/// Gives the member `before` to an [`Unruly`] whose outcome it ignores, and returns the string under `after`.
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
        drop(map.next_value_seed(Unruly(&mut self.0)));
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
    fn the_next_member_is_found_whatever_became_of_the_last(
        (format, Sample { data, .. }) in sample(),
        spelling in Choices::any(),
        choices in Choices::any(),
    ) {
        let text = format.map([("before", "O", &*respell(format, &data, spelling)), ("after", "s", "\"intact\"")]);
        prop_assert_eq!(format.codec().read_seed(text.as_bytes(), Neighbour(choices))?, "intact");
    }

    #[test]
    fn no_visitor_makes_a_bad_document_pass(
        (format, Sample { data, .. }) in sample(),
        spelling in Choices::any(),
        changes in damage(),
        mut choices in Choices::any(),
    ) {
        let input = damaged(&respell(format, &data, spelling), &changes);
        let has_passed = format.codec().read_seed(&input, Unruly(&mut choices)).is_ok();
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
fn an_early_tuple_member_outlasts_a_swallowed_error() {
    // Member 1 waits for its turn, with its tag in an escaped key, while the name `x` is refused.
    let text = br#"{"before:O":{"\u0031:A<A<>>":[[]],"x:b":true},"after:s":"intact"}"#;
    let (as_tuple, elements, swallow) = (4, 2, 0);
    let choices = Choices::fixed(vec![as_tuple, elements, swallow, swallow]);
    assert_eq!(Format::Tjson.codec().read_seed(text, Neighbour(choices)).unwrap(), "intact");
}
