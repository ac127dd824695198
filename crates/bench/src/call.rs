//! What is done with a shape. A new call needs a variant here, and the compiler then asks for its job.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Call {
    ToVec,
    /// Into a `Vec` that is used again
    ToWriter,
    Pretty,
    FromStr,
    FromSlice,
    FromReader,
    /// The shape's records as JSON Lines, from a reader
    Stream,
    /// The same, from memory
    IntoIter,
    /// The elements of the shape's list, from a reader into a `Vec`
    StreamList,
    ToValue,
    FromValue,
    /// The library's own untyped value, to text
    WriteValue,
    /// Text, to the library's own untyped value
    ReadValue,
    /// Records whose last value has the wrong type
    Refusal,
}

impl Call {
    pub fn name(self) -> String {
        self.to_possible_value().expect("no call is hidden").get_name().to_owned()
    }

    pub fn has_derived_type(self) -> bool {
        !matches!(self, Self::WriteValue | Self::ReadValue)
    }

    pub fn writes_derived_type(self) -> bool {
        matches!(self, Self::ToVec | Self::ToWriter | Self::Pretty)
    }

    pub fn reads_derived_type(self) -> bool {
        matches!(self, Self::FromStr | Self::FromSlice | Self::FromReader)
    }

    /// Whether this reads the text of `from_slice` in another way, so that their times can be compared.
    pub fn rivals_from_slice(self) -> bool {
        matches!(self, Self::FromStr | Self::FromReader | Self::StreamList)
    }

    /// Whether this is the usual way to write or to read, which the means of the groups count.
    pub fn is_basic(self) -> bool {
        matches!(self, Self::ToVec | Self::FromSlice)
    }
}
