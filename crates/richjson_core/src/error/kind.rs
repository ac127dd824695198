//! The classes of failure.

/// What went wrong, for code to act on. The [`Error`](crate::Error)'s message has the detail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A reader or writer failed. The error's `source` is the I/O error.
    Io,
    /// The input ended before the document did.
    Eof,
    /// The input is not UTF-8.
    Encoding,
    /// The input is not JSON, or text follows the document.
    Syntax,
    /// Two members of one map have the same name.
    DuplicateKey,
    /// Two members of one TJSON set have the same value.
    DuplicateMember,
    /// A map's key cannot be written as text, or its text does not spell the key's type.
    InvalidKey,
    /// A number is not spelt as the format requires.
    InvalidNumber,
    /// A number lies outside the range of the format or of the Rust type.
    OutOfRange,
    /// Binary data is not valid in its base encoding.
    InvalidBytes,
    /// A CID is malformed, or has a version or a spelling that the format forbids.
    InvalidLink,
    /// A timestamp is malformed, or is no real date and time in the years 0000 to 9999.
    InvalidTimestamp,
    /// An object breaks the rules of DAG-JSON's reserved `"/"` key or of MemoDB's wrappers.
    InvalidWrapper,
    /// A TJSON tag is missing or unknown, or its value is of another type.
    InvalidTag,
    /// The format has no way to hold the value: NaN in DAG-JSON, or a null or a mixed array in TJSON. Or a
    /// block's CID has a hash that cannot be checked.
    Unsupported,
    /// Canonical mode met text that the writer would have spelt otherwise.
    NotCanonical,
    /// Lists and maps are nested deeper than `max_depth`.
    DepthLimit,
    /// The document is longer than `max_bytes`.
    SizeLimit,
    /// The data does not fit the Rust type: a wrong type or length, or a missing or unknown field or variant.
    Mismatch,
    /// A `Serialize` or `Deserialize` implementation raised its own error, or broke serde's protocol.
    Custom,
    /// A block is not the bytes that its CID names.
    HashMismatch,
}

/// The faults that a message further on is worded for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// None of these.
    Other,
    /// A struct lacks a field.
    MissingField,
    /// Two keys stand for one field of a struct.
    RepeatedField,
    /// A visitor of `serde_json` has refused a newtype.
    NewtypeInPlainJson,
    /// An integer is too wide for whatever was to take it.
    WideInteger,
    /// Another value starts where the input should have ended.
    SecondDocument,
    /// It was found in serde's copy of a value, which has no positions.
    SomewhereWithin,
}
