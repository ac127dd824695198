//! The two revisions of the specification.

use richjson_core::__private::text::WholeFloat;

/// A revision of the DAG-JSON specification.
///
/// The two cannot be told apart, since `mSGk` is valid base64 under both, so a reader never guesses.
///
/// | | `Current` | `Multibase` |
/// |---|---|---|
/// | the bytes of `Hi` | `{"/":{"bytes":"SGk"}}` | `{"/":{"bytes":"mSGk"}}` |
/// | whole floats | `1.0`, `-0.0`, `1e+21` | `1`, `-0`, `1e+21` |
/// | `-0` reads as | the integer 0 | the float -0.0 |
/// | padded base64 | read if the padding is exact, never written | an error |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Revision {
    /// What today's codecs write.
    #[default]
    Current,
    /// The specification before 2021, in which bytes carry the multibase prefix `m`.
    Multibase,
}

impl Revision {
    #[inline]
    pub(crate) fn whole_float(self) -> WholeFloat {
        match self {
            Self::Current => WholeFloat::WithPoint,
            Self::Multibase => WholeFloat::Bare,
        }
    }
}
