//! `Embedded` with `serde_json` as the outer format. The wrapper is put both around and inside each place, and each
//! pair of places, that `places.rs` lists.

use serde::{Serialize, de::DeserializeOwned};
use serde_dagjson::{Embedded, Value};

use crate::formats::DAG;
use crate::node::{Node, Plan};
use crate::payloads::{PAYLOADS, Payload, PayloadKind};
use crate::places::PlaceKind;
use crate::rewriting::{data, is_lookalike, plans};

/// Returns whether `value` round-trips through `serde_json`'s text, and whether it does through a `serde_json::Value`.
fn through_json<T: Serialize + DeserializeOwned + PartialEq>(plan: &Plan, value: &T) -> [Result<bool, String>; 2] {
    let by_text = serde_json::to_string(value).and_then(|text| plan.read(|| serde_json::from_str::<T>(&text)));
    let by_value = serde_json::to_value(value).and_then(|json| plan.read(|| serde_json::from_value(json)));
    [by_text, by_value].map(|result| result.map(|read| read == *value).map_err(|error| error.to_string()))
}

fn round_trips_through_dag_json(plan: &Plan, value: &Node) -> bool {
    DAG.write(value).and_then(|text| plan.read(|| DAG.read::<Node>(&text))).is_ok_and(|read| read == *value)
}

/// Returns whether `serde_json`'s text of `wrapped` is valid DAG-JSON that holds the same data as `bare`.
fn has_same_data(wrapped: &impl Serialize, bare: &Node) -> bool {
    let sorted = serde_json::to_value(wrapped).map(|json| DAG.read::<Value>(&json.to_string()).ok());
    sorted.ok().flatten() == DAG.read(&DAG.write(bare).unwrap()).ok()
}

/// Counts how the cases of a test ended.
#[derive(Debug, Default, PartialEq)]
struct Tally {
    /// The value round-tripped.
    same: usize,
    /// `serde_json::Value` rejected the value. It has no wide integers or empty tuples, and sorts a tag after its
    /// content.
    rejected: usize,
    /// A link in a newtype became bytes when serde buffered an adjacently tagged variant, as `docs/known-limits.md`
    /// lists.
    listed: usize,
    /// Descriptions of the first cases that failed.
    wrong: Vec<String>,
}

impl Tally {
    fn require(&mut self, holds: bool, what: &str, plan: &Plan) {
        if !holds && self.wrong.len() < 40 {
            self.wrong.push(format!("{what}: {plan:?}"));
        }
    }

    fn round_trip<T: Serialize + DeserializeOwned + PartialEq>(&mut self, plan: &Plan, wrapped: &T) {
        let is_adjacent =
            plan.places.iter().any(|place| matches!(place, PlaceKind::Adjacent | PlaceKind::AdjacentTuple));
        let is_hard = is_adjacent
            || matches!(
                plan.payload,
                PayloadKind::Wide | PayloadKind::Variants | PayloadKind::Adjacent | PayloadKind::External
            );
        match through_json(plan, wrapped) {
            [Ok(true), Ok(true)] => self.same += 1,
            [Ok(true), Err(error)] if is_hard && !error.contains("link") && !error.contains("byte") => {
                self.rejected += 1
            }
            [Ok(true), Ok(false)] if is_adjacent && plan.places.ends_with(&[PlaceKind::Newtype]) => self.listed += 1,
            other => self.require(false, &format!("{other:?}"), plan),
        }
    }
}

#[test]
fn any_type_that_round_trips_through_dag_json_round_trips_in_the_wrapper() {
    use PayloadKind::{Bytes, Cid, Hash, Key, Link};
    let mut tally = Tally::default();
    for plan in PAYLOADS.iter().flat_map(|&payload| plans(payload)) {
        let value = plan.build(&mut (0..));
        if round_trips_through_dag_json(&plan, &value) {
            let is_encoded = matches!(plan.payload, Bytes | Cid | Hash | Key | Link);
            tally.require(!is_encoded || has_same_data(&Embedded(&value), &value), "data", &plan);
            tally.round_trip(&plan, &Embedded(value));
        }
    }
    assert_eq!(tally, Tally { same: 19_730, rejected: 666, listed: 0, wrong: Vec::new() });
}

#[test]
fn a_value_round_trips_with_the_wrapper_around_or_inside_each_place() {
    use PlaceKind::{Flattened, FlattenedLast, Internal, InternalLast};
    let mut tally = Tally::default();
    for (plan, data) in plans(PayloadKind::Any).flat_map(|plan| data().map(|data| (plan.clone(), data))) {
        let bare = plan.around(&Payload::Any(data.clone()));
        let around = Embedded(bare.clone());
        let inside = plan.around(&Payload::Embed(Embedded(data.clone())));

        // Behind `erased_serde` the wrapper cannot see that the format is ours, so it applies its own check for
        // reserved maps. Where both the wrapper and the format accept a value, the text must be the same.
        let text = DAG.write(&bare).ok();
        let is_erased =
            plan.places.iter().any(|place| matches!(place, Flattened | FlattenedLast | Internal | InternalLast));
        let may_differ = is_erased && (text.is_none() || is_lookalike(&data));
        tally.require(DAG.write(&around).ok() == text, "ours, around", &plan);
        tally.require(may_differ || DAG.write(&inside).ok() == text, "ours, inside", &plan);

        if is_lookalike(&data) {
            let has_a_key_twice =
                matches!(plan.places[..], [FlattenedLast, FlattenedLast] | [InternalLast, InternalLast]);
            tally.require(
                serde_json::to_string(&around).is_ok() == (text.is_some() || has_a_key_twice),
                "reserved, around",
                &plan,
            );
            tally.require(serde_json::to_string(&inside).is_err(), "reserved, inside", &plan);
        } else if round_trips_through_dag_json(&plan, &bare) {
            tally.require(has_same_data(&around, &bare) && has_same_data(&inside, &bare), "data", &plan);
            tally.round_trip(&plan, &around);
            tally.round_trip(&Plan { payload: PayloadKind::Embed, ..plan }, &inside);
        }
    }
    assert_eq!(tally, Tally { same: 6068, rejected: 24, listed: 2, wrong: Vec::new() });
}
