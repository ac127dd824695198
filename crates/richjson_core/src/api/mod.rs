//! The public API that every format crate has, written once.
//!
//! The work is done by generic code. These macros add what generics cannot: items with the format crate's own
//! names and documentation, so that none of that code shows in a signature.

mod deserializer;
mod functions;
mod links;
mod options;
mod serializer;
mod stream;

/// Defines a format crate's functions, `Serializer`, `Deserializer` and `StreamDeserializer`, and the shared methods
/// of its `Options`, and re-exports the shared types.
///
/// `Options` must have a field `limits`, a constant `DEFAULT`, and the methods `reading`, which gives the
/// `read::Settings`, and `writing`, which gives the `write::Format`. `sample` is the format's text for a map from
/// `"id"` to `7u32`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_api {
    (name: $name:literal, rules: $rules:ty, format: $format:ty, sample: $sample:literal $(,)?) => {
        pub use $crate::{Base16, Base32, ByteBuf, Bytes, Cid, Link, Set, Timestamp, base16, base32, set, timestamp};
        pub use $crate::{Error, ErrorKind, Index, Integer, Result, Value, from_value, to_value};
        pub use $crate::{chrono, cid, serde_bytes};

        $crate::format_options!();
        $crate::format_functions!($name, $sample);
        $crate::format_serializer!($name, $format, $sample);
        $crate::format_deserializer!($name, $rules, $sample);
        #[cfg(feature = "std")]
        $crate::format_stream!($name, $rules, $sample);
    };
}

/// A documentation example that has the calling crate's items, `TEXT` and `map` in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! format_example {
    ($sample:literal, [$($item:ident),+], $($line:literal),+ $(,)?) => {
        concat!(
            "```\n",
            "use ", env!("CARGO_PKG_NAME"), "::{", stringify!($($item),+), "};\n",
            "use std::collections::BTreeMap;\n\n",
            "let map = BTreeMap::from([(\"id\".to_owned(), 7u32)]);\n",
            "let text = r#\"", $sample, "\"#;\n",
            $($line, "\n",)+
            "# Ok::<(), Box<dyn std::error::Error>>(())\n```",
        )
    };
}
