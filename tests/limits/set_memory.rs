//! What it takes to prove a TJSON set's members unique, or to find the one that is not.

use richjson_core::ErrorKind;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_tjson::{Options, Set, value};

use crate::guard::{assert_same_order, guarded};
use crate::meter::{MIB, lean_writing, measure};
use crate::sources::scattered;

fn list(members: impl Iterator<Item = String>) -> String {
    format!("[{}]", members.collect::<Vec<_>>().join(","))
}

fn document(tag: &str, members: &str) -> String {
    format!(r#"{{"v:S<{tag}>":{members}}}"#)
}

fn nested(kind: &str, levels: usize) -> String {
    format!("{}f{}", kind.repeat(levels), ">".repeat(levels))
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "v")]
enum Adjacent {
    Only(IgnoredAny),
}

/// The document's member `v` has a duplicate, which is found within the bound wherever that member stands.
fn is_refused_in_four_times_the_input(text: &str) {
    fn refuse<T: DeserializeOwned>(text: &str) {
        for options in [Options::new(), Options::new().envelopes(true)] {
            let (result, usage) = measure(|| options.from_str::<T>(text).map(drop));
            assert_eq!(result.unwrap_err().kind(), ErrorKind::DuplicateMember);
            assert!(usage.peak <= 4 * text.len(), "held {} bytes for {} of {text:.40}", usage.peak, text.len());
        }
    }

    let member = &text[1..text.len() - 1];
    refuse::<IgnoredAny>(text);
    refuse::<Adjacent>(&format!(r#"{{{member},"t:s":"Only"}}"#));
    refuse::<(bool, IgnoredAny)>(&format!(r#"{{"1:O":{text},"0:b":true}}"#));
}

#[test]
fn a_duplicate_is_found_in_four_times_the_input() {
    guarded(|| {
        let numbers = |count| scattered(count).map(|number| number.to_string());
        let twice = |member: String| format!("[{member},{member}]");
        let deep = |number: usize| format!("{}{number}{}", "[".repeat(200), "]".repeat(200));
        let object = |members: String| format!("{{{}}}", &members[1..members.len() - 1]);
        for text in [
            document(&nested("A<", 200), &list((0..2000).chain([7]).map(deep))),
            document(&nested("S<", 200), &list((0..500).chain([7]).map(deep))),
            document(&nested("S<", 201), &twice(list((0..200).map(deep)))),
            document("f", &list(numbers(9000).chain(numbers(9000)))),
            document("f", &list(numbers(9000).chain(std::iter::repeat_n("1".into(), 50_000)))),
            document("A<f>", &twice(list(std::iter::repeat_n("0.1".into(), 20_000)))),
            document("S<f>", &twice(list(numbers(9000)))),
            document("S<f>", &twice(list(numbers(9000).map(|number| number + ".3")))),
            document("O", &twice(object(list(numbers(9000).map(|name| format!(r#""{name}:f":1"#)))))),
            document("O", &twice(format!(r#"{{"$:\n{}:b":true}}"#, "k".repeat(MIB)))),
            document("s", &twice(format!("\"{}\"", "a line\\n".repeat(10_000)))),
        ] {
            is_refused_in_four_times_the_input(&text);
        }
    });
}

#[test]
fn so_many_members_that_their_prints_collide_are_still_unique() {
    guarded(|| {
        let text = document("f", &list((0..300_000).map(|number| number.to_string())));
        let (result, usage) = measure(|| serde_tjson::from_str::<IgnoredAny>(&text));
        result.unwrap();
        assert!(usage.peak < text.len(), "held {} bytes for {}", usage.peak, text.len());
    });
}

#[test]
fn deep_duplicates_cost_what_shallow_ones_do() {
    guarded(|| {
        let refuse = |levels| {
            let payload = list((0..10_000).map(|number| number.to_string()));
            let member = format!("{}{payload}{}", "[".repeat(levels), ",[]]".repeat(levels));
            let text = document(&nested("S<", levels + 1), &format!("[{member},{member}]"));
            assert_eq!(serde_tjson::from_str::<IgnoredAny>(&text).unwrap_err().path(), "v[1]");
        };
        assert_same_order("finding a duplicate", || refuse(1), || refuse(100));
    });
}

#[test]
fn a_long_key_with_escapes_is_written_in_a_set_within_the_bound() {
    guarded(|| {
        for start in ["$:\n", "\n", "$"] {
            for options in [Options::new(), Options::new().envelopes(true)] {
                let document = value!({"v": Set([value!({format!("{start}{}", "k".repeat(MIB)): true})])});
                lean_writing((start, options), || options.to_string(&document).unwrap());
            }
        }
    });
}
