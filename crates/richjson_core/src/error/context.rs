//! Recovers the details of an error that has passed through code outside these crates.
//!
//! Each deserializer owns an [`ErrorContext`], and consults it when a visitor returns an error. Two kinds of outside
//! code lose information:
//!
//! - Serde buffers some values, such as untagged enums and flattened fields, and then deserializes from its copy. An
//!   error from the copy has no offset.
//! - `erased-serde`, `typetag` and `serde-untagged` erase the error's type. They convert our error to a string and
//!   later pass that string to `Error::custom`, which loses the kind and the offset.

use serde::de::Error as _;

use super::{Cause, Error, ErrorExt, ErrorKind};

/// The facts that a deserializer records while it reads, so that it can improve an error that a visitor returns later.
#[derive(Default)]
pub(crate) struct ErrorContext {
    /// The offset of the last list or map that was read to its end through `deserialize_any`. Serde buffers a value
    /// through that method, so an error that follows without an offset probably comes from serde's copy of that value.
    pub(crate) last_buffered_start: Option<usize>,
    /// The offset of the last link that was read through `deserialize_any`.
    pub(crate) last_link_start: Option<usize>,
    /// Whether the deserializer has seen a visitor that might convert errors to strings, as `erased-serde` does.
    pub(crate) may_be_erased: bool,
    /// A copy of the last error that was returned to a visitor that might convert it to a string. If that string comes
    /// back as a `Custom` error, this copy replaces it.
    saved_error: Option<Error>,
}

impl ErrorContext {
    /// Saves a copy of `error`, which is about to be returned to a visitor. If the visitor converts the error to a
    /// string and back, as `erased-serde` does, the copy is used to restore its kind and its offset.
    #[cold]
    pub(crate) fn save(&mut self, error: &mut Error) {
        if self.may_be_erased {
            self.restore_saved_error(error);
            self.saved_error = Some(error.duplicate().with_cause(error.cause()));
        }
    }

    /// Saves a copy of `error` in case a visitor converts it to a string, and returns `error`. This is the by-value
    /// form of [`save`](Self::save), for use in `map_err`.
    #[cold]
    pub(crate) fn saved(&mut self, mut error: Error) -> Error {
        self.save(&mut error);
        error
    }

    /// Replaces `error` by the saved error, if `error` is what `Error::custom` makes of the saved error's text.
    fn restore_saved_error(&mut self, error: &mut Error) {
        if let Some(saved) = self.saved_error.take()
            && error.kind() == ErrorKind::Custom
            && error.offset().is_none()
            && Error::custom(&saved).message() == error.message()
        {
            *error = saved;
        }
    }

    /// Examines an `error` that a visitor returned for the value at offset `start`, and replaces it by a more accurate
    /// one if outside code has obscured the real one.
    pub(crate) fn recover_original(&mut self, error: &mut Error, start: usize) {
        self.restore_saved_error(error);

        // When `serde_json`'s `RawValue` is read from a value that serde has buffered, it fails with "found a link"
        // even if there is no link. If no link has been read since `start`, that must be what happened.
        if error.cause() == Cause::NewtypeInPlainJson && error.offset().is_none() && self.last_link_start < Some(start)
        {
            *error = Error::serde_json_raw_value();
        }
    }

    /// Serde buffers some values, such as untagged enums, and deserializes the copy. An error from the copy has no
    /// offset, so this method adds a note that the error lies somewhere inside the value at offset `start`.
    pub(crate) fn note_if_buffered(&self, error: &mut Error, start: usize) {
        if error.offset().is_none() && self.last_buffered_start == Some(start) {
            error.add_hint("the error is somewhere within the value");
            error.0.cause = Cause::SomewhereWithin;
        }
    }
}
