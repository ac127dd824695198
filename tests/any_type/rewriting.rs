//! What `JsonForm`, `RawValue`, `Value` or a marker reads is written back as the same data, or else reading or writing
//! is an error. Each type is tested as the top-level value, in each place and in each pair of places.

use serde_dagjson::{ByteBuf, Cid, JsonForm, Options, Revision, Set, Timestamp, Value, to_value, value};

use crate::formats::{DAG, ENVELOPES, Format, MEMO, MULTIBASE, TJSON};
use crate::node::{Node, Plan};
use crate::payloads::{Payload, PayloadKind};
use crate::places::{PLACES, PlaceKind};

const STRICT_AND_WIDE: Options = Options::new().canonical(true).wide_integers_as_floats(true);
const OLD_STRICT_AND_WIDE: Format = Format::Dag(STRICT_AND_WIDE.revision(Revision::Multibase));
const CANONICAL_MEMO: Format = Format::Memo(serde_memodbjson::Options::new().canonical(true));
const FORMATS: [Format; 8] =
    [DAG, Format::Dag(STRICT_AND_WIDE), MULTIBASE, OLD_STRICT_AND_WIDE, MEMO, CANONICAL_MEMO, TJSON, ENVELOPES];

/// Counts how the cases of a test ended.
#[derive(Debug, Default, PartialEq)]
struct Tally {
    same: usize,
    rejected: usize,
    /// The data changed in a way that the manual lists. See [`is_listed`].
    listed: usize,
}

/// Returns the types that hold `payload` in no place, in one place and in two places.
pub fn plans(payload: PayloadKind) -> impl Iterator<Item = Plan> {
    let pairs = PLACES.iter().flat_map(|&outer| PLACES.iter().map(move |&inner| vec![outer, inner]));
    let places = [vec![]].into_iter().chain(PLACES.iter().map(|&place| vec![place])).chain(pairs);
    places.map(move |places| Plan { places, payload })
}

fn link() -> Value {
    "bafkqabiaaebagba".parse::<Cid>().unwrap().into()
}

/// Returns sample data for the types that can hold any value. The base64 of `either` is `mSGk`, which is valid in both
/// DAG-JSON revisions.
pub fn data() -> [Value; 8] {
    let hi = ByteBuf::from("Hi");
    let either = ByteBuf::from([0x99, 0x21, 0xa4]);
    [
        link(),
        value!(hi),
        value!(either),
        value!({"next": link(), "z": [either]}),
        value!({"/": link()}),
        value!({"/": {"bytes": "SGk"}}),
        value!({"/": "bafkqabiaaebagba"}),
        value!({"/": [{"bytes": -1.5}], "n": null}),
    ]
}

/// Returns whether a plain map in `data` has the form of a link or of bytes.
pub fn is_lookalike(data: &Value) -> bool {
    data["/"].is_string() || data["/"]["bytes"].is_string()
}

fn is_buffered(place: PlaceKind) -> bool {
    ["Internal", "Untagged", "Flattened"].iter().any(|family| format!("{place:?}").starts_with(family))
}

/// Returns whether the manual says that `data` changes here: `docs/known-limits.md` lists the cases for serde's buffer
/// and for `JsonForm`.
fn is_listed(plan: &Plan, format: Format, data: &Value) -> bool {
    match (plan.payload, &plan.places[..]) {
        (PayloadKind::Form, _) if is_lookalike(data) => !matches!(format, Format::Dag(_)),
        (PayloadKind::Form | PayloadKind::Any, &[outer, PlaceKind::Newtype]) if data.is_link() => is_buffered(outer),
        (PayloadKind::Any, places) if data["at"].is_timestamp() => {
            matches!(format, Format::Tjson(_)) && places.iter().copied().any(is_buffered)
        }
        (PayloadKind::DagRaw | PayloadKind::MemoRaw | PayloadKind::TjsonRaw, places) => {
            matches!(places, [PlaceKind::Flattened | PlaceKind::FlattenedLast, PlaceKind::Optional])
        }
        _ => false,
    }
}

impl Tally {
    /// Reads the text of `source` as the type `plan`, and writes it again.
    fn rewrite(&mut self, plan: &Plan, format: Format, source: &Payload) {
        let Ok(text) = format.write(&plan.around(source)) else { return };
        let Ok(again) = plan.read(|| format.read::<Node>(&text)).and_then(|read| format.write(&read)) else {
            self.rejected += 1;
            return;
        };
        if again == text || format.read::<Value>(&again).unwrap() == format.read::<Value>(&text).unwrap() {
            self.same += 1;
            return;
        }
        assert!(is_listed(plan, format, &to_value(source).unwrap()), "{format:?}, {plan:?}: {text} became {again}");
        self.listed += 1;
    }

