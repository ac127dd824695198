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
    /// The byte offset of the last list or map that was completely read by `deserialize_any` or `deserialize_map`,
    /// which serde calls to buffer a value, for example for an untagged enum. If an error without an offset follows, it
    /// probably comes from deserializing serde's buffered copy of this list or map.
    pub(crate) last_buffered_start: Option<usize>,
    /// The byte offset of the last link that was read by `deserialize_any`. It shows whether a value that serde has
    /// buffered contains a link, and so whether an error that says "found a link" is true.
    pub(crate) last_link_start: Option<usize>,
    /// Whether the deserializer has seen a visitor that might convert errors to strings, as `erased-serde` does. Errors
    /// are copied to `saved_error` only if this is set.
    pub(crate) may_be_erased: bool,
    /// A copy of the last error that was returned to a visitor. Some visitors, such as those of `erased-serde`, convert
    /// an error to a string and back, which loses its kind and offset. This copy is used to restore them.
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

    /// Calls [`save`](Self::save) and returns `error`, for use in `map_err`. The saved copy preserves the error's kind
    /// and offset in case a visitor converts the error to a string.
    #[cold]
    pub(crate) fn saved(&mut self, mut error: Error) -> Error {
        self.save(&mut error);
        error
    }

    /// Replaces `error` by `self.saved_error` if they are the same error, which a visitor has converted to a string and
    /// then rebuilt with `Error::custom`. That restores the original kind and offset.
    fn restore_saved_error(&mut self, error: &mut Error) {
        if let Some(saved) = self.saved_error.take()
            && error.kind() == ErrorKind::Custom
            && error.offset().is_none()
            && Error::custom(&saved).message() == error.message()
        {
            *error = saved;
        }
    }

    /// Corrects an `error` that a visitor returned for the value at offset `start`, in two cases. An error that the
    /// visitor converted to a string is replaced by its saved original, and a false "found a link" is reworded.
    pub(crate) fn recover_original(&mut self, error: &mut Error, start: usize) {
        self.restore_saved_error(error);

        // Replace a misleading "found a link" error. `serde_json`'s `RawValue` fails with that message whenever it is
        // read from a value that serde has buffered. If the value at `start` contained no link, `RawValue` must be the
        // cause.
        if error.cause() == Cause::NewtypeInPlainJson && error.offset().is_none() && self.last_link_start < Some(start)
        {
            *error = Error::serde_json_raw_value();
        }
    }

    /// Adds the note "the error is somewhere within the value" to `error`, if it came from serde's copy of the value at
    /// offset `start`. Serde buffers some values, such as untagged enums, and an error from the copy has no offset.
    pub(crate) fn note_if_buffered(&self, error: &mut Error, start: usize) {
        if error.offset().is_none() && self.last_buffered_start == Some(start) {
            error.add_hint("the error is somewhere within the value");
            error.0.cause = Cause::SomewhereWithin;
        }
    }
}
