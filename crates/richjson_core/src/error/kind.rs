//! The categories of errors.
//!
//! [`ErrorKind`] is public, and users match on it. [`Cause`] is internal: it marks the few errors that a caller further
//! up the stack must recognize, usually in order to add advice to the message.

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
    /// An object misuses the key `"/"`, which DAG-JSON reserves for links and bytes, or is not one of the objects that
    /// MemoDB JSON allows, such as `{"map":…}` and `{"float":…}`.
    InvalidWrapper,
    /// The type tag of a TJSON member, such as the `s` in `"name:s"`, is missing, unknown or wrong for the value.
    InvalidTag,
    /// The format cannot represent the value, such as NaN in DAG-JSON, or a null or an array of mixed types in TJSON.
    /// This kind is also used when a block cannot be verified because its CID names an unsupported hash function.
    Unsupported,
    /// Canonical mode is on, and the input differs from the text that the serializer would write for the same data.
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
    /// The hash of a block does not match the hash in its CID.
    HashMismatch,
}

/// An internal detail of an error, more specific than its [`ErrorKind`]. Code further up the stack checks it to decide
/// whether to add advice to the error's message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// The error needs no special handling.
    Other,
    /// A field of a struct is missing from the input.
    MissingField,
    /// Two different keys, such as a name and its `#[serde(alias)]`, refer to the same field of a struct.
    RepeatedField,
    /// A visitor from `serde_json` has rejected a newtype struct, which is how a link is passed to visitors.
    NewtypeInPlainJson,
    /// An integer has too many bits for the type that it was being read into.
    WideInteger,
    /// A second value starts where the input should have ended.
    SecondDocument,
    /// The error was found in a copy of a value that serde had buffered, as it does for untagged enums. The error's
    /// position is therefore the start of that value, and not the exact location.
    SomewhereWithin,
}
