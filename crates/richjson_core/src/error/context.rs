//! What a reader remembers to make sense of an error that comes back to it from other code.

use serde::de::Error as _;

use super::{Cause, Error, ErrorExt, ErrorKind};

#[derive(Default)]
pub(crate) struct ErrorContext {
    /// The start of the last list or map that was read whole as no type in particular, as serde's buffer reads.
    pub(crate) last_untyped: Option<usize>,
    /// The start of the last link that was read so.
    pub(crate) last_link: Option<usize>,
    /// Whether the reader has met code that may turn an error into text, and that into a new error, as `erased-serde`,
    /// `typetag` and `serde-untagged` do.
    pub(crate) may_be_erased: bool,
    /// The last error that was given to such code.
    relayed: Option<Error>,
}

impl ErrorContext {
    /// Takes note of an `error` that leaves the reader.
    #[cold]
    pub(crate) fn transcode(&mut self, error: &mut Error) {
        if self.may_be_erased {
            self.restore(error);
            self.relayed = Some(error.duplicate().because(error.cause()));
        }
    }

    /// [`transcode`](Self::transcode), for `map_err`.
    #[cold]
    pub(crate) fn relayed(&mut self, mut error: Error) -> Error {
        self.transcode(&mut error);
        error
    }

    /// Puts the error that was relayed in place of its text.
    fn restore(&mut self, error: &mut Error) {
        if let Some(relayed) = self.relayed.take()
            && (error.kind(), error.offset()) == (ErrorKind::Custom, None)
            && Error::custom(&relayed).message() == error.message()
        {
            *error = relayed;
        }
    }

    /// Finds out what an `error` from the value at `start` truly is.
    pub(crate) fn review(&mut self, error: &mut Error, start: usize) {
        self.restore(error);
        // In serde's buffer, its `RawValue` fails as if it had met a link.
        if error.cause() == Cause::NewtypeInPlainJson && error.offset().is_none() && self.last_link < Some(start) {
            *error = Error::raw_json();
        }
    }

    /// Says so if `error` was found in serde's copy of the value at `start`, which has no positions.
    pub(crate) fn blur(&self, error: &mut Error, start: usize) {
        if error.offset().is_none() && self.last_untyped == Some(start) {
            error.advise("the fault is somewhere within the value");
            error.0.cause = Cause::SomewhereWithin;
        }
    }
}
