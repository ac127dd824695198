//! The limits on depth, size and memory hold inside a `JsonForm`, also while it peeks at what is under a key `"/"`.

use std::collections::BTreeMap;

use serde::ser::{Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, Serializer};
use serde_dagjson::{ErrorKind, JsonForm, Options};
use serde_json::json;

use crate::formats::{ALL, DAG};
use crate::guard::with_timeout_and_small_stack;
use crate::meter::{KIB, MIB, capped, measure};

/// The ways in which a `Serialize` implementation can write a map with one member.
#[derive(Clone, Copy, Debug)]
enum MapStyle {
    UnknownLength,
    KnownLength,
    Collected,
    Struct,
    NewtypeVariant,
    StructVariant,
}

const STYLES: [MapStyle; 6] = {
    use MapStyle::*;
    [UnknownLength, KnownLength, Collected, Struct, NewtypeVariant, StructVariant]
};

/// Maps nested without end. Each level uses the next of `keys`, and the last key repeats.
#[derive(Clone, Copy)]
struct EndlessMaps {
    keys: &'static [&'static str],
    style: MapStyle,
}

impl EndlessMaps {
    /// Returns the outermost key and the value under it.
    fn split(self) -> (&'static str, Self) {
        let keys = if self.keys.len() > 1 { &self.keys[1..] } else { self.keys };
        (self.keys[0], Self { keys, ..self })
    }
}

impl Serialize for EndlessMaps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Each style is a function of its own, so that a level uses only the stack that a real type would.
        let write: fn(S, &'static str, Self) -> _ = match self.style {
            MapStyle::UnknownLength | MapStyle::KnownLength => |serializer, key, inner| {
                let mut map = serializer.serialize_map(matches!(inner.style, MapStyle::KnownLength).then_some(1))?;
                map.serialize_entry(key, &inner)?;
                map.end()
            },
            MapStyle::Collected => |serializer, key, inner| serializer.collect_map([(key, inner)]),
            MapStyle::Struct => |serializer, key, inner| {
                let mut fields = serializer.serialize_struct("Endless", 1)?;
                fields.serialize_field(key, &inner)?;
                fields.end()
            },
            MapStyle::NewtypeVariant => {
                |serializer, key, inner| serializer.serialize_newtype_variant("", 0, key, &inner)
            }
            MapStyle::StructVariant => |serializer, key, inner| {
                let (field, inner) = inner.split();
                let mut fields = serializer.serialize_struct_variant("Endless", 0, key, 1)?;
                fields.serialize_field(field, &inner)?;
                fields.end()
            },
        };
        let (key, inner) = self.split();
        write(serializer, key, inner)
    }
}

const KEY_PATHS: [&[&str]; 6] =
    [&["/"], &["/", "a"], &["/", "bytes"], &["bytes"], &["a", "/", "bytes"], &["/", "bytes", "/"]];

#[test]
fn maps_without_end_stop_at_max_depth() {
    with_timeout_and_small_stack(|| {
        for keys in KEY_PATHS {
            for style in STYLES {
                for format in ALL {
                    let error = capped(MIB, || format.write(&JsonForm(EndlessMaps { keys, style }))).unwrap_err();
                    assert_eq!(error.kind(), ErrorKind::DepthLimit, "{format:?}, {keys:?}, {style:?}");
                }
            }
        }
    });
}

#[test]
fn maps_without_end_stop_at_max_depth_behind_erased_serde() {
    with_timeout_and_small_stack(|| {
        for keys in KEY_PATHS {
            for style in STYLES {
                let erased: &dyn erased_serde::Serialize = &EndlessMaps { keys, style };
                assert_eq!(
                    DAG.write(&JsonForm(erased)).unwrap_err().kind(),
                    ErrorKind::DepthLimit,
                    "{keys:?}, {style:?}"
                );
            }
        }
    });
}

#[test]
fn a_key_without_end_is_an_invalid_key() {
    struct EndlessKey;

    impl Serialize for EndlessKey {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry(self, &1)?;
            map.end()
        }
    }

    with_timeout_and_small_stack(|| {
        assert_eq!(DAG.write(&JsonForm(EndlessKey)).unwrap_err().kind(), ErrorKind::InvalidKey);
        let under_slash = BTreeMap::from([("/", EndlessKey)]);
        assert_eq!(DAG.write(&JsonForm(under_slash)).unwrap_err().kind(), ErrorKind::InvalidKey);
    });
}

#[test]
fn a_list_without_end_stops_at_max_bytes() {
    struct EndlessList;

    impl Serialize for EndlessList {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(0u64..)
        }
    }

    with_timeout_and_small_stack(|| {
        let value = JsonForm(BTreeMap::from([("/", EndlessList)]));
        let error = capped(MIB, || Options::new().max_bytes(64 * KIB).to_vec(&value)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::SizeLimit);
    });
}

#[test]
fn writing_holds_at_most_16_times_the_output() {
    with_timeout_and_small_stack(|| {
        for len in (0..8).map(|step| 80_000 + 10_000 * step) {
            let text = "m".to_owned() + &"A".repeat(len - 1);
            for (shape, json) in [
                ("tiny maps", json!({"/": vec![json!({"a": 1}); len / 8]})),
                ("tiny lists", json!({"/": {"bytes": vec![json!([]); len]}})),
                ("bytes", json!({"/": {"bytes": text}})),
                ("a string", json!({"/": {"a": text}})),
                ("a key", json!({&text: 1})),
            ] {
                for format in ALL {
                    let value = JsonForm(BTreeMap::from([("v", &json)]));
                    let (written, usage) = measure(|| format.write(&value).unwrap());
                    assert!(usage.peak <= 16 * written.len(), "{format:?}, {shape}: {usage:?} for {}", written.len());
                }
            }
        }
    });
}
