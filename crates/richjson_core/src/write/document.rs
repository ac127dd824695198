//! The top of a document: where writing starts, and where the text comes out.

use alloc::{boxed::Box, string::String, vec::Vec};
#[cfg(feature = "std")]
use core::{any::Any, cell::Cell};

use serde::Serialize;

use super::{Format, Place, ValueSerializer, WriteContext, Writer};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel;
use crate::limits::Limits;

impl<F: Format> WriteContext<F> {
    /// Nothing written yet.
    #[inline]
    pub fn new(format: F, limits: Limits) -> Self {
        Self { writer: Writer::new(limits), format }
    }

    /// Starts a document, dropping an unfinished one.
    pub fn begin(&mut self) -> ValueSerializer<'_, F> {
        self.writer.begin_document();
        self.format.reset();
        ValueSerializer::new(self, Place::Top)
    }

    /// Ends the document, whose top value has been written.
    #[inline]
    pub fn finish(&mut self, top: F::Shape) -> Result<()> {
        F::finish(self, top)?;
        self.writer.commit()
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    /// The context of this thread's last small document. With it, "small message, to_vec" is twice as fast.
    static SPARE: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

/// The compact text of `value`.
#[inline]
pub fn compact<F: Format, T: ?Sized + Serialize>(format: F, limits: Limits, value: &T) -> Result<Vec<u8>> {
    let mut context = written(format, limits, value)?;
    let text = context.writer.take_text();
    #[cfg(feature = "std")]
    keep_as_spare(context);
    Ok(text)
}

/// Lends the compact text of `value` to `use_text`, which spares a small document its only allocation.
#[inline]
pub fn with_compact<F: Format, T: ?Sized + Serialize, U>(
    format: F,
    limits: Limits,
    value: &T,
    use_text: impl FnOnce(&[u8]) -> Result<U>,
) -> Result<U> {
    let mut context = written(format, limits, value)?;
    let result = use_text(context.writer.out.end());
    context.writer.drop_text();
    #[cfg(feature = "std")]
    keep_as_spare(context);
    result
}

fn written<F: Format, T: ?Sized + Serialize>(format: F, limits: Limits, value: &T) -> Result<Box<WriteContext<F>>> {
    let mut context = fresh_context(format, limits);
    let top = value.serialize(ValueSerializer::new(&mut context, Place::Top))?;
    context.finish(top).map(|()| context)
}

#[cfg(feature = "std")]
#[inline]
fn keep_as_spare<F: Format>(context: Box<WriteContext<F>>) {
    if context.writer.out.names().capacity() > 0 {
        // A thread that is ending has no spare.
        let _ = SPARE.try_with(|spare| spare.set(Some(context)));
    }
}

#[inline]
fn fresh_context<F: Format>(format: F, limits: Limits) -> Box<WriteContext<F>> {
    #[cfg(feature = "std")]
    if let Ok(Some(Ok(mut spare))) =
        SPARE.try_with(|spare| spare.take().map(Box::<dyn Any>::downcast::<WriteContext<F>>))
        && spare.writer.limits == limits
    {
        spare.format = format;
        return spare;
    }
    Box::new(WriteContext::new(format, limits))
}

/// Written text as a `String`.
pub fn into_string(text: Vec<u8>) -> Result<String> {
    kernel::into_string(text).ok_or_else(|| Error::new(ErrorKind::Encoding, "the written text is not UTF-8"))
}
