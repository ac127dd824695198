//! The public [`Revision`] type, which selects one of the two versions of the DAG-JSON specification.
//!
//! `Options` passes it to the reader and the writer. The revisions differ only in how they encode bytes and floats.

use richjson_core::__private::text::WholeFloat;

/// A revision of the DAG-JSON specification.
///
/// Select one with [`Options::revision`](crate::Options::revision). The reader never guesses the revision, because the
/// same text can be valid in both with different meanings. For example, `mSGk` is also valid base64 without a prefix.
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
    /// The current specification, which today's codecs follow.
    #[default]
    Current,
    /// The specification before 2021, in which bytes carry the multibase prefix `m`.
    Multibase,
}

impl Revision {
    /// Returns whether this revision writes a float that is a whole number as `1.0` or as `1`.
    #[inline]
    pub(crate) fn whole_float(self) -> WholeFloat {
        match self {
            Self::Current => WholeFloat::WithPoint,
            Self::Multibase => WholeFloat::Bare,
        }
    }
}
