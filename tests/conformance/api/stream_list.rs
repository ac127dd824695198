//! The elements of one list in a reader, and the documents in a slice.

use std::collections::BTreeMap;
use std::io::{Read, read_to_string};

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_dagjson::ErrorKind::*;
use serde_dagjson::{Error, RawValue, Result, Set, Value, value};

use crate::check::mentions;
use crate::formats::{ALL, DAG, ENVELOPES, Format, TJSON, with_options};
use crate::samples::{Field, cid};

fn list<T: DeserializeOwned>(format: Format, text: &str, pointer: &str) -> (Vec<T>, Option<Error>) {
    let items: Vec<Result<T>> =
        with_options!(format, |options| options.stream_list(text.as_bytes(), pointer).collect());
    let (elements, mut errors): (Vec<_>, Vec<_>) = items.into_iter().partition(Result::is_ok);
    assert!(errors.len() <= 1);
    (elements.into_iter().flatten().collect(), errors.pop().and_then(Result::err))
}

#[track_caller]
fn yields(format: Format, text: &str, pointer: &str, expected: &[u8]) {
    let (elements, error) = list::<u8>(format, text, pointer);
    assert_eq!((&*elements, error.map(|error| error.to_string())), (expected, None));
}

#[test]
fn a_pointer_names_data() {
    let document = value!({"a/b": {"~": [1]}, "pages": [{"items": []}, {"items": [2, 3]}], "set": Set([[4], [5]])});
    for format in ALL.into_iter().chain([ENVELOPES]) {
        let text = format.write_pretty(&document).unwrap();
        yields(format, &text, "/a~1b/~0", &[1]);
        yields(format, &text, "/pages/0/items", &[]);
        yields(format, &text, "/pages/1/items", &[2, 3]);
        yields(format, &text, "/set/1", &[5]);
    }
    yields(DAG, "\u{feff} [1, 2] ", "", &[1, 2]);
    yields(ENVELOPES, r#"{"$:A<u>":["1"]}"#, "", &[1]);
    yields(ENVELOPES, r#"{"$$:A<O>":[{"$null:b":true},{"$:A\u003cu\u003e":["1","2"]}]}"#, "/$/1", &[1, 2]);
}

#[test]
fn a_pointer_that_leads_to_no_list_says_what_is_there() {
    let document = value!({"link": cid(), "meta": {"count": 2, "next": "x"}, "rows": [[1], [2]]});
    for format in ALL {
        let text = format.write(&document).unwrap();
        for (pointer, path, words) in [
            ("", "", "found a map"),
            ("/meta/count", "meta.count", "found the integer `2`"),
            ("/meta/next/0", "meta.next", "found the string `x`"),
            ("/meta/rows", "meta", "`count`"),
            ("/row", "", "no member `row`"),
            ("/rows/2", "rows", "a length of 2"),
            ("/rows/first", "rows", "`first` is no index"),
            ("/link/~1", "link", if format == TJSON { "found bytes" } else { "found a link" }),
            ("rows", "", "starts with `/`"),
        ] {
            let (elements, error) = list::<Value>(format, &text, pointer);
            let error = error.unwrap();
            assert_eq!((elements.len(), error.kind(), error.path()), (0, Mismatch, path), "{pointer}: {error}");
            mentions(error, words);
        }
    }
}

#[test]
fn paths_and_positions_count_from_the_start_of_the_document() {
    let rows = "{\"v\": 1},\n".repeat(20_000);
    let (elements, error) = list::<Field<u8>>(DAG, &format!("{{\"é\":\n[{rows} {{\"v\": 300}}]}}"), "/é");
    assert_eq!(elements.len(), 20_000);
    assert_eq!(error.unwrap().to_string(), "é[20000].v: 300 is out of range for u8 at line 20002 column 8");

    let text = format!("{{\"rows\":\n[{rows} {{\"v\": 2}}], \"rows\": 1}}");
    let (elements, error) = list::<Field<u8>>(DAG, &text, "/rows");
    assert_eq!((elements.len(), error.unwrap().to_string()), (20_001, DAG.judge(&text).unwrap_err().to_string()));
}

#[test]
fn a_number_that_may_be_cut_short_is_not_yielded() {
    let (elements, error) = list::<u8>(DAG, "[1,25", "");
    assert_eq!((elements, error.unwrap().kind()), (vec![1], Eof));
}

#[test]
fn a_set_with_a_duplicate_yields_nothing() {
    for (text, pointer) in [(r#"{"v:S<u>":["1","2","1"]}"#, "/v"), (r#"{"v:S<A<u>>":[["1"],["1"]]}"#, "/v/0")] {
        let (elements, error) = list::<u8>(TJSON, text, pointer);
        assert_eq!((elements.len(), error.unwrap().kind()), (0, DuplicateMember));
    }
    yields(TJSON, r#"{"v:S<A<u>>":[["1"],[]]}"#, "/v/0", &[1]);
}

#[test]
fn a_type_that_swallows_errors_gets_whole_elements_and_passes_no_bad_text() {
    #[derive(Debug, PartialEq)]
    struct Lenient(Option<Vec<Vec<u8>>>);

    impl<'de> Deserialize<'de> for Lenient {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(Self(Vec::deserialize(deserializer).ok()))
        }
    }

    let (elements, error) = list::<Lenient>(DAG, &format!("[{}[[1,]]]", r#"[[1],[2]],[["x"],[3]],"#.repeat(9000)), "");
    assert!(elements.chunks(2).all(|pair| pair == [Lenient(Some(vec![vec![1], vec![2]])), Lenient(None)]));
    assert_eq!((elements.len(), error.unwrap().kind()), (18_000, Syntax));
}

#[test]
fn documents_in_memory_lend_their_text() {
    let text = "{\"v\":\"a\"}\n[ 1 ]";
    let raw: Vec<RawValue> = serde_dagjson::Deserializer::from_str(text).into_iter().map(Result::unwrap).collect();
    assert_eq!([raw[0].get(), raw[1].get()], ["{\"v\":\"a\"}", "[ 1 ]"]);

    let mut deserializer = serde_dagjson::Deserializer::from_str("7 {\"v\":\"a\"}\n{\"v\":1} {}");
    assert_eq!(u8::deserialize(&mut deserializer).unwrap(), 7);
    let mut maps = deserializer.into_iter::<BTreeMap<&str, &str>>();
    assert_eq!((maps.next().unwrap().unwrap()["v"], maps.byte_offset()), ("a", 11));
    assert_eq!((maps.next().unwrap().unwrap_err().line(), maps.byte_offset()), (Some(2), 12));
    assert!(maps.next().is_none());
}

#[test]
fn a_deserializer_that_has_failed_yields_its_error() {
    let mut deserializer = serde_dagjson::Deserializer::from_str("[01] [2]");
    IgnoredAny::deserialize(&mut deserializer).unwrap_err();
    let kinds: Vec<_> = deserializer.into_iter::<Value>().map(|item| item.unwrap_err().kind()).collect();
    assert_eq!(kinds, [Syntax]);
}

#[test]
fn a_stream_gives_back_what_it_has_not_used() {
    let body = "HELLO".repeat(3000);
    for format in ALL {
        let input = format.write(&value!({"v": 5})).unwrap() + &body;
        let (unused, reader) = with_options!(format, |options| {
            let mut headers = options.stream::<Field<u8>, _>(input.as_bytes());
            assert_eq!(headers.next().unwrap().unwrap().v, 5);
            headers.into_parts()
        });
        assert_eq!(read_to_string(unused.chain(reader)).unwrap(), body);
    }
}

#[test]
fn a_byte_order_mark_that_is_cut_short_is_an_early_end() {
    for (format, input) in ALL.into_iter().flat_map(|format| [(format, &b"\xef"[..]), (format, b"\xef\xbb")]) {
        let first = with_options!(format, |options| options.deserializer(input).into_iter::<Value>().next());
        assert_eq!(first.unwrap().unwrap_err().kind(), Eof);
    }
}
