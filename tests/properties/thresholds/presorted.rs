//! A map of over 24 members that comes in a few sorted runs is merged, if its members are long enough.

use richjson_core::ErrorKind;
use serde::{Serialize, Serializer};

use crate::codec::Format;

/// Keys in this order, each with the value `true`.
struct Entries<'a>(&'a [String]);

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, true)))
    }
}

fn arrivals(count: usize, stem: &str) -> Vec<Vec<String>> {
    let by_number: Vec<_> = (0..count).map(|number| format!("{stem}{}", number * number / 7 + number)).collect();
    let mut by_bytes = by_number.clone();
    by_bytes.sort();
    let in_runs = |runs: usize| (0..runs).flat_map(|run| by_bytes.iter().skip(run).step_by(runs)).cloned().collect();
    let last_first = [&by_bytes[1..], &by_bytes[..1]].concat();
    vec![in_runs(1), in_runs(2), in_runs(3), in_runs(12), last_first, by_number]
}

#[test]
fn every_arrival_gives_the_sorted_text_and_no_repeat_passes() {
    let mut cases = 0;
    for stem in [String::new(), "a stem of over sixteen bytes".into(), "k".repeat(252)] {
        for keys in [24, 25, 512, 513, 1500].into_iter().flat_map(|count| arrivals(count, &stem)) {
            for format in Format::CURRENT {
                let mut sorted = keys.clone();
                sorted.sort_by_key(|key| (if format == Format::MemoDb { key.len() } else { 0 }, key.clone()));
                let expected = format.map(sorted.iter().map(|key| (&**key, "b", "true")));
                assert!(format.codec().write(&Entries(&keys)).unwrap() == expected, "{format:?} {keys:?}");
                for again in [0, keys.len() / 2, keys.len() - 1] {
                    let error = format.codec().write(&Entries(&[&keys, &keys[again..=again]].concat()));
                    assert_eq!(error.unwrap_err().kind(), ErrorKind::DuplicateKey);
                }
                cases += 1;
            }
        }
    }
    assert_eq!(cases, 3 * 5 * 6 * 3);
}
