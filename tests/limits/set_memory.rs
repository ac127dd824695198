//! The memory and time that it takes to check a TJSON set for duplicate members.

use richjson_core::ErrorKind;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_tjson::{Options, Set, value};

use crate::guard::{assert_not_much_slower, with_timeout_and_small_stack};
use crate::meter::{MIB, capped, measure};
use crate::sources::scattered;

/// The documented bound on memory, as a multiple of the longer of input and output.
const BOUND: usize = 16;

fn list(members: impl Iterator<Item = String>) -> String {
    format!("[{}]", members.collect::<Vec<_>>().join(","))
}

/// Returns a document whose only member, `v`, is the set `members`.
fn document(member_tag: &str, members: &str) -> String {
    format!(r#"{{"v:S<{member_tag}>":{members}}}"#)
}

/// Returns the tag of floats inside `levels` arrays or sets, as `opener` says.
fn nested_tag(opener: &str, levels: usize) -> String {
    format!("{}f{}", opener.repeat(levels), ">".repeat(levels))
}

fn numbers(count: usize) -> impl Iterator<Item = String> {
    scattered(count).map(|number| number.to_string())
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "v")]
enum Adjacent {
    Only(IgnoredAny),
}

/// Asserts that the duplicate in the member `v` of `text` is found within the bound. The member is tried in a plain
/// object, and in the two places where the reader jumps ahead: before an enum's tag, and out of order in a tuple.
fn assert_rejected_within_the_bound(text: &str) {
    fn assert_rejected<T: DeserializeOwned>(text: &str) {
        for options in [Options::new(), Options::new().envelopes(true)] {
            let (result, usage) = measure(|| options.from_str::<T>(text).map(drop));
            assert_eq!(result.unwrap_err().kind(), ErrorKind::DuplicateMember);
            assert!(usage.peak <= BOUND * text.len(), "held {} bytes for {} of {text:.40}", usage.peak, text.len());
        }
    }

    let member = &text[1..text.len() - 1];
    assert_rejected::<IgnoredAny>(text);
    assert_rejected::<Adjacent>(&format!(r#"{{{member},"t:s":"Only"}}"#));
    assert_rejected::<(bool, IgnoredAny)>(&format!(r#"{{"1:O":{text},"0:b":true}}"#));
}

#[test]
fn a_duplicate_is_found_within_the_bound() {
    with_timeout_and_small_stack(|| {
        let twice = |member: String| format!("[{member},{member}]");
        let deep = |number: usize| format!("{}{number}{}", "[".repeat(200), "]".repeat(200));
        let object = |members: String| format!("{{{}}}", &members[1..members.len() - 1]);
        for text in [
            document(&nested_tag("A<", 200), &list((0..2000).chain([7]).map(deep))),
            document(&nested_tag("S<", 200), &list((0..500).chain([7]).map(deep))),
            document(&nested_tag("S<", 201), &twice(list((0..200).map(deep)))),
            document("f", &list(numbers(9000).chain(numbers(9000)))),
            document("A<f>", &twice(list(std::iter::repeat_n("0.1".into(), 20_000)))),
            document("S<f>", &twice(list(numbers(9000)))),
            document("S<f>", &twice(list(numbers(9000).map(|number| number + ".3")))),
            document("O", &twice(object(list(numbers(9000).map(|name| format!(r#""{name}:f":1"#)))))),
            document("O", &twice(format!(r#"{{"$:\n{}:b":true}}"#, "k".repeat(MIB)))),
            document("s", &twice(format!("\"{}\"", "a line\\n".repeat(10_000)))),
        ] {
            assert_rejected_within_the_bound(&text);
        }
    });
}

/// An unfinished set is checked at 64 members, 256, 1024 and so on. The most memory is used when the members are unique
/// up to one of those checks, and as short as possible from there to the next.
#[test]
fn a_flood_of_short_duplicates_is_stopped_within_the_bound() {
    with_timeout_and_small_stack(|| {
        for unique in [1, 1024, 4096, 16_384] {
            for duplicates in [unique + 1, 2 * unique, 3 * unique, 100_000] {
                let members = (0..unique).chain(std::iter::repeat_n(0, duplicates.max(2000)));
                assert_rejected_within_the_bound(&document("f", &list(members.map(|number| number.to_string()))));
            }
        }
    });
}

/// Among 300,000 members, about ten pairs are expected to have the same 32-bit hash.
#[test]
fn members_whose_hashes_collide_are_still_unique() {
    with_timeout_and_small_stack(|| {
        let text = document("f", &list((0..300_000).map(|number| number.to_string())));
        capped(BOUND * text.len(), || serde_tjson::from_str::<IgnoredAny>(&text)).unwrap();
    });
}

#[test]
fn deep_duplicates_cost_what_shallow_ones_do() {
    with_timeout_and_small_stack(|| {
        let find_duplicate = |levels| {
            let payload = list((0..10_000).map(|number| number.to_string()));
            let member = format!("{}{payload}{}", "[".repeat(levels), ",[]]".repeat(levels));
            let text = document(&nested_tag("S<", levels + 1), &format!("[{member},{member}]"));
            assert_eq!(serde_tjson::from_str::<IgnoredAny>(&text).unwrap_err().path(), "v[1]");
        };
        assert_not_much_slower("finding a duplicate", || find_duplicate(1), || find_duplicate(100));
    });
}

#[test]
fn a_long_key_with_escapes_is_written_in_a_set_within_the_bound() {
    with_timeout_and_small_stack(|| {
        for start in ["$:\n", "\n", "$"] {
            for options in [Options::new(), Options::new().envelopes(true)] {
                let document = value!({"v": Set([value!({format!("{start}{}", "k".repeat(MIB)): true})])});
                capped(BOUND * MIB, || options.to_string(&document)).unwrap();
            }
        }
    });
}

#[test]
fn a_set_of_the_shortest_members_is_written_within_the_bound() {
    with_timeout_and_small_stack(|| {
        for len in [5000, 8193, 12_000] {
            let document = value!({"v": (0..len).collect::<Set<Vec<_>>>()});
            let (text, usage) = measure(|| serde_tjson::to_string(&document).unwrap());
            assert!(usage.peak <= BOUND * text.len(), "held {} bytes to write {}", usage.peak, text.len());
        }
    });
}
