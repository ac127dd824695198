//! Every shape of derived type, with every marker inside, in DAG-JSON, MemoDB JSON and TJSON.
//!
//! In a row's texts, `@` stands for the marked value and `%` for its TJSON tag.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_dagjson::Set;

use super::any_marker::{AnyMarker, for_each_marker};
use crate::check::round_trip;
use crate::formats::ALL;
use crate::samples::{Newtype, field, map};

/// Adds the same derives to each of the types.
macro_rules! derived {
    ($($item:item)*) => {$(
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        $item
    )*};
}

derived! {
    /// Each of the three formats writes these fields in a different order.
    struct Record { mm: AnyMarker, z: u8, aaa: bool }
    struct TupleStruct(AnyMarker, bool);
    struct Tree { value: AnyMarker, kids: Vec<Tree> }
    enum Chain { End, Next(AnyMarker, Box<Chain>) }

    enum External {
        Unit,
        Newtype(AnyMarker),
        Same(AnyMarker, AnyMarker),
        Mixed(AnyMarker, bool),
        Struct { m: AnyMarker, a: bool },
    }

    #[serde(tag = "type")]
    enum Internal { Unit, Newtype(Record), Struct { m: AnyMarker } }

    /// The key `c` sorts before the key `t`, so a sorted document has the content first.
    #[serde(tag = "t", content = "c")]
    enum Adjacent { Unit, Newtype(AnyMarker), Same(AnyMarker, AnyMarker), Struct { m: AnyMarker } }

    /// The key of the tag sorts before the key of the content, so a sorted document has the tag first.
    #[serde(tag = "t", content = "value")]
    enum TagFirst { Mixed(AnyMarker, bool) }

    #[serde(untagged)]
    enum Untagged { Flag(bool), Struct { m: AnyMarker }, Same(AnyMarker, AnyMarker), Newtype(AnyMarker) }

    struct Flat<T> { n: u8, #[serde(flatten)] rest: T }

    #[derive(Eq, PartialOrd, Ord)]
    enum Key { Second, First }
}

/// Defines one test for each row. A row has a name, a value in which `m()` makes the marker under test, and the texts
/// that are expected in DAG-JSON, MemoDB JSON and TJSON.
macro_rules! table {
    ($($name:ident: |$m:ident| $value:expr, $dag:literal, $memo:literal, $tjson:literal;)*) => {$(
        #[test]
        fn $name() {
            for_each_marker(|marked, encoding| {
                let $m = || marked.clone();
                for ((format, template), text) in ALL.into_iter().zip([$dag, $memo, $tjson]).zip(&encoding.texts) {
                    round_trip(format, &$value, &template.replace('@', text).replace('%', encoding.tag));
                }
            });
        }
    )*};
}

table! {
    a_struct: |m| Record { mm: m(), z: 1, aaa: true },
        r#"{"aaa":true,"mm":@,"z":1}"#,
        r#"{"map":{"z":1,"mm":@,"aaa":true}}"#,
        r#"{"mm:%":@,"z:u":"1","aaa:b":true}"#;
    a_newtype_in_an_option: |m| field(Some(Newtype(m()))),
        r#"{"v":@}"#,
        r#"{"map":{"v":@}}"#,
        r#"{"v:%":@}"#;
    a_tuple_struct: |m| TupleStruct(m(), true),
        "[@,true]",
        "[@,true]",
        r#"{"0:%":@,"1:b":true}"#;
    sequences: |m| field(vec![vec![], vec![m(), m()]]),
        r#"{"v":[[],[@,@]]}"#,
        r#"{"map":{"v":[[],[@,@]]}}"#,
        r#"{"v:A<A<%>>":[[],[@,@]]}"#;
    an_array: |m| field([m(), m()]),
        r#"{"v":[@,@]}"#,
        r#"{"map":{"v":[@,@]}}"#,
        r#"{"v:A<%>":[@,@]}"#;
    a_set: |m| field(Set(vec![m()])),
        r#"{"v":[@]}"#,
        r#"{"map":{"v":[@]}}"#,
        r#"{"v:S<%>":[@]}"#;
    mixed_tuples: |m| field(vec![(m(), 1u8, m())]),
        r#"{"v":[[@,1,@]]}"#,
        r#"{"map":{"v":[[@,1,@]]}}"#,
        r#"{"v:A<O>":[{"0:%":@,"1:u":"1","2:%":@}]}"#;

    string_keys: |m| HashMap::from(["b", "aa", "c"].map(|key| (key.to_owned(), m()))),
        r#"{"aa":@,"b":@,"c":@}"#,
        r#"{"map":{"b":@,"c":@,"aa":@}}"#,
        r#"{"aa:%":@,"b:%":@,"c:%":@}"#;
    integer_keys: |m| BTreeMap::from([(-1, m()), (9, m()), (10, m())]),
        r#"{"-1":@,"10":@,"9":@}"#,
        r#"{"map":{"9":@,"-1":@,"10":@}}"#,
        r#"{"-1:%":@,"10:%":@,"9:%":@}"#;
    bool_keys: |m| BTreeMap::from([(false, m()), (true, m())]),
        r#"{"false":@,"true":@}"#,
        r#"{"map":{"true":@,"false":@}}"#,
        r#"{"false:%":@,"true:%":@}"#;
    enum_keys: |m| BTreeMap::from([(Key::Second, m()), (Key::First, m())]),
        r#"{"First":@,"Second":@}"#,
        r#"{"map":{"First":@,"Second":@}}"#,
        r#"{"First:%":@,"Second:%":@}"#;

    a_recursive_struct: |m| Tree { value: m(), kids: vec![Tree { value: m(), kids: vec![] }] },
        r#"{"kids":[{"kids":[],"value":@}],"value":@}"#,
        r#"{"map":{"kids":[{"map":{"kids":[],"value":@}}],"value":@}}"#,
        r#"{"value:%":@,"kids:A<O>":[{"value:%":@,"kids:A<>":[]}]}"#;
    a_recursive_enum: |m| Chain::Next(m(), Box::new(Chain::Next(m(), Box::new(Chain::End)))),
        r#"{"Next":[@,{"Next":[@,"End"]}]}"#,
        r#"{"map":{"Next":[@,{"map":{"Next":[@,"End"]}}]}}"#,
        r#"{"Next:O":{"0:%":@,"1:O":{"Next:O":{"0:%":@,"1:s":"End"}}}}"#;

    external_unit_and_newtype: |m| field(vec![External::Unit, External::Newtype(m())]),
        r#"{"v":["Unit",{"Newtype":@}]}"#,
        r#"{"map":{"v":["Unit",{"map":{"Newtype":@}}]}}"#,
        r#"{"v:A<O>":[{"Unit:O":{}},{"Newtype:%":@}]}"#;
    external_tuples: |m| field(vec![External::Same(m(), m()), External::Mixed(m(), true)]),
        r#"{"v":[{"Same":[@,@]},{"Mixed":[@,true]}]}"#,
        r#"{"map":{"v":[{"map":{"Same":[@,@]}},{"map":{"Mixed":[@,true]}}]}}"#,
        r#"{"v:A<O>":[{"Same:A<%>":[@,@]},{"Mixed:O":{"0:%":@,"1:b":true}}]}"#;
    external_struct_and_unit: |m| field(vec![External::Struct { m: m(), a: true }, External::Unit]),
        r#"{"v":[{"Struct":{"a":true,"m":@}},"Unit"]}"#,
        r#"{"map":{"v":[{"map":{"Struct":{"map":{"a":true,"m":@}}}},"Unit"]}}"#,
        r#"{"v:A<O>":[{"Struct:O":{"m:%":@,"a:b":true}},{"Unit:O":{}}]}"#;

    internal_unit_and_struct: |m| field(vec![Internal::Unit, Internal::Struct { m: m() }]),
        r#"{"v":[{"type":"Unit"},{"m":@,"type":"Struct"}]}"#,
        r#"{"map":{"v":[{"map":{"type":"Unit"}},{"map":{"m":@,"type":"Struct"}}]}}"#,
        r#"{"v:A<O>":[{"type:s":"Unit"},{"type:s":"Struct","m:%":@}]}"#;
    internal_newtype: |m| field(vec![Internal::Newtype(Record { mm: m(), z: 1, aaa: true })]),
        r#"{"v":[{"aaa":true,"mm":@,"type":"Newtype","z":1}]}"#,
        r#"{"map":{"v":[{"map":{"z":1,"mm":@,"aaa":true,"type":"Newtype"}}]}}"#,
        r#"{"v:A<O>":[{"type:s":"Newtype","mm:%":@,"z:u":"1","aaa:b":true}]}"#;

    adjacent_unit_and_newtype: |m| field(vec![Adjacent::Unit, Adjacent::Newtype(m())]),
        r#"{"v":[{"t":"Unit"},{"c":@,"t":"Newtype"}]}"#,
        r#"{"map":{"v":[{"map":{"t":"Unit"}},{"map":{"c":@,"t":"Newtype"}}]}}"#,
        r#"{"v:A<O>":[{"t:s":"Unit"},{"t:s":"Newtype","c:%":@}]}"#;
    adjacent_tuple_and_struct: |m| field(vec![Adjacent::Same(m(), m()), Adjacent::Struct { m: m() }]),
        r#"{"v":[{"c":[@,@],"t":"Same"},{"c":{"m":@},"t":"Struct"}]}"#,
        r#"{"map":{"v":[{"map":{"c":[@,@],"t":"Same"}},{"map":{"c":{"map":{"m":@}},"t":"Struct"}}]}}"#,
        r#"{"v:A<O>":[{"t:s":"Same","c:A<%>":[@,@]},{"t:s":"Struct","c:O":{"m:%":@}}]}"#;
    adjacent_mixed_tuple: |m| TagFirst::Mixed(m(), true),
        r#"{"t":"Mixed","value":[@,true]}"#,
        r#"{"map":{"t":"Mixed","value":[@,true]}}"#,
        r#"{"t:s":"Mixed","value:O":{"0:%":@,"1:b":true}}"#;

    untagged_flag_and_newtype: |m| (Untagged::Flag(true), Untagged::Newtype(m())),
        "[true,@]",
        "[true,@]",
        r#"{"0:b":true,"1:%":@}"#;
    untagged_tuple_and_struct: |m| (Untagged::Same(m(), m()), Untagged::Struct { m: m() }),
        r#"[[@,@],{"m":@}]"#,
        r#"[[@,@],{"map":{"m":@}}]"#,
        r#"{"0:A<%>":[@,@],"1:O":{"m:%":@}}"#;

    a_flattened_struct: |m| Flat { n: 2, rest: Record { mm: m(), z: 1, aaa: true } },
        r#"{"aaa":true,"mm":@,"n":2,"z":1}"#,
        r#"{"map":{"n":2,"z":1,"mm":@,"aaa":true}}"#,
        r#"{"aaa:b":true,"mm:%":@,"n:u":"2","z:u":"1"}"#;
    a_flattened_map: |m| Flat { n: 2, rest: map([("aa", m()), ("z", m())]) },
        r#"{"aa":@,"n":2,"z":@}"#,
        r#"{"map":{"n":2,"z":@,"aa":@}}"#,
        r#"{"aa:%":@,"n:u":"2","z:%":@}"#;
    flattened_external_variants: |m| [External::Same(m(), m()), External::Struct { m: m(), a: true }]
        .map(|rest| Flat { n: 2, rest }),
        r#"[{"Same":[@,@],"n":2},{"Struct":{"a":true,"m":@},"n":2}]"#,
        r#"[{"map":{"n":2,"Same":[@,@]}},{"map":{"n":2,"Struct":{"map":{"a":true,"m":@}}}}]"#,
        r#"{"0:O":{"Same:A<%>":[@,@],"n:u":"2"},"1:O":{"Struct:O":{"m:%":@,"a:b":true},"n:u":"2"}}"#;
    a_flattened_internal_variant: |m| Flat { n: 2, rest: Internal::Struct { m: m() } },
        r#"{"m":@,"n":2,"type":"Struct"}"#,
        r#"{"map":{"m":@,"n":2,"type":"Struct"}}"#,
        r#"{"m:%":@,"n:u":"2","type:s":"Struct"}"#;
}
