//! `Serialize` implementations that break serde's rules, for example by announcing a wrong length or ignoring an error.
//!
//! The result must be either the correct text or an error, and later documents must not be affected.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use richjson_core::ErrorKind;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::codec::Format;
use crate::model::generate::{self, Sample, sample};
use crate::model::{Data, FAILURE, Key, Misbehaving, Misbehaviour};
use crate::thresholds::deep_documents;
use crate::{reference, seeded};

/// Returns the settings under which one value in `data`, chosen by `place`, fails to serialize.
fn failing_in(data: &Data, place: Index, swallows_errors: bool) -> Misbehaviour {
    let counting = Misbehaviour { swallows_errors: true, ..Misbehaviour::default() };
    // Serialize once to count the values. Errors are ignored, so all are counted even if the format rejects some.
    drop(Format::MemoDb.codec().write(&Misbehaving(data, &counting)));
    Misbehaviour { fails_at: Some(place.index(counting.started.get())), swallows_errors, ..Misbehaviour::default() }
}

fn shallow_or_deep() -> impl Strategy<Value = Data> {
    prop_oneof![4 => generate::document(), 1 => deep_documents()]
}

/// A call on a `SerializeMap`.
#[derive(Clone, Debug)]
enum Call {
    Key(Key),
    Value(Data),
}

/// A map that serializes itself by making these calls in order, and ignores any errors that they return.
struct Calls<'a>(&'a [Call]);

impl Serialize for Calls<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for call in self.0 {
            drop(match call {
                Call::Key(key) => map.serialize_key(key),
                Call::Value(value) => map.serialize_value(value),
            });
        }
        map.end()
    }
}

fn call() -> impl Strategy<Value = Call> {
    let values = vec![Data::None, Data::Bool(true), Data::Tuple(vec![Data::UnitVariant("A"), Data::Signed(1)])];
    prop_oneof![(0..3i64).prop_map(|key| Call::Key(Key::Integer(key))), select(values).prop_map(Call::Value)]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_wrong_length_changes_nothing(
        (format, Sample { data, text }) in sample(),
        claimed_len in select(&[0, 1, 1000, usize::MAX][..]),
        hides_seq_len: bool,
    ) {
        let misbehaviour = Misbehaviour { claimed_len: Some(claimed_len), hides_seq_len, ..Misbehaviour::default() };
        prop_assert_eq!(format.codec().max_bytes(text.len()).write(&Misbehaving(&data, &misbehaviour))?, text);
    }

    #[test]
    fn an_error_in_an_inner_value_is_returned_even_if_it_was_ignored(
        (format, Sample { data, .. }) in sample(),
        place: Index,
        swallows_errors: bool,
    ) {
        let mut file = Vec::new();
        let misbehaviour = failing_in(&data, place, swallows_errors);
        let error = format.codec().write_to(&mut file, &Misbehaving(&data, &misbehaviour)).unwrap_err();
        prop_assert_eq!((error.kind(), file.len()), (ErrorKind::Custom, 0));
        prop_assert!(error.to_string().ends_with(FAILURE), "{}", error);
    }

    #[test]
    fn an_ignored_limit_error_still_fails_the_document(
        format in generate::format(),
        data in generate::document(),
        max_depth in 0..12usize,
        max_bytes in 0..1000usize,
    ) {
        let codec = format.codec().max_depth(max_depth).max_bytes(max_bytes);
        let misbehaviour = Misbehaviour { swallows_errors: true, ..Misbehaviour::default() };
        prop_assert_eq!(codec.write(&Misbehaving(&data, &misbehaviour)).ok(), codec.write(&data).ok());
    }

    #[test]
    fn keys_and_values_must_alternate(format in generate::format(), calls in vec(call(), 0..7)) {
        let entry = |pair: &[Call]| match pair {
            [Call::Key(key), Call::Value(value)] => Some((key.clone(), value.clone())),
            _ => None,
        };
        let entries: Option<Vec<_>> = calls.chunks(2).map(entry).collect();
        let expected = entries.and_then(|entries| reference::write(format, &Data::Flattened(entries)));
        prop_assert_eq!(format.codec().write(&Calls(&calls)).ok(), expected);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn an_error_does_not_affect_later_documents_of_a_serializer(
        format in generate::format(),
        plans in vec((shallow_or_deep(), any::<Option<(Index, bool)>>()), 1..5),
    ) {
        let habits_for = |(data, failure): &(Data, Option<(Index, bool)>)| {
            failure.map_or_else(Misbehaviour::default, |(place, swallows_errors)| failing_in(data, place, swallows_errors))
        };
        let misbehaviour: Vec<_> = plans.iter().map(habits_for).collect();
        let values: Vec<_> = plans.iter().zip(&misbehaviour).map(|((data, _), misbehaviour)| Misbehaving(data, misbehaviour)).collect();
        let (results, text) = format.codec().write_each(&values);

        let expected: Vec<_> =
            plans.iter().map(|(data, failure)| reference::write(format, data).filter(|_| failure.is_none())).collect();
        prop_assert!(results.iter().map(Result::is_ok).eq(expected.iter().map(Option::is_some)), "{:?}", results);
        prop_assert_eq!(String::from_utf8(text)?, expected.into_iter().flatten().collect::<Vec<_>>().join("\n"));
    }
}
