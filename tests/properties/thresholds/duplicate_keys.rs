//! The reader detects duplicates among a map's first 64 keys with a bit filter. After that it relies on the keys being
//! sorted, and if they are not, on a hash table. These tests put a duplicate on each side of both transitions.

use proptest::prelude::*;
use proptest::sample::Index;
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::generate::format;
use crate::seeded;

/// Generates distinct keys that are sorted up to a random index, and reversed after it. In half of the cases all keys
/// have the same length and the same first, middle and last bytes, so the reader's filter cannot tell them apart.
fn keys() -> impl Strategy<Value = Vec<String>> {
    (prop_oneof![1..10usize, 62..68usize, 68..200usize], any::<Index>(), any::<bool>()).prop_map(
        |(count, sorted, look_alike)| {
            let key = |number| if look_alike { format!("k{number:03}-----") } else { format!("k{number:03}") };
            let mut keys: Vec<_> = (0..count).map(key).collect();
            let min_sorted_len = if look_alike { count.min(60) } else { 0 };
            let sorted_len = sorted.index(count + 1).max(min_sorted_len);
            keys[sorted_len..].reverse();
            keys
        },
    )
}

fn map_of(format: Format, keys: &[String], value: &str) -> String {
    format.map(keys.iter().map(|key| (&**key, "O", value)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_repeated_key_is_found_at_any_position(
        format in format(),
        mut keys in keys(),
        (original, place, is_escaped) in any::<(Index, Index, bool)>(),
    ) {
        let codec = format.codec();
        let empty = format.map([]);
        let read: Value = codec.read(&map_of(format, &keys, &empty))?;
        prop_assert_eq!(read.as_object().map(|members| members.len()), Some(keys.len()));

        let original = original.index(keys.len());
        let place = original + 1 + place.index(keys.len() - original);
        keys.insert(place, keys[original].replace('k', if is_escaped { "\\u006b" } else { "k" }));
        let text = map_of(format, &keys, &empty);
        let error = codec.read::<IgnoredAny>(&text).unwrap_err();
        let offset = text.rfind(&format!("\"{}", keys[place]));
        prop_assert_eq!((error.kind(), error.offset()), (ErrorKind::DuplicateKey, offset));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_map_shares_no_keys_with_those_inside_it(format in format(), mut outer in keys(), inner in keys()) {
        let inner = map_of(format, &inner, &format.map([]));
        format.codec().read::<IgnoredAny>(&map_of(format, &outer, &inner))?;

        outer.push(outer[0].clone());
        let error = format.codec().read::<IgnoredAny>(&map_of(format, &outer, &inner)).unwrap_err();
        prop_assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateKey, ""));
    }
}
