//! Fields and keys that borrow from the input.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_dagjson::{Bytes, ErrorKind};

use super::any_marker::{AnyMarker, for_each_marker};
use crate::check::mentions;
use crate::formats::{ALL, DAG};
use crate::samples::{Field, bytes, field};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Borrowing<'a> {
    a: &'a str,
    #[serde(borrow)]
    b: Cow<'a, str>,
    #[serde(borrow)]
    c: Cow<'a, str>,
    #[serde(borrow)]
    d: BTreeMap<&'a str, AnyMarker>,
}

#[test]
fn text_without_escapes_is_borrowed() {
    let templates = [
        r#"{"a":"é","b":"plain","c":"two\nlines","d":{"k:1":@}}"#,
        r#"{"map":{"a":"é","b":"plain","c":"two\nlines","d":{"map":{"k:1":@}}}}"#,
        r#"{"a:s":"é","b:s":"plain","c:s":"two\nlines","d:O":{"k:1:%":@}}"#,
    ];
    for_each_marker(|marked, encoding| {
        let value =
            Borrowing { a: "é", b: "plain".into(), c: "two\nlines".into(), d: [("k:1", marked.clone())].into() };
        for ((format, template), text) in ALL.into_iter().zip(templates).zip(&encoding.texts) {
            let text = template.replace('@', text).replace('%', encoding.tag);
            assert_eq!(format.write(&value).unwrap(), text);
            let read: Borrowing<'_> = format.read(&text).unwrap();
            assert_eq!(read, value);
            assert!(matches!((read.b, read.c), (Cow::Borrowed(_), Cow::Owned(_))), "{format:?}");
        }
    });
}

#[test]
fn text_is_borrowed_through_serdes_buffer() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat<'a> {
        #[serde(flatten, borrow)]
        rest: BTreeMap<&'a str, &'a str>,
    }
    let value = Flat { rest: [("key", "text")].into() };
    for format in ALL {
        assert_eq!(format.read::<Flat<'_>>(&format.write(&value).unwrap()).unwrap(), value);
    }
}

#[test]
fn what_must_be_decoded_cannot_be_borrowed_and_the_error_says_what_to_use() {
    for format in ALL {
        let error = format.read::<Field<&str>>(&format.write(&field("two\nlines")).unwrap()).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Mismatch, "v"));
        mentions(error, "Cow");
    }
    let error = DAG.read::<&Bytes>(&DAG.write(&bytes()).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mismatch);
    mentions(error, "ByteBuf");
}
