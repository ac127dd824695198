//! The entry points that write a whole document. Each format's `to_vec`, `to_writer` and `Serializer` call them.
//!
//! Writing needs a [`WriteContext`], which owns several buffers. Allocating them would take much of the time for a
//! small document, so each thread keeps the context of its last small document and reuses it for the next.

use alloc::{boxed::Box, string::String, vec::Vec};
#[cfg(feature = "std")]
use core::{any::Any, cell::Cell};

use serde::Serialize;

use super::format::{Format, ValuePlace, ValueSerializer, WriteContext};
use super::writer::DocumentWriter;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel;
use crate::limits::Limits;

/// A thread keeps its output buffer for the next document only if the capacity is at most this many bytes. This bounds
/// the memory that an idle thread holds. A longer document would gain little from reusing the buffer.
const MAX_REUSED_CAPACITY: usize = 16 * 1024;

#[cfg(feature = "std")]
std::thread_local! {
    /// The `WriteContext` of the last small document that this thread wrote, kept so that the next one can reuse its
    /// buffers. It is a `dyn Any` because its type depends on the format. Reuse saves 46% of the instructions in the
    /// benchmark that writes a small message.
    static SPARE_CONTEXT: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

impl<F: Format> WriteContext<F> {
    /// Creates a context with no text.
    #[inline]
    pub fn new(format: F, limits: Limits) -> Self {
        Self { writer: DocumentWriter::new(limits), format }
    }

    /// Drops any incomplete document, and returns the serializer for the top-level value of a new one.
    pub fn begin(&mut self) -> ValueSerializer<'_, F> {
        self.writer.begin_document();
        self.format.reset();
        ValueSerializer::new(self, ValuePlace::TopLevel)
    }

    /// Completes the document. `top_level` is what serializing the top-level value returned.
    #[inline]
    pub fn finish(&mut self, top_level: F::Shape) -> Result<()> {
        F::finish(self, top_level)?;
        self.writer.commit()
    }
}

/// Serializes `value` and returns its compact text.
#[inline]
pub fn to_compact_vec<F: Format, T: ?Sized + Serialize>(format: F, limits: Limits, value: &T) -> Result<Vec<u8>> {
    let mut context = write_document(format, limits, value)?;
    let buffer = context.writer.out.buffer();
    if buffer.capacity() > MAX_REUSED_CAPACITY {
        return Ok(context.writer.take_text());
    }
    let text = buffer.to_vec();
    keep_for_reuse(context);
    Ok(text)
}

/// Serializes `value` and calls `use_text` with its compact text. With `std`, a small document needs no allocation,
/// because each thread reuses its buffers.
#[inline]
pub fn with_compact_text<F: Format, T: ?Sized + Serialize, U>(
    format: F,
    limits: Limits,
    value: &T,
    use_text: impl FnOnce(&[u8]) -> Result<U>,
) -> Result<U> {
    let mut context = write_document(format, limits, value)?;
    let result = use_text(context.writer.out.buffer());
    if context.writer.out.buffer().capacity() <= MAX_REUSED_CAPACITY {
        keep_for_reuse(context);
    }
    result
}

/// Serializes `value`, and returns the context that holds the text.
fn write_document<F: Format, T: ?Sized + Serialize>(
    format: F,
    limits: Limits,
    value: &T,
) -> Result<Box<WriteContext<F>>> {
    let mut context = reuse_or_create_context(format, limits);
    let top_level = value.serialize(ValueSerializer::new(&mut context, ValuePlace::TopLevel))?;
    context.finish(top_level)?;
    Ok(context)
}

#[inline]
fn reuse_or_create_context<F: Format>(format: F, limits: Limits) -> Box<WriteContext<F>> {
    #[cfg(feature = "std")]
    if let Ok(Some(spare)) = SPARE_CONTEXT.try_with(Cell::take)
        && let Ok(mut context) = spare.downcast::<WriteContext<F>>()
        && context.writer.limits == limits
    {
        context.format = format;
        return context;
    }
    Box::new(WriteContext::new(format, limits))
}

/// Stores `context` for this thread's next document. Without `std` there are no thread-locals, and it is dropped.
#[inline]
#[cfg_attr(not(feature = "std"), allow(clippy::boxed_local, reason = "with `std` the box itself is stored"))]
fn keep_for_reuse<F: Format>(mut context: Box<WriteContext<F>>) {
    context.writer.clear();
    // `try_with` fails only while the thread is exiting, and then the context is simply dropped.
    #[cfg(feature = "std")]
    let _ = SPARE_CONTEXT.try_with(|spare| spare.set(Some(context)));
}

/// Converts serialized text to a `String`.
pub fn into_string(text: Vec<u8>) -> Result<String> {
    kernel::into_string(text).ok_or_else(|| Error::new(ErrorKind::Encoding, "the written text is not UTF-8"))
}
