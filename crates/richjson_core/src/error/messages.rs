//! The wording of the errors that several parts of the crate share.
//!
//! This file implements serde's two `Error` traits, through which `Serialize` and `Deserialize` implementations create
//! errors. It overrides serde's default methods, which would give every error the kind `Custom`. The overrides choose a
//! specific kind, use terms such as "a list" and "a link", and truncate and escape any input that they quote.
//!
//! The file also has constructors for the errors that can arise both from JSON text and from an in-memory `Value`.

use core::fmt::{self, Display, Write};

use serde::de::{self, Expected, Unexpected};

use super::{Cause, Error, ErrorExt, ErrorKind, Quoted};

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        de::Error::custom(message)
    }
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::sanitized(ErrorKind::Custom, format_args!("{message}"))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let mut error = mismatch(format_args!("expected {expected}, found {}", DisplayUnexpected(found)));

        // Add advice for three common mistakes. They are recognized by the `expecting` text of visitors in serde and
        // `serde_json`. If those crates change that text, the error loses only the advice.
        let message = error.message();
        match found {
            Unexpected::Str(_) if message.starts_with("expected a borrowed string") => {
                error.add_hint("text with escapes cannot be borrowed, so use `String` or `Cow<str>`");
            }
            Unexpected::Bytes(_) if message.starts_with("expected a borrowed byte array") => {
                error.add_hint("decoded bytes cannot be borrowed, so use `ByteBuf`");
            }
            Unexpected::NewtypeStruct | Unexpected::Bytes(_)
                if message.starts_with("expected any valid JSON value") =>
            {
                error.add_option_hint("inside ", "JsonForm", ", links and bytes are read as maps");
                if found == Unexpected::NewtypeStruct {
                    return error.with_cause(Cause::NewtypeInPlainJson);
                }
            }
            _ => {}
        }
        error
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        match found {
            Unexpected::Unsigned(integer) => Self::out_of_range(&integer, expected),
            Unexpected::Signed(integer) => Self::out_of_range(&integer, expected),
            _ => Self::invalid_type(found, expected),
        }
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        mismatch(format_args!("expected {expected}, found a length of {length}"))
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        mismatch(format_args!("unknown variant {}, expected {}", Quoted(variant), OneOf(expected)))
    }

    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        mismatch(format_args!("unknown field {}, expected {}", Quoted(field), OneOf(expected)))
    }

    fn missing_field(field: &'static str) -> Self {
        mismatch(format_args!("missing field {}", Quoted(field))).with_cause(Cause::MissingField)
    }

    fn duplicate_field(field: &'static str) -> Self {
        // Mention aliases in the message. Our deserializers reject two equal keys before a visitor sees them, so a
        // field can appear twice only under two different keys, through `#[serde(alias)]`.
        let mut error = Self::duplicate_key(field);
        error.add_hint("two keys stand for this field, at least one of them as its alias");
        error.with_cause(Cause::RepeatedField)
    }
}

impl Error {
    #[cold]
    pub(crate) fn duplicate_key(key: &str) -> Self {
        Self::new(ErrorKind::DuplicateKey, format_args!("duplicate key {}", Quoted(key)))
    }

    #[cold]
    pub(crate) fn out_of_range(number: &dyn Display, expected: &dyn Expected) -> Self {
        Self::sanitized(ErrorKind::OutOfRange, format_args!("{number} is out of range for {expected}"))
    }

    /// Creates the error for a visitor that stopped after `read` of the `total` entries of a list or a map.
    #[cold]
    pub(crate) fn unread_entries(read: usize, total: usize) -> Self {
        mismatch(format_args!("expected a length of {read}, found a length of {total}"))
    }

    /// Creates the error for a type that expects a list where the input has bytes. That usually means a `Vec<u8>` field
    /// without `serde_bytes`.
    #[cold]
    pub(crate) fn bytes_for_list(expected: &dyn Expected) -> Self {
        mismatch(format_args!(
            "expected {expected}, found bytes; mark the field `#[serde(with = \"serde_bytes\")]` or use `ByteBuf`"
        ))
    }

    /// Returns an error if the type being deserialized is `serde_json::value::RawValue`, which only `serde_json`
    /// supports. That type is recognized by the private `name` that it passes to `deserialize_newtype_struct`.
    ///
    /// This check only improves the message. If `serde_json` changes the name, `RawValue` still fails to deserialize.
    #[inline]
    pub(crate) fn reject_serde_json_raw_value(name: &str) -> Result<(), Self> {
        if name == "$serde_json::private::RawValue" { Err(Self::serde_json_raw_value()) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn serde_json_raw_value() -> Self {
        mismatch(format_args!("`serde_json::value::RawValue` can only be read by `serde_json`; use `Value`"))
    }

    /// Creates the error for a `Serialize` implementation that caught a panic from one of its elements or fields, and
    /// then tried to finish the incomplete list or map.
    #[cold]
    pub(crate) fn caught_panic() -> Self {
        Self::new(ErrorKind::Custom, "a `Serialize` implementation went on after one of its parts had panicked")
    }

    /// Creates the error for a `Serialize` or `Deserialize` implementation that handles a map's value without its key,
    /// or a key without its value.
    #[cold]
    pub(crate) fn unpaired_entry() -> Self {
        Self::new(ErrorKind::Custom, "the keys and values of a map must alternate, starting with a key")
    }
}

#[cold]
fn mismatch(message: fmt::Arguments<'_>) -> Error {
    Error::sanitized(ErrorKind::Mismatch, message)
}

/// Displays serde's `Unexpected` with this library's names for types, such as "a list" where serde says "sequence".
struct DisplayUnexpected<'a>(Unexpected<'a>);

impl Display for DisplayUnexpected<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Unexpected::Str(text) => write!(f, "the string {}", Quoted(text)),
            Unexpected::Float(float) => write!(f, "the float `{float:?}`"),
            Unexpected::Bool(_) | Unexpected::Signed(_) | Unexpected::Unsigned(_) => write!(f, "the {}", self.0),
            Unexpected::Unit => f.write_str("null"),
            Unexpected::Bytes(_) => f.write_str("bytes"),
            Unexpected::NewtypeStruct => f.write_str("a link"),
            Unexpected::Seq => f.write_str("a list"),
            Unexpected::Map => f.write_str("a map"),
            other => other.fmt(f),
        }
    }
}

/// Displays the names of a type's fields or variants, as "none", "`a`" or "one of `a`, `b`".
struct OneOf(&'static [&'static str]);

impl Display for OneOf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            [] => f.write_str("none"),
            [name] => write!(f, "`{name}`"),
            names => write!(f, "one of `{}`", names.join("`, `")),
        }
    }
}

/// Returns whether the first string that the visitor's `expecting` method writes is equal to `description`.
///
/// Our deserializers use this to recognize the visitor of our own `Value` type, because serde has no way to ask for a
/// visitor's type.
#[inline]
pub(crate) fn is_described_as(visitor: &dyn Expected, description: &str) -> bool {
    /// A `fmt::Write` that compares the first string written to it with `expected`, and discards all its input.
    struct FirstWriteMatcher<'a> {
        expected: &'a str,
        is_match: Option<bool>,
    }

    impl Write for FirstWriteMatcher<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.is_match.get_or_insert(text == self.expected);
            // Always succeed. Returning an error would save formatting the rest of the text, but a visitor's
            // `expecting` method might unwrap that error and panic.
            Ok(())
        }
    }

    let mut matcher = FirstWriteMatcher { expected: description, is_match: None };
    let result = write!(matcher, "{visitor}");
    result.is_ok() && matcher.is_match == Some(true)
}
