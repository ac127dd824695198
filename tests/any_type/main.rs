//! Tests the rule of `docs/types.md`: a value that round-trips through `serde_json` round-trips through each format.
//!
//! A test type is a *payload*, such as an integer or a `Cid`, inside any number of *places*, such as a struct field or
//! a flattened enum. `node.rs` combines the two at run time.

mod embedding;
#[path = "../formats/mod.rs"]
mod formats;
mod node;
mod payloads;
mod places;
mod rewriting;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_dagjson::ErrorKind;

use formats::{DAG, ENVELOPES, MEMO};
use node::{Node, Plan};
use payloads::{PAYLOADS, PayloadKind};
use places::{PLACES, PlaceKind};

/// If `value` round-trips through `serde_json`, asserts that it does through each format too, and returns `true`.
fn check(plan: &Plan, value: &Node) -> bool {
    let json = serde_json::to_string(value).and_then(|text| plan.read(|| serde_json::from_str::<Node>(&text)));
    if !json.is_ok_and(|read| read == *value) {
        return false;
    }
    for format in [DAG, MEMO, ENVELOPES] {
        let text = match format.write(value) {
            // Of the three formats, only DAG-JSON has integers wider than 64 bits.
            Err(error) if plan.payload == PayloadKind::Wide && format != DAG => {
                assert_eq!(error.kind(), ErrorKind::OutOfRange);
                continue;
            }
            written => written.unwrap_or_else(|error| panic!("{format:?}, {plan:?}: {error}")),
        };
        let strictest = format.canonical().unwrap_or(format);
        for (format, text) in [(strictest, &text), (format, &format.write_pretty(value).unwrap())] {
            let read = plan.read(|| format.read::<Node>(text)).map_err(|error| error.to_string());
            assert_eq!(read.as_ref(), Ok(value), "{format:?}, {plan:?}: {text}");
        }
    }
    true
}

/// Checks the plan with each of its payload's samples, and returns whether any round-tripped through `serde_json`.
fn check_samples(plan: Plan) -> bool {
    (0..plan.payload.samples().len()).filter(|&first| check(&plan, &plan.build(&mut (first..)))).count() > 0
}

#[test]
fn each_payload_as_the_top_level_value() {
    assert_eq!((PAYLOADS.len(), PLACES.len()), (45, 24), "a payload or a place was added or lost");
    for &payload in PAYLOADS {
        let plan = Plan { places: Vec::new(), payload };
        for sample in payload.samples() {
            assert!(check(&plan, &Node::Payload(sample.clone())), "serde_json loses {sample:?}");
        }
    }
}

/// Checks every payload inside `places`, and returns how many of them round-trip through `serde_json` there.
fn check_payloads(places: &[PlaceKind]) -> usize {
    PAYLOADS.iter().filter(|&&payload| check_samples(Plan { places: places.to_vec(), payload })).count()
}

#[test]
fn each_payload_in_each_place() {
    assert_eq!(PLACES.iter().map(|&place| check_payloads(&[place])).sum::<usize>(), 929);
}

#[test]
fn each_payload_in_each_two_places() {
    let pairs = PLACES.iter().flat_map(|&outer| PLACES.iter().map(move |&inner| [outer, inner]));
    assert_eq!(pairs.map(|pair| check_payloads(&pair)).sum::<usize>(), 19_833);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        max_global_rejects: 30_000,
        rng_seed: RngSeed::Fixed(0x5eed),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_nestings(
        places in prop::collection::vec(select(PLACES), 1..7),
        payload in select(PAYLOADS),
        choices in prop::collection::vec(0..60usize, 1..20),
    ) {
        let plan = Plan { places, payload };
        prop_assume!(check(&plan, &plan.build(&mut choices.into_iter().cycle())));
    }
}
