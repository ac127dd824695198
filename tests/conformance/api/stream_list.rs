//! Tests of `stream_list`, which yields the elements of one list in a reader.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_dagjson::ErrorKind::*;
use serde_dagjson::{Error, Options, OwnedRawValue, Result, Set, Value, value};

use crate::check::mentions;
use crate::formats::{ALL, DAG, ENVELOPES, Format, TJSON, with_options};
use crate::samples::{Field, cid};

/// Streams the list at `pointer` in `text`, and returns its elements and the error that ended the stream, if any.
fn list<T: DeserializeOwned>(format: Format, text: &str, pointer: &str) -> (Vec<T>, Option<Error>) {
    let items: Vec<Result<T>> =
        with_options!(format, |options| options.stream_list(text.as_bytes(), pointer).collect());
    let (elements, mut errors): (Vec<_>, Vec<_>) = items.into_iter().partition(Result::is_ok);
    assert!(errors.len() <= 1);
    (elements.into_iter().flatten().collect(), errors.pop().and_then(Result::err))
}

#[track_caller]
fn assert_yields(format: Format, text: &str, pointer: &str, expected: &[u8]) {
    let (elements, error) = list::<u8>(format, text, pointer);
    assert_eq!((&*elements, error.map(|error| error.to_string())), (expected, None));
}

#[test]
fn a_pointer_refers_to_the_data_and_not_to_wrappers() {
    let document = value!({"a/b": {"~": [1]}, "pages": [{"items": []}, {"items": [2, 3]}], "set": Set([[4], [5]])});
    for format in ALL.into_iter().chain([ENVELOPES]) {
        let text = format.write_pretty(&document).unwrap();
        assert_yields(format, &text, "/a~1b/~0", &[1]);
        assert_yields(format, &text, "/pages/0/items", &[]);
        assert_yields(format, &text, "/pages/1/items", &[2, 3]);
        assert_yields(format, &text, "/set/1", &[5]);
    }
    assert_yields(DAG, "\u{feff} [1, 2] ", "", &[1, 2]);
    assert_yields(ENVELOPES, r#"{"$:A<u>":["1"]}"#, "", &[1]);
    assert_yields(ENVELOPES, r#"{"$$:A<O>":[{"$null:b":true},{"$:A\u003cu\u003e":["1","2"]}]}"#, "/$/1", &[1, 2]);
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
    assert_eq!((elements.len(), error.unwrap().to_string()), (20_001, DAG.read_value(&text).unwrap_err().to_string()));
}

#[test]
fn a_number_that_may_be_truncated_is_not_yielded() {
    let (elements, error) = list::<u8>(DAG, "[1,25", "");
    assert_eq!((elements, error.unwrap().kind()), (vec![1], Eof));
}

#[test]
fn a_set_with_a_duplicate_yields_nothing() {
    for (text, pointer) in [(r#"{"v:S<u>":["1","2","1"]}"#, "/v"), (r#"{"v:S<A<u>>":[["1"],["1"]]}"#, "/v/0")] {
        let (elements, error) = list::<u8>(TJSON, text, pointer);
        assert_eq!((elements.len(), error.unwrap().kind()), (0, DuplicateMember));
    }
    assert_yields(TJSON, r#"{"v:S<A<u>>":[["1"],[]]}"#, "/v/0", &[1]);
}

#[test]
fn a_type_that_swallows_errors_cannot_make_invalid_text_pass() {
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
fn nesting_before_the_list_is_checked_before_any_element_is_yielded() {
    for depth in 1..5 {
        let too_deep = (0..depth).fold(value!([1]), |inner, _| value!([inner]));
        let document = value!({"a": too_deep, "b": [5, 6]});
        for format in ALL.into_iter().chain([ENVELOPES]) {
            let text = format.write(&document).unwrap();
            let items: Vec<Result<u8>> =
                with_options!(format, |options| options.max_depth(2).stream_list(text.as_bytes(), "/b").collect());
            let whole = with_options!(format, |options| options.max_depth(2).from_str::<Value>(&text)).unwrap_err();
            assert_eq!(whole.kind(), DepthLimit);
            assert!(matches!(&items[..], [Err(error)] if error.to_string() == whole.to_string()), "{text}: {items:?}");
        }
    }

    let mut items = Options::new().max_depth(2).stream_list::<u8, _>(b"[[[1]],[5,6]]".as_slice(), "/1");
    let error = items.next().unwrap().unwrap_err();
    assert_eq!((error.kind(), error.path(), error.offset()), (DepthLimit, "[0][0]", Some(2)));
    assert!(items.next().is_none());
}

#[test]
fn an_error_after_a_long_run_of_whitespace_has_its_exact_position() {
    let run = " \r\n\t ".repeat(30_000);
    for text in ["_[1_,_]", "[_1_2]", "[1,_", "[1_]_x", "[1,_\"é_\"]", "[[_1,_x]]", "[_]_[]"] {
        for (text, pointer) in [(text.to_owned(), ""), (format!(r#"_{{_"a"_:_[_1_]_,_"b"_:_{text}_}}_"#), "/b")] {
            let text = text.replace('_', &run);
            let expected = DAG.read_value(&text).unwrap_err();
            let (_, streamed) = list::<Value>(DAG, &text, pointer);
            for error in [streamed.unwrap(), DAG.read_from::<Value>(&mut text.as_bytes()).unwrap_err()] {
                assert_eq!((error.to_string(), error.offset()), (expected.to_string(), expected.offset()));
            }
        }
    }
}

#[test]
fn whitespace_inside_an_element_is_kept_for_a_raw_value() {
    let run = " ".repeat(300_000);
    let element = format!("[{run}\"{run}\"{run}]");
    let (elements, error) = list::<OwnedRawValue>(DAG, &format!("[{run}{element}{run}]"), "");
    assert!(error.is_none() && elements.len() == 1 && elements[0].get() == element);

    let whole: OwnedRawValue = DAG.read_from(&mut format!("{run}{element}{run}").as_bytes()).unwrap();
    assert!(whole.get() == element);
}

#[test]
fn whitespace_outside_the_list_counts_towards_the_size_limit() {
    let run = " \n".repeat(150_000);
    let text = format!(r#"{{"a":{run}[]{run}}}"#);
    for max_bytes in [200_000, 500_000, text.len() - 1] {
        let options = Options::new().max_bytes(max_bytes);
        let expected = options.from_str::<Value>(&text).unwrap_err().to_string();
        let streamed = options.stream_list::<u8, _>(text.as_bytes(), "/a").next().unwrap();
        assert_eq!(streamed.unwrap_err().to_string(), expected);
        assert_eq!(options.from_reader::<Value, _>(text.as_bytes()).unwrap_err().to_string(), expected);
    }
    assert!(Options::new().max_bytes(text.len()).stream_list::<u8, _>(text.as_bytes(), "/a").next().is_none());
}

#[test]
fn an_invalid_value_at_the_pointer_is_not_mistaken_for_truncated_input() {
    for input in [b"[tru,1]".as_slice(), b"[-\n\xbf\xbf]"] {
        let error = serde_dagjson::stream_list::<u8, _>(input, "/0").next().unwrap().unwrap_err();
        assert_eq!(error.to_string(), DAG.read_value(input).unwrap_err().to_string());
    }
}
