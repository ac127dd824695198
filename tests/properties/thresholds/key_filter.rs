//! The reader proves keys unique with a filter up to 64 of them, then by their order, and failing that with a table.

use proptest::prelude::*;
use proptest::sample::Index;
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::generate::format;
use crate::seeded;

/// Distinct keys that are in order up to some point. The filter sees a key's length and its first, middle and last
/// bytes, so it may be unable to tell them apart.
fn keys() -> impl Strategy<Value = Vec<String>> {
    (prop_oneof![1..10usize, 62..68usize, 68..200usize], any::<Index>(), any::<bool>()).prop_map(
        |(count, sorted, look_alike)| {
            let key = |number| if look_alike { format!("k{number:03}-----") } else { format!("k{number:03}") };
            let mut keys: Vec<_> = (0..count).map(key).collect();
            keys[sorted.index(count + 1).max(count.min(60) * usize::from(look_alike))..].reverse();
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
    fn a_repeated_key_is_found_wherever_it_stands(
        format in format(),
        mut keys in keys(),
        (original, place, is_escaped) in any::<(Index, Index, bool)>(),
    ) {
        let (codec, empty) = (format.codec(), format.map([]));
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
