//! The errors that `Serialize` and `Deserialize` implementations raise, given a kind and made safe to print.

use core::fmt::{self, Display, Write};

use serde::de::{self, Expected, Unexpected};

use super::{Cause, Error, ErrorExt, ErrorKind, Quoted};

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::printable(ErrorKind::Custom, format_args!("{message}"))
    }
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::printable(ErrorKind::Custom, format_args!("{message}"))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let mut error = mismatch(format_args!("expected {expected}, found {}", Found(found)));
        // These are the words of serde and `serde_json`. Should they change, only the advice is lost.
        let expects =
            |words: &str| error.message().get("expected ".len()..).is_some_and(|rest| rest.starts_with(words));
        match found {
            Unexpected::Str(_) if expects("a borrowed string") => {
                error.advise("text with escapes cannot be borrowed, so use `String` or `Cow<str>`");
            }
            Unexpected::Bytes(_) if expects("a borrowed byte array") => {
                error.advise("decoded bytes cannot be borrowed, so use `ByteBuf`");
            }
            Unexpected::NewtypeStruct | Unexpected::Bytes(_) if expects("any valid JSON value") => {
                error.advise_option("inside ", "JsonForm", ", links and bytes are read as maps");
                if found == Unexpected::NewtypeStruct {
                    return error.because(Cause::NewtypeInPlainJson);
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

    fn unknown_variant(variant: &str, known: &'static [&'static str]) -> Self {
        mismatch(format_args!("unknown variant {}, {}", Quoted(variant), Choices(known)))
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        mismatch(format_args!("unknown field {}, {}", Quoted(field), Choices(known)))
    }

    fn missing_field(field: &'static str) -> Self {
        mismatch(format_args!("missing field {}", Quoted(field))).because(Cause::MissingField)
    }

    fn duplicate_field(field: &'static str) -> Self {
        // The keys themselves are known to be unique.
        let mut error = Self::duplicate_key(field);
        error.advise("two keys stand for this field, at least one of them as its alias");
        error.because(Cause::RepeatedField)
    }
}

impl Error {
    #[cold]
    pub(crate) fn duplicate_key(key: &str) -> Self {
        Self::new(ErrorKind::DuplicateKey, format_args!("duplicate key {}", Quoted(key)))
    }

    #[cold]
    pub(crate) fn out_of_range(number: &dyn Display, expected: &dyn Expected) -> Self {
        Self::printable(ErrorKind::OutOfRange, format_args!("{number} is out of range for {expected}"))
    }

    /// A list or a map goes on after its visitor has finished.
    #[cold]
    pub(crate) fn left_unread(read: usize, total: usize) -> Self {
        mismatch(format_args!("expected a length of {read}, found a length of {total}"))
    }

    /// The usual cause is an unmarked `Vec<u8>`.
    #[cold]
    pub(crate) fn bytes_for_list(expected: &dyn Expected) -> Self {
        mismatch(format_args!(
            "expected {expected}, found bytes; mark the field `#[serde(with = \"serde_bytes\")]` or use `ByteBuf`"
        ))
    }

    /// Refuses the newtype `name` if it is that of `serde_json::value::RawValue`.
    #[inline]
    pub(crate) fn refuse_raw_json(name: &str) -> Result<(), Self> {
        // Under another name it would still be refused, by its own visitor.
        if name == "$serde_json::private::RawValue" { Err(Self::raw_json()) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn raw_json() -> Self {
        mismatch(format_args!("`serde_json::value::RawValue` can only be read by `serde_json`; use `Value`"))
    }

    /// A list or a map is being closed, though one of its parts never returned.
    #[cold]
    pub(crate) fn caught_panic() -> Self {
        Self::new(ErrorKind::Custom, "a `Serialize` implementation went on after one of its parts had panicked")
    }

    /// A `Serialize` or `Deserialize` implementation made its calls out of turn.
    #[cold]
    pub(crate) fn unpaired_entry() -> Self {
        Self::new(ErrorKind::Custom, "the keys and values of a map must alternate, starting with a key")
    }
}

/// Whether the first piece that a visitor's `expecting` writes is `words`.
#[inline]
pub(crate) fn is_described_as(visitor: &dyn Expected, words: &str) -> bool {
    struct Probe<'a> {
        words: &'a str,
        is_match: Option<bool>,
    }

    impl Write for Probe<'_> {
        // It never fails, since a visitor may unwrap the result.
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.is_match.get_or_insert(text == self.words);
            Ok(())
        }
    }

    let mut probe = Probe { words, is_match: None };
    write!(probe, "{visitor}").is_ok() && probe.is_match == Some(true)
}

#[cold]
fn mismatch(message: fmt::Arguments<'_>) -> Error {
    Error::printable(ErrorKind::Mismatch, message)
}

/// What was found, in the words of these formats.
struct Found<'a>(Unexpected<'a>);

impl Display for Found<'_> {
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

struct Choices(&'static [&'static str]);

impl Display for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, others)) = self.0.split_first() else {
            return f.write_str("expected none");
        };
        write!(f, "expected {}`{first}`", if others.is_empty() { "" } else { "one of " })?;
        others.iter().try_for_each(|name| write!(f, ", `{name}`"))
    }
}
