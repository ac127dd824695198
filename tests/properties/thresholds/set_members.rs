//! To compare the members of a TJSON set, a long one is boiled down in stretches of 16 values. The writer compares
//! up to 64 scalars by their text.

use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::model::{Data, Key};

const CONTAINERS: [fn(Vec<Data>) -> Data; 3] =
    [Data::Seq, Data::Set, |values| Data::Map((0..).map(Key::Integer).zip(values).collect())];

#[test]
fn long_members_that_differ_in_one_place_are_told_apart() {
    for (container, len) in
        CONTAINERS.into_iter().flat_map(|container| [15, 16, 17, 18, 33, 34].map(|len| (container, len)))
    {
        let changed_at =
            |place| container((0..len).map(|at| Data::Signed(if at == place { -1 } else { at })).collect());
        let mut members: Vec<_> = (0..=len).map(changed_at).collect();
        let text = serde_tjson::to_string(&Data::Set(members.clone()).into_document()).unwrap();
        serde_tjson::from_str::<IgnoredAny>(&text).unwrap();

        // A repeated member calls for the exact pass, which must blame none of those before it.
        members.push(changed_at(0));
        let as_array = serde_tjson::to_string(&Data::Seq(members.clone()).into_document()).unwrap();
        for error in [
            serde_tjson::to_string(&Data::Set(members).into_document()).unwrap_err(),
            serde_tjson::from_str::<IgnoredAny>(&as_array.replacen("v:A", "v:S", 1)).unwrap_err(),
        ] {
            assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateMember, &*format!("v[{}]", len + 1)));
        }
    }
}

#[test]
fn a_repeated_scalar_of_any_kind_is_refused_at_any_place() {
    let kinds: [fn(usize) -> Value; 5] = [
        |number| (number as i64 - 2).into(),
        |number| (number as f64 / 4.0).into(),
        |number| format!("\",]{}", "\\".repeat(number)).into(),
        |number| "x".repeat(20 * number).into(),
        |number| Value::Bytes(vec![7; number]),
    ];
    let write = |members| serde_tjson::to_string(&Value::from_iter([("v", Value::Set(members))]));
    for (member, len) in kinds.into_iter().flat_map(|member| [1, 2, 3, 63, 64, 65].map(|len| (member, len))) {
        let members: Vec<_> = (0..len).map(member).collect();
        serde_tjson::from_str::<IgnoredAny>(&write(members.clone()).unwrap()).unwrap();
        for again in [0, len / 2, len - 1] {
            let error = write([members.clone(), vec![member(again)]].concat()).unwrap_err();
            assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateMember, &*format!("v[{len}]")));
        }
    }
}
