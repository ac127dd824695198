//! The top of a document: where writing starts, and where the text comes out.

use alloc::{string::String, vec::Vec};

use serde::Serialize;

use super::{Format, Place, ValueWriter, Writer, indent};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel;
use crate::limits::Limits;

/// Everything that lasts from one value of a document to the next.
pub struct Context<F> {
    /// The text.
    pub writer: Writer,
    /// The format's options and its own memory.
    pub format: F,
}

impl<F: Format> Context<F> {
    /// Nothing written yet.
    #[inline]
    pub fn new(format: F, limits: Limits) -> Self {
        Self { writer: Writer::new(limits), format }
    }

    /// Starts a document, dropping an unfinished one.
    pub fn begin(&mut self) -> ValueWriter<'_, F> {
        self.writer.begin_document();
        self.format.reset();
        ValueWriter::new(self, Place::Top)
    }

    /// Ends the document, whose top value has been written.
    #[inline]
    pub fn finish(&mut self, top: F::Shape) -> Result<()> {
        F::finish(self, top)?;
        self.writer.commit()
    }

    /// The text of the complete documents.
    #[inline]
    pub fn take_text(&mut self) -> Vec<u8> {
        self.writer.take_text()
    }

    /// The compact text of `value`, as a new context's only document.
    #[inline]
    pub fn compact<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<Vec<u8>> {
        self.writer.swap_with_spare();
        let top = value.serialize(ValueWriter::new(self, Place::Top))?;
        self.finish(top)?;
        let text = self.take_text();
        self.writer.swap_with_spare();
        Ok(text)
    }

    /// The same, indented.
    pub fn pretty<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<Vec<u8>> {
        indent(&self.compact(value)?, self.writer.limits)
    }
}

/// Written text as a `String`.
pub fn into_string(text: Vec<u8>) -> Result<String> {
    kernel::into_string(text).ok_or_else(|| Error::new(ErrorKind::Encoding, "the written text is not UTF-8"))
}
