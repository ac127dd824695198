//! Duplicate members of a TJSON set are found on both sides of the set check's thresholds. A member of more than 1,024
//! bytes is compared through a number that stands for it, and the reader checks an unfinished set at 64 members, at
//! 256 and so on.

use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

fn write(list_or_set: Value) -> serde_tjson::Result<String> {
    serde_tjson::to_string(&Value::from_iter([("v", list_or_set)]))
}

/// Asserts that a set of `members` is written and read without an error.
#[track_caller]
fn assert_unique(members: &[Value]) {
    serde_tjson::from_str::<IgnoredAny>(&write(Value::Set(members.into())).unwrap()).unwrap();
}

/// Asserts that both the writer and the reader report that the member `duplicate` equals the member `original`.
#[track_caller]
fn assert_duplicate(members: &[Value], original: usize, duplicate: usize) {
    let text = write(Value::List(members.into())).unwrap().replacen("v:A", "v:S", 1);
    let write_error = write(Value::Set(members.into())).unwrap_err();
    let read_error = serde_tjson::from_str::<IgnoredAny>(&text).unwrap_err();
    for error in [write_error, read_error] {
        assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateMember, &*format!("v[{duplicate}]")));
        assert!(error.message().ends_with(&format!("equals member {original}")), "{error}");
    }
}

#[test]
fn long_members_that_differ_in_one_place_are_told_apart() {
    let containers: [fn(Vec<Value>) -> Value; 3] =
        [Value::List, Value::Set, |values| ["a", "b", "c"].into_iter().zip(values).collect()];
    for container in containers {
        // The shorter lengths put the whole member near the threshold, and the longer ones each of its three strings.
        for len in (332..342).chain(1016..1026) {
            let member_changed_at = |place| {
                let string = |index| format!("{index}{}{}", "x".repeat(len), if index == place { "y" } else { "z" });
                container((0..3).map(|index| string(index).into()).collect())
            };
            let mut members: Vec<_> = (0..4).map(member_changed_at).collect();
            assert_unique(&members);
            members.push(member_changed_at(1));
            assert_duplicate(&members, 1, 4);
        }
    }
}

#[test]
fn long_inner_sets_are_equal_in_any_order() {
    let strings: Vec<Value> = [1, 1020, 1021, 1022, 1023, 5000].map(|len| "x".repeat(len).into()).into();
    let reversed = strings.iter().rev().cloned().collect();
    let shorter = strings[1..].to_vec();
    assert_duplicate(&[strings, shorter, reversed].map(Value::Set), 0, 2);
}

#[test]
fn a_repeated_scalar_of_any_kind_is_rejected_at_any_place() {
    let kinds: [fn(usize) -> Value; 5] = [
        |number| (number as i64 - 2).into(),
        |number| (number as f64 / 4.0).into(),
        |number| format!("\",]{}", "\\".repeat(number)).into(),
        |number| "x".repeat(20 * number).into(),
        |number| Value::Bytes(vec![7; number]),
    ];
    for member in kinds {
        for len in [1, 2, 3, 63, 64, 65, 255, 256] {
            let members: Vec<_> = (0..len).map(member).collect();
            assert_unique(&members);
            for original in [0, len / 2, len - 1] {
                assert_duplicate(&[members.clone(), vec![member(original)]].concat(), original, len);
            }
        }
    }
}

#[test]
fn of_several_duplicates_the_first_in_the_text_is_reported() {
    for len in [10, 40, 100] {
        let members: Vec<_> = (0..len).chain((0..len).rev()).chain(0..len).map(Value::from).collect();
        assert_duplicate(&members, len - 1, len);
    }
}
