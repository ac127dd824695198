//! Tests of the functions, the `Serializer` and the `Deserializer` that every format crate has.

/// Defines the tests of one crate. `$text` and `$pretty` are its compact and its indented encoding of `Field { v: [7u8]
/// }`.
macro_rules! tests_of {
    ($krate:ident, $text:literal, $pretty:literal) => {
        mod $krate {
            use ::$krate::{Deserializer, ErrorKind, Options, Serializer};
            use serde::{Deserialize, Serialize};

            use crate::samples::{Entries, Field, field};

            fn sample() -> Field<Vec<u8>> {
                field(vec![7])
            }

            #[test]
            fn every_function_writes_the_same_text() {
                let mut compact = Vec::new();
                let mut pretty = Vec::new();
                $krate::to_writer(&mut compact, &sample()).unwrap();
                $krate::to_writer_pretty(&mut pretty, &sample()).unwrap();
                assert_eq!($krate::to_string(&sample()).unwrap(), $text);
                assert_eq!($krate::to_string_pretty(&sample()).unwrap(), $pretty);
                assert_eq!([$krate::to_vec(&sample()).unwrap(), compact], [$text.as_bytes(); 2]);
                assert_eq!([$krate::to_vec_pretty(&sample()).unwrap(), pretty], [$pretty.as_bytes(); 2]);
            }

            #[test]
            fn calls_on_one_thread_do_not_affect_each_other() {
                /// A value whose `Serialize` implementation calls `to_string` for another value.
                struct Nested;

                impl Serialize for Nested {
                    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                        assert_eq!($krate::to_string(&sample()).unwrap(), $text);
                        [7u8].serialize(serializer)
                    }
                }

                for _ in 0..2 {
                    assert_eq!($krate::to_string(&field(Nested)).unwrap(), $text);
                    let too_short = Options::new().max_bytes($text.len() - 1);
                    assert_eq!(too_short.to_vec(&sample()).unwrap_err().kind(), ErrorKind::SizeLimit);
                    assert_eq!(Options::new().max_bytes($text.len()).to_string(&sample()).unwrap(), $text);
                    $krate::to_vec(&field(Entries(vec![("a", 1), ("a", 2)]))).unwrap_err();
                }
            }

            #[test]
            fn every_function_reads_the_same_value() {
                assert_eq!($krate::from_str::<Field<_>>($text).ok(), Some(sample()));
                assert_eq!($krate::from_slice::<Field<_>>($text.as_bytes()).ok(), Some(sample()));
                assert_eq!($krate::from_reader::<Field<_>, _>($text.as_bytes()).ok(), Some(sample()));
            }

            #[test]
            fn a_serializer_writes_a_line_for_each_value_that_succeeds() {
                let mut serializer = Serializer::new();
                sample().serialize(&mut serializer).unwrap();
                field(Entries(vec![((), ())])).serialize(&mut serializer).unwrap_err();
                sample().serialize(&mut serializer).unwrap();
                assert_eq!(serializer.into_vec(), concat!($text, "\n", $text).as_bytes());
            }

            #[test]
            fn trailing_text_is_reported_by_end() {
                for (text, kind) in [(concat!($text, " \n"), None), (concat!($text, " x"), Some(ErrorKind::Syntax))] {
                    let mut deserializer = Deserializer::from_slice(text.as_bytes());
                    assert_eq!(Field::deserialize(&mut deserializer).ok(), Some(sample()));
                    assert_eq!(deserializer.end().err().map(|error| error.kind()), kind);
                }
            }

            #[test]
            fn the_serializer_and_the_deserializer_use_the_limits_of_their_options() {
                let options = Options::default().max_depth(1);
                assert_eq!(sample().serialize(&mut options.serializer()).unwrap_err().kind(), ErrorKind::DepthLimit);
                let error = Field::<Vec<u8>>::deserialize(&mut options.deserializer($text.as_bytes())).unwrap_err();
                assert_eq!((error.kind(), error.line()), (ErrorKind::DepthLimit, Some(1)));
            }
        }
    };
}

tests_of!(serde_dagjson, r#"{"v":[7]}"#, "{\n  \"v\": [\n    7\n  ]\n}");
tests_of!(serde_memodbjson, r#"{"map":{"v":[7]}}"#, "{\n  \"map\": {\n    \"v\": [\n      7\n    ]\n  }\n}");
tests_of!(serde_tjson, r#"{"v:A<u>":["7"]}"#, "{\n  \"v:A<u>\": [\n    \"7\"\n  ]\n}");
