//! The top of a document: where writing starts, and where the text comes out.

use alloc::{string::String, vec::Vec};

use serde::{Serialize, Serializer};

use super::{Writer, pretty};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel;
use crate::limits::Limits;

/// A format's way of writing. A value of the type is what the format remembers from one value to the next.
pub trait Format: Sized {
    /// The serializer of the top value.
    type Top<'a>: Serializer<Ok = (), Error = Error>
    where
        Self: 'a;

    /// Starts on a new document.
    fn top(context: &mut Context<Self>) -> Self::Top<'_>;
}

/// Everything that lasts from one value of a document to the next.
pub struct Context<F> {
    /// The text.
    pub writer: Writer,
    /// The format's own memory.
    pub format: F,
}

impl<F: Format> Context<F> {
    /// Nothing written yet.
    #[inline]
    pub fn new(format: F, limits: Limits) -> Self {
        Self { writer: Writer::new(limits), format }
    }

    /// Starts a document, dropping an unfinished one.
    #[inline]
    pub fn begin(&mut self) -> F::Top<'_> {
        self.writer.begin_document();
        F::top(self)
    }

    /// Writes a whole document with `write`.
    #[inline]
    pub fn write(&mut self, write: impl FnOnce(F::Top<'_>) -> Result<()>) -> Result<()> {
        match write(self.begin()) {
            Ok(()) => self.writer.check(),
            Err(error) => Err(self.writer.fail(error)),
        }
    }

    /// The text of the complete documents.
    #[inline]
    pub fn take_text(&mut self) -> Vec<u8> {
        self.writer.take_text()
    }

    /// The compact text of `value`.
    #[inline]
    pub fn compact<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<Vec<u8>> {
        self.write(|top| value.serialize(top))?;
        Ok(self.take_text())
    }

    /// The indented text of `value`.
    pub fn pretty<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<Vec<u8>> {
        pretty::indent(&self.compact(value)?, self.writer.limits)
    }
}

/// Written text as a `String`.
pub fn into_string(text: Vec<u8>) -> Result<String> {
    kernel::into_string(text).ok_or_else(|| Error::new(ErrorKind::Encoding, "the written text is not UTF-8"))
}
