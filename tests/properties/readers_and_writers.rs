//! Properties of `from_reader` and `to_writer` with readers and writers that are slow, are interrupted or fail.

use std::error::Error as _;
use std::io::{self, Read};

use proptest::prelude::*;
use proptest::sample::Index;
use richjson_core::{Error, ErrorKind, Result, Value};
use serde::de::IgnoredAny;

use crate::codec::{Codec, Format};
use crate::model::generate::{Choices, Sample, sample};
use crate::model::io::{BROKEN, Broken, Chunked, piece_sizes};
use crate::random_encoding::encode_randomly;
use crate::seeded;
use crate::truncation::{damage, damaged};

/// Formats `result` as text, so that two results can be compared even if they contain NaN or an error.
pub fn outcome(result: Result<Value>) -> String {
    format!("{:?}", result.map_err(|error| (error.offset(), error)))
}

/// Returns the kind of the I/O error that caused `error`, if one did.
pub fn io_cause(error: &Error) -> Option<io::ErrorKind> {
    let source = error.source().filter(|_| error.kind() == ErrorKind::Io)?;
    source.downcast_ref().map(io::Error::kind)
}

/// `from_reader` checks the first 4 KiB of a document once 64 KiB have arrived. This function shifts the valid `value`
/// so that the 4 KiB end at each of its bytes in turn, and returns an error if the document is ever rejected.
fn check_every_cut_of_the_early_check(codec: Codec, format: Format, value: &str) -> Result<()> {
    let document = |padding: &str| {
        let tail = format!("\"{}\"", "z".repeat(64 * 1024));
        format.map([("a", "s", &*format!("\"{padding}\"")), ("b", "O", value), ("c", "s", &tail)])
    };
    let shortest = document("");
    let start = shortest.find("\"b").unwrap();
    codec.read::<IgnoredAny>(&shortest)?;
    (0..value.len() + 8).try_for_each(|cut| {
        codec.read_from::<IgnoredAny>(&mut document(&"x".repeat(4096 - start - cut)).as_bytes()).map(drop)
    })
}

#[test]
fn the_early_check_never_rejects_a_valid_document() {
    let common = r#"true,false,null,-12,"é😀\n\u001f""#;
    let values = [
        (Format::Dag, format!(r#"[{common},-1.5e-7,1.0,{{"/":"bafkqabiaaebagba"}},{{"/":{{"bytes":"SGk"}}}}]"#)),
        (Format::MemoDb, format!(r#"[{common},{{"float":"-Infinity"}},{{"cid":"uAXEAAfY"}},{{"base64":"SGk="}}]"#)),
        (Format::Tjson, r#"{"s:S<f>":[1,12,1e2],"t:t":"2016-10-02T07:31:51Z","\ud83d\ude00:d16":"4869"}"#.into()),
    ];
    for (format, value) in values {
        // The wrappers are at the deepest level allowed, where a truncated wrapper looks like one map too many.
        let codec = format.codec().max_depth(if format == Format::Tjson { 3 } else { 2 });
        check_every_cut_of_the_early_check(codec.canonical().unwrap_or(codec), format, &value).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn from_reader_agrees_with_from_slice(
        (format, Sample { data, .. }) in sample(),
        choices in Choices::any(),
        changes in prop::option::of(damage()),
        sizes in piece_sizes(),
    ) {
        let input = damaged(&encode_randomly(format, &data, choices), &changes.unwrap_or_default());
        let from_reader = format.codec().read_from(&mut Chunked::new(&*input, &sizes));
        prop_assert_eq!(outcome(from_reader), outcome(format.codec().read(&input)));
    }

    #[test]
    fn a_failing_reader_is_an_io_error((format, Sample { text, .. }) in sample(), cut: Index, sizes in piece_sizes()) {
        // A failure after the last byte is an error too, because more text might have followed.
        let arrived = &text.as_bytes()[..cut.index(text.len() + 1)];
        let result = format.codec().read_from::<Value>(&mut Chunked::new(arrived.chain(Broken::default()), &sizes));
        prop_assert_eq!(io_cause(&result.unwrap_err()), Some(BROKEN));
    }

    #[test]
    fn a_slow_writer_gets_every_byte((format, Sample { data, text }) in sample(), sizes in piece_sizes()) {
        let codec = format.codec();
        let mut file = Chunked::new(Vec::new(), &sizes);
        codec.write_to(&mut file, &data)?;
        codec.write_pretty_to(&mut file, &data)?;
        prop_assert_eq!(String::from_utf8(file.inner)?, text + &codec.write_pretty(&data)?);
    }

    #[test]
    fn a_failing_writer_is_an_io_error((format, Sample { data, text }) in sample(), room: Index) {
        let codec = format.codec();
        let room = room.index(text.len());
        prop_assert_eq!(io_cause(&codec.write_to(&mut Broken { room }, &data).unwrap_err()), Some(BROKEN));
        prop_assert_eq!(io_cause(&codec.write_pretty_to(&mut Broken { room }, &data).unwrap_err()), Some(BROKEN));
        let full = codec.write_to(&mut &mut vec![0; room][..], &data).unwrap_err();
        prop_assert_eq!(io_cause(&full), Some(io::ErrorKind::WriteZero));
    }
}
