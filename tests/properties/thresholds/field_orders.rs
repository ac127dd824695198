//! The serializer caches the sorted order of a struct with 9 to 1,024 fields. It identifies the fields by the addresses
//! and lengths of their names, and keeps 31 entries. The cache must never change the output.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use richjson_core::ErrorKind;

use super::assert_exact;
use crate::codec::Format;
use crate::model::{Data, Name};
use crate::seeded;

/// Returns all slices of one string, so that many names have the same address and differ only in their length.
fn overlapping_names() -> Vec<Name> {
    static LETTERS: &str = "zamb\"y";
    (0..LETTERS.len()).flat_map(|start| (start + 1..=LETTERS.len()).map(move |end| &LETTERS[start..end])).collect()
}

/// Returns a struct with the fields `names`, each of which holds its own index.
fn numbered(names: &[Name]) -> Data {
    Data::record(names.iter().copied().zip((0..).map(Data::Unsigned)))
}

fn names() -> impl Strategy<Value = Vec<Name>> {
    let mut plain = overlapping_names();
    plain.retain(|name| !name.contains('"'));
    prop_oneof![subsequence(overlapping_names(), 2..16), subsequence(plain, 2..12)].prop_shuffle()
}

#[test]
fn a_struct_may_have_more_fields_than_the_cache_accepts() {
    for count in [255, 256, 1024, 1025, 65_537] {
        let names: Vec<Name> = (0..count).rev().map(|number| &*number.to_string().leak()).collect();
        assert_exact(&Data::Seq(vec![numbered(&["b", "a"]), numbered(&names), numbered(&["b", "a"])]).into_document());
    }
}

#[test]
fn nested_structs_may_have_more_fields_in_all_than_the_cache_accepts() {
    let names: Vec<Name> = (0..300).rev().map(|number| &*number.to_string().leak()).collect();
    let wrap = |inner, _| Data::record(names.iter().map(|&name| (name, Data::Bool(true))).chain([("inner", inner)]));
    assert_exact(&(0..5).fold(numbered(&names), wrap));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_set_of_skipped_fields_has_its_own_order(names in names(), masks in vec(any::<u16>(), 1..60)) {
        let with_some_skipped = |mask: &u16| {
            let field = |(place, &name): (usize, &Name)| {
                (name, (mask >> place & 1 == 1).then_some(Data::Unsigned(place as u128)))
            };
            Data::Struct(names.iter().enumerate().map(field).collect())
        };
        assert_exact(&Data::Seq(masks.iter().map(with_some_skipped).collect()).into_document());
    }

    #[test]
    fn a_repeated_field_is_rejected_after_a_similar_struct_was_cached(mut names in names(), from: prop::sample::Index) {
        let cached = numbered(&names);
        // Replace the first name with a copy of a later one, which has the same text but another address.
        let repeated: Name = from.get(&names[1..]).to_string().leak();
        names[0] = repeated;
        let data = Data::Seq(vec![cached, numbered(&names)]).into_document();
        for format in Format::CURRENT {
            let error = format.codec().write(&data).unwrap_err();
            prop_assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateKey, "v[1]"));
        }
    }
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn structs_are_still_sorted_when_the_cache_is_full(structs in vec(names(), 1200)) {
        let each_twice = structs.iter().flat_map(|names| [numbered(names), numbered(names)]);
        assert_exact(&Data::Seq(each_twice.collect()).into_document());
    }
}
