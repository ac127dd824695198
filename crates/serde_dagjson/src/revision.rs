//! The public [`Revision`] type, which selects one of the two versions of the DAG-JSON specification.
//!
//! `Options` passes it to the reader and the writer. The revisions differ only in how they encode bytes and floats.

use richjson_core::__private::text::WholeFloat;

/// A revision of the DAG-JSON specification.
///
/// Select one with [`Options::revision`](crate::Options::revision). The deserializer never guesses the revision,
/// because the same text can be valid in both with different meanings. For example, `mSGk` is the prefix `m` followed
/// by the base64 `SGk` in `Multibase`, but is four base64 digits in `Current`.
///
/// | | `Current` | `Multibase` |
/// |---|---|---|
/// | the bytes of `Hi` | `{"/":{"bytes":"SGk"}}` | `{"/":{"bytes":"mSGk"}}` |
/// | whole floats | `1.0`, `-0.0`, `1e+21` | `1`, `-0`, `1e+21` |
/// | `-0` reads as | the integer 0 | the float -0.0 |
/// | padded base64 | accepted if the padding is correct, but never written | rejected |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Revision {
    /// The current specification, which today's DAG-JSON libraries follow. Bytes are plain base64, as in `SGk`.
    #[default]
    Current,
    /// The specification before 2021, in which the base64 of bytes starts with the multibase prefix `m`, as in `mSGk`.
    Multibase,
}

impl Revision {
    /// Returns how this revision writes a float that is a whole number: as `1.0` (`WithPoint`) or as `1` (`Bare`).
    #[inline]
    pub(crate) fn whole_float(self) -> WholeFloat {
        match self {
            Self::Current => WholeFloat::WithPoint,
            Self::Multibase => WholeFloat::Bare,
        }
    }
}
