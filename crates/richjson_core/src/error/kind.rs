//! The categories of errors.
//!
//! [`ErrorKind`] is public, and users match on it. [`Cause`] is internal: it identifies the few errors that our own
//! code must recognize as they are returned, usually in order to add advice to the message.

/// The category of an [`Error`](crate::Error), as returned by [`Error::kind`](crate::Error::kind).
///
/// Match on the kind to handle a particular error, and show the error's message to people. Later releases may add
/// kinds, so a `match` needs a wildcard arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The underlying `io::Read` or `io::Write` failed. The error's `source` is the `io::Error`.
    Io,
    /// The input ended before the document was complete.
    Eof,
    /// The input is not valid UTF-8.
    Encoding,
    /// The input is not valid JSON, or more text follows the end of the document.
    Syntax,
    /// A map has the same key twice.
    DuplicateKey,
    /// A TJSON set has the same value twice.
    DuplicateMember,
    /// A map key has a type that cannot be written as a string, or a key in the input cannot be parsed as the key type.
    InvalidKey,
    /// A number is not written in the syntax that the format requires.
    InvalidNumber,
    /// A number is outside the range of the format or of the Rust type.
    OutOfRange,
    /// Binary data is not valid base16, base32 or base64, whichever the format requires.
    InvalidBytes,
    /// A CID is malformed, or has a version or an encoding that the format does not allow.
    InvalidLink,
    /// A timestamp is malformed, or is not a real date and time in the years 0000 to 9999.
    InvalidTimestamp,
    /// An object that has a special meaning in the format is malformed. In DAG-JSON, an object misuses the key `"/"`,
    /// which is reserved for links and bytes. In MemoDB JSON, an object is not one of the allowed forms, such as
    /// `{"map":…}` or `{"float":…}`.
    InvalidWrapper,
    /// The type tag of a TJSON member, such as the `s` in `"name:s"`, is missing, unknown or wrong for the value.
    InvalidTag,
    /// The format cannot represent the value. For example, DAG-JSON has no NaN, and TJSON has no null and no arrays of
    /// mixed types. This kind is also used when data cannot be checked against its CID, because the CID names an
    /// unsupported hash function.
    Unsupported,
    /// The options require canonical input, but the input differs from the text that the serializer would write for the
    /// same data.
    NotCanonical,
    /// Lists and maps are nested more deeply than the option `max_depth` allows.
    DepthLimit,
    /// The document is longer than the option `max_bytes` allows.
    SizeLimit,
    /// The data does not match the Rust type: it has the wrong type or length, lacks a field, or has an unknown field
    /// or variant.
    Mismatch,
    /// A `Serialize` or `Deserialize` implementation returned an error of its own, or used serde's API incorrectly.
    Custom,
    /// The hash of a block (an encoded document) does not match the hash in the CID that it was checked against.
    HashMismatch,
}

/// An internal category of an error, more specific than its [`ErrorKind`]. Code that receives the error checks this
/// category to decide whether to add advice to the message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// The error needs no special handling.
    Other,
    /// A field of a struct is missing from the input.
    MissingField,
    /// Two different keys, such as a name and its `#[serde(alias)]`, refer to the same field of a struct.
    RepeatedField,
    /// The visitor of `serde_json::Value` or `RawValue` was given a newtype struct, and rejected it. This usually means
    /// that the input has a link, because our deserializers pass a link to a visitor as a newtype struct.
    NewtypeInPlainJson,
    /// An integer has too many bits for the type that it was being read into.
    WideInteger,
    /// A second value starts where the input should have ended.
    SecondDocument,
    /// The error's position is only the start of the value that contains the error. The exact position is unknown,
    /// because serde buffered the value, as it does for untagged enums, and the error came from that copy.
    SomewhereWithin,
}
