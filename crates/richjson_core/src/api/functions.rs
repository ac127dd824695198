//! The `to_*` and `from_*` family, each as a method of `Options` and as a function with the defaults.

/// See `format_api`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_functions {
    ($name:literal, $sample:literal) => {
        use $crate::__private::serde::de::{Deserialize, DeserializeOwned};
        use $crate::__private::serde::ser::Serialize;
        use $crate::__private::{String, Vec};

        $crate::format_function! {
            #[doc = concat!("Writes `value` as compact ", $name, ".")]
            ///
            #[doc = $crate::format_example!($sample, [to_vec], "assert_eq!(to_vec(&map)?, text.as_bytes());")]
            ///
            /// # Errors
            ///
            /// If the format cannot hold the value, if it passes a limit, or if its own `Serialize` fails.
            fn to_vec[T: ?Sized + Serialize](options, value: &T) -> Result<Vec<u8>> {
                options.serializer().0.compact(value)
            }

            #[doc = concat!("Writes `value` as compact ", $name, ", in a `String`.")]
            ///
            #[doc = $crate::format_example!($sample, [to_string], "assert_eq!(to_string(&map)?, text);")]
            ///
            /// # Errors
            ///
            /// As [`to_vec`].
            fn to_string[T: ?Sized + Serialize](options, value: &T) -> Result<String> {
                $crate::__private::write::into_string(options.to_vec(value)?)
            }

            /// Writes `value` indented by two spaces, for people. The text is not canonical, and its layout may
            /// change between releases.
            ///
            #[doc = $crate::format_example!($sample, [to_vec_pretty],
                "assert!(to_vec_pretty(&map)?.starts_with(b\"{\\n  \"));")]
            ///
            /// # Errors
            ///
            /// As [`to_vec`]. The indentation counts towards `max_bytes`.
            fn to_vec_pretty[T: ?Sized + Serialize](options, value: &T) -> Result<Vec<u8>> {
                options.serializer().0.pretty(value)
            }

            /// Writes `value` as [`to_vec_pretty`] does, in a `String`.
            ///
            #[doc = $crate::format_example!($sample, [to_string_pretty],
                "assert_eq!(to_string_pretty(&map)?.replace([' ', '\\n'], \"\"), text);")]
            ///
            /// # Errors
            ///
            /// As [`to_vec_pretty`].
            fn to_string_pretty[T: ?Sized + Serialize](options, value: &T) -> Result<String> {
                $crate::__private::write::into_string(options.to_vec_pretty(value)?)
            }

            #[doc = concat!("Reads a ", $name, " document from bytes.")]
            ///
            /// `&str` fields and keys, and `#[serde(borrow)]` `Cow` fields, borrow from `input` where it has no
            /// escapes.
            ///
            #[doc = $crate::format_example!($sample, [from_slice],
                "assert_eq!(from_slice::<BTreeMap<String, u32>>(text.as_bytes())?, map);")]
            ///
            /// # Errors
            ///
            /// If the input is not one valid document, also in parts that `T` ignores, if it passes a limit, or if
            /// it does not fit `T`.
            fn from_slice['de, T: Deserialize<'de>](options, input: &'de [u8]) -> Result<T> {
                options.reading().open(input).parse()
            }

            #[doc = concat!("Reads a ", $name, " document from text, borrowing as [`from_slice`] does.")]
            ///
            #[doc = $crate::format_example!($sample, [from_str],
                "assert_eq!(from_str::<BTreeMap<&str, u32>>(text)?[\"id\"], map[\"id\"]);")]
            ///
            /// # Errors
            ///
            /// As [`from_slice`].
            fn from_str['de, T: Deserialize<'de>](options, input: &'de str) -> Result<T> {
                options.reading().open_str(input).parse()
            }
        }

        #[cfg(feature = "std")]
        use $crate::__private::io::{Read, Write};

        #[cfg(feature = "std")]
        $crate::format_function! {
            #[doc = concat!("Writes `value` to `writer` as compact ", $name, ".")]
            ///
            /// The whole document is encoded first, so nothing is written if that fails, and `writer` needs no
            /// buffer. It is not flushed.
            ///
            #[doc = $crate::format_example!($sample, [to_writer],
                "let mut file = Vec::new();", "to_writer(&mut file, &map)?;", "assert_eq!(file, text.as_bytes());")]
            ///
            /// # Errors
            ///
            /// As [`to_vec`], or if `writer` fails.
            fn to_writer[W: Write, T: ?Sized + Serialize](options, writer: W, value: &T) -> Result<()> {
                $crate::__private::io::write_document(writer, &options.to_vec(value)?)
            }

            /// Writes `value` to `writer` as [`to_vec_pretty`] does, or nothing if it cannot be encoded.
            ///
            #[doc = $crate::format_example!($sample, [to_writer_pretty], "to_writer_pretty(std::io::stdout(), &map)?;")]
            ///
            /// # Errors
            ///
            /// As [`to_vec_pretty`], or if `writer` fails.
            fn to_writer_pretty[W: Write, T: ?Sized + Serialize](options, writer: W, value: &T) -> Result<()> {
                $crate::__private::io::write_document(writer, &options.to_vec_pretty(value)?)
            }

            #[doc = concat!("Reads all of `reader` as one ", $name, " document.")]
            ///
            /// The text is read in large blocks and held in memory, so `reader` needs no buffer. For many documents,
            /// or for a connection that stays open, use [`stream`].
            ///
            #[doc = $crate::format_example!($sample, [from_reader],
                "let read: BTreeMap<String, u32> = from_reader(text.as_bytes())?;", "assert_eq!(read, map);")]
            ///
            /// # Errors
            ///
            /// As [`from_slice`], or if `reader` fails.
            fn from_reader[T: DeserializeOwned, R: Read](options, reader: R) -> Result<T> {
                $crate::__private::io::read_document(options.reading(), reader)
            }
        }
    };
}

/// Defines each function as a method of `Options`, and as a free function that uses the defaults.
#[doc(hidden)]
#[macro_export]
macro_rules! format_function {
    ($(
        $(#[$doc:meta])*
        fn $name:ident[$($generics:tt)*]($options:ident $(, $argument:ident: $type:ty)*) -> $output:ty $body:block
    )*) => {
        $(
            $(#[$doc])*
            pub fn $name<$($generics)*>($($argument: $type),*) -> $output {
                Options::new().$name($($argument),*)
            }
        )*

        impl Options {$(
            #[doc = concat!("[`", stringify!($name), "()`] with these options.")]
            pub fn $name<$($generics)*>(self $(, $argument: $type)*) -> $output {
                let $options = self;
                $body
            }
        )*}
    };
}