    /// Compares what a serializer wrote for a wrapper with what it writes for the plain data. `None` stands for an
    /// error.
    fn compare<T: PartialEq + std::fmt::Debug>(&mut self, plan: &Plan, written: Option<T>, expected: Option<T>) {
        match (written, expected) {
            (None, _) => self.rejected += 1,
            (written, expected) => {
                assert_eq!(written, expected, "{plan:?}");
                self.same += 1;
            }
        }
    }
}

fn from_text(formats: &[Format], payload: PayloadKind, sources: &[Payload]) -> Tally {
    let mut tally = Tally::default();
    for plan in plans(payload) {
        for &format in formats {
            sources.iter().for_each(|source| tally.rewrite(&plan, format, source));
        }
    }
    tally
}

fn data_with_timestamp_and_set() -> Vec<Payload> {
    let at: Timestamp = "2016-10-02T07:31:51Z".parse().unwrap();
    data().into_iter().chain([value!({"at": at, "set": Set([1u8])})]).map(Payload::Any).collect()
}

#[test]
fn json_form_from_text() {
    let tally = from_text(&FORMATS, PayloadKind::Form, &data().map(Payload::Any));
    assert_eq!(tally, Tally { same: 22_248, rejected: 2903, listed: 3284 });
}

#[test]
fn value_from_text() {
    assert_eq!(
        from_text(&FORMATS, PayloadKind::Any, &data_with_timestamp_and_set()),
        Tally { same: 31_062, rejected: 1161, listed: 653 }
    );
}

#[test]
fn raw_values_from_text() {
    let kinds = [(0..4, PayloadKind::DagRaw), (4..6, PayloadKind::MemoRaw), (6..8, PayloadKind::TjsonRaw)];
    let tallies = kinds.map(|(own, kind)| from_text(&FORMATS[own], kind, &data_with_timestamp_and_set()));
    let expected = [(5124, 10_064, 40), (3294, 6360, 24), (1733, 6215, 22)];
    assert_eq!(tallies, expected.map(|(same, rejected, listed)| Tally { same, rejected, listed }));
}

/// The input texts are written from the markers themselves, so this also tests writing each marker.
#[test]
fn markers_from_text() {
    use PayloadKind::{Bytes, Cid, Hash, Key, Link, Set, Timestamp};
    let tallies = [Bytes, Hash, Key, Cid, Link, Timestamp, Set].map(|kind| from_text(&FORMATS, kind, &kind.samples()));
    assert_eq!(tallies.each_ref().map(|tally| tally.same), [6904, 3452, 3452, 6904, 7180, 3452, 10_096]);
    assert_eq!(tallies.map(|tally| tally.rejected), [288, 144, 144, 288, 253, 144, 365]);
}

/// Wraps each sample of [`data`] and writes it with each serializer. `wrap` builds the wrapper from the sample's
/// DAG-JSON text and the format of that text.
fn from_values(wrap: fn(&str, Format) -> Payload) -> Tally {
    let mut tally = Tally::default();
    for data in data().into_iter().filter(|data| !is_lookalike(data)) {
        let [current, old] = [DAG, MULTIBASE].map(|format| format.write(&data).unwrap());
        let maps = [&current, &old].map(|text| Payload::Json(serde_json::from_str(text).unwrap()));
        let wrappers = [wrap(&current, DAG), wrap(&old, MULTIBASE)];
        let data = Payload::Any(data);
        for plan in plans(PayloadKind::Any) {
            let data = plan.around(&data);
            let [current, old] = [0, 1].map(|revision| [&wrappers, &maps].map(|all| plan.around(&all[revision])));
            // `flatten` and internal tags accept only maps. A real link is an error there, but a `JsonForm` writes the
            // members of its map, so in that case the plain maps are the expected result.
            for format in [DAG, MULTIBASE, MEMO, TJSON, ENVELOPES] {
                let [wrapper, maps] = if format == MULTIBASE { &old } else { &current };
                let write = |node| format.write(node).and_then(|text| format.read::<Value>(&text)).ok();
                let expected = write(&data).or_else(|| write(maps));
                assert!(write(wrapper).is_some() || write(&data).is_none(), "{format:?}, {plan:?}: {wrapper:?}");
                tally.compare(&plan, write(wrapper), expected);
            }
            let [wrapper, maps] = &current;
            tally.compare(&plan, to_value(wrapper).ok(), to_value(&data).or_else(|_| to_value(maps)).ok());
            let cbor = |node| serde_ipld_dagcbor::to_vec(node).ok();
            tally.compare(&plan, cbor(wrapper), cbor(&data).or_else(|| cbor(maps)));
        }
    }
    tally
}

#[test]
fn json_form_from_values() {
    let tally = from_values(|text, _| Payload::Form(JsonForm(serde_json::from_str(text).unwrap())));
    assert_eq!(tally, Tally { same: 22_085, rejected: 3157, listed: 0 });
}

#[test]
fn raw_value_from_values() {
    let tally = from_values(|text, format| Payload::DagRaw(format.read(text).unwrap()));
    assert_eq!(tally, Tally { same: 20_333, rejected: 4909, listed: 0 });
}
