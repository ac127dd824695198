//! The writer learns the order of a struct of 9 to 255 fields by the addresses of its names, in 31 slots.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use richjson_core::ErrorKind;

use super::assert_exact;
use crate::codec::Format;
use crate::model::{Data, Name};
use crate::seeded;

/// Slices of one string, so that many share an address and differ only in length, and many sets of them have the
/// same sum of addresses.
fn overlapping_names() -> Vec<Name> {
    static LETTERS: &str = "zamb\"y";
    (0..LETTERS.len()).flat_map(|start| (start + 1..=LETTERS.len()).map(move |end| &LETTERS[start..end])).collect()
}

fn numbered(names: &[Name]) -> Data {
    Data::record(names.iter().copied().zip((0..).map(Data::Unsigned)))
}

fn names() -> impl Strategy<Value = Vec<Name>> {
    let mut plain = overlapping_names();
    plain.retain(|name| !name.contains('"'));
    prop_oneof![subsequence(overlapping_names(), 2..16), subsequence(plain, 2..12)].prop_shuffle()
}

#[test]
fn a_struct_may_have_more_fields_than_can_be_learnt() {
    for count in [255, 256, 65_537] {
        let names: Vec<Name> = (0..count).rev().map(|number| &*number.to_string().leak()).collect();
        assert_exact(&Data::Seq(vec![numbered(&["b", "a"]), numbered(&names), numbered(&["b", "a"])]).into_document());
    }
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
    fn a_repeated_field_is_refused_whatever_was_learnt(mut names in names(), from: prop::sample::Index) {
        let learnt = numbered(&names);
        // The same text, at another address.
        let repeated: Name = from.get(&names[1..]).to_string().leak();
        names[0] = repeated;
        let data = Data::Seq(vec![learnt, numbered(&names)]).into_document();
        for format in Format::CURRENT {
            let error = format.codec().write(&data).unwrap_err();
            prop_assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateKey, "v[1]"));
        }
    }
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn orders_outlast_a_full_table(structs in vec(names(), 1200)) {
        let each_twice = structs.iter().flat_map(|names| [numbered(names), numbered(names)]);
        assert_exact(&Data::Seq(each_twice.collect()).into_document());
    }
}
