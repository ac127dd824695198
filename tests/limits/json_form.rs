//! The limits and the bound on memory hold under a lone `"/"` in a `JsonForm`.

use std::collections::BTreeMap;

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_dagjson::{ErrorKind, JsonForm, Options};
use serde_json::json;

use crate::codec::Format;
use crate::guard::guarded;
use crate::meter::{KIB, MIB, capped, measure};

/// A map that holds itself under each of the keys in turn.
struct Cycle(&'static [&'static str], usize, Option<usize>);

impl Serialize for Cycle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(keys, turn, len) = *self;
        let mut map = serializer.serialize_map(len)?;
        map.serialize_entry(keys[turn % keys.len()], &Self(keys, turn + 1, len))?;
        map.end()
    }
}

#[test]
fn a_cycle_ends_at_max_depth() {
    guarded(|| {
        for keys in [&["/"][..], &["/", "a"], &["/", "bytes"]] {
            for (format, len) in Format::ALL.into_iter().flat_map(|format| [(format, None), (format, Some(1))]) {
                let error = capped(MIB, || format.codec().write(&JsonForm(Cycle(keys, 0, len)))).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::DepthLimit, "{format:?}, {keys:?}");
            }
        }
    });
}

#[test]
fn an_endless_list_ends_at_max_bytes() {
    struct Endless;

    impl Serialize for Endless {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(0u64..)
        }
    }

    guarded(|| {
        let value = JsonForm(BTreeMap::from([("/", Endless)]));
        let error = capped(MIB, || Options::new().max_bytes(64 * KIB).to_vec(&value)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::SizeLimit);
    });
}

#[test]
fn writing_takes_at_most_three_times_the_output() {
    guarded(|| {
        for len in (0..8).map(|step| 80_000 + 10_000 * step) {
            let text = "m".to_owned() + &"A".repeat(len - 1);
            for (shape, json) in [
                ("tiny maps", json!({"/": vec![json!({"a": 1}); len / 8]})),
                ("tiny lists", json!({"/": {"bytes": vec![json!([]); len]}})),
                ("bytes", json!({"/": {"bytes": text}})),
                ("a string", json!({"/": {"a": text}})),
                ("a key", json!({&text: 1})),
            ] {
                for format in Format::ALL {
                    let value = JsonForm(BTreeMap::from([("v", &json)]));
                    let (written, usage) = measure(|| format.codec().write(&value).unwrap());
                    assert!(usage.peak <= 3 * written.len(), "{format:?}, {shape}: {usage:?} for {}", written.len());
                }
            }
        }
    });
}
