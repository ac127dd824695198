//! Reads the elements of a list one at a time for `--each`, so that the list may be larger than memory.
//!
//! The core's `ListStream` finds the list and validates the document. This module returns the text of each element,
//! which the subcommands then treat as a document of its own.

use std::io::Read;

use richjson_core::__private::io::ListStream;
use richjson_core::__private::read::{DeserializeHooks, Settings, ValueDeserializer, ValueKind};
use richjson_core::__private::{ErrorExt, transcode};
use richjson_core::Result;

use crate::coerce::TargetFormat;
use crate::format::FileFormat;

/// One element of a list, as the text of a valid document.
pub struct ListElement {
    pub text: Vec<u8>,
    /// Whether `text` is the element wrapped in a TJSON envelope, such as `{"$:i":"1"}`. TJSON states the type of an
    /// array's elements in the array's key, so the text of an element that is not an object cannot be read by itself.
    pub is_enveloped: bool,
}

/// A list that is being read. The trait hides the reader's type, which is different for each format.
pub trait ElementSource {
    /// Returns the next element, or the first error in the document. Returns `None` at the end of the document.
    fn next_element(&mut self) -> Option<Result<ListElement>>;
    /// Returns the path of the list in the document, such as `pages[0].rows`, once the list has been found.
    fn path(&self) -> &str;
    /// Whether the next call of `next_element` may have to wait for more input.
    fn may_block(&self) -> bool;
}

/// Starts to read the list at the JSON Pointer `pointer`. `settings` and `format` both describe the input's format.
pub fn open<F: DeserializeHooks + 'static>(
    settings: Settings<F>,
    format: TargetFormat,
    reader: impl Read + 'static,
    pointer: &str,
) -> Box<dyn ElementSource> {
    // `--canonical` applies to each element, but not to the text around the elements, which may have whitespace.
    let stream = ListStream::new(Settings { is_canonical: false, ..settings }, reader, pointer);
    Box::new(ElementReader { stream, settings, format })
}

struct ElementReader<R, F> {
    stream: ListStream<R, F, ListElement>,
    settings: Settings<F>,
    format: TargetFormat,
}

impl<R: Read, F: DeserializeHooks> ElementSource for ElementReader<R, F> {
    fn next_element(&mut self) -> Option<Result<ListElement>> {
        self.stream.next_with(|element| read_element(element, self.settings, self.format))
    }

    fn path(&self) -> &str {
        self.stream.path()
    }

    fn may_block(&self) -> bool {
        !self.stream.has_buffered_element()
    }
}

/// Validates the next element of the list, and copies its text.
fn read_element<F: DeserializeHooks>(
    element: ValueDeserializer<'_, '_, F>,
    settings: Settings<F>,
    format: TargetFormat,
) -> Result<ListElement> {
    let needs_envelope = format.format == FileFormat::Tjson && element.kind() != Some(ValueKind::Map);
    let start = element.context.lexer.position();
    element.context.value(element.rules).skip()?;

    if needs_envelope {
        // Read the element a second time, to write it as a TJSON document. The first pass has checked the limits.
        element.context.lexer.seek(start);
        let options = serde_tjson::Options::new().envelopes(true).max_depth(usize::MAX).max_bytes(usize::MAX);
        let text = transcode(element, format, |value| options.to_vec(value))??;
        return Ok(ListElement { text, is_enveloped: true });
    }

    let text = element.context.lexer.text_since(start).as_bytes();
    if settings.is_canonical {
        check_canonical(text, start, settings)?;
    }
    Ok(ListElement { text: text.to_vec(), is_enveloped: false })
}

/// Checks that the element `text` is canonical. `start` is the element's offset in the buffer of the list stream. An
/// error gets its offset in that buffer, from which the stream computes the line and column in the whole input.
fn check_canonical<F: DeserializeHooks>(text: &[u8], start: usize, settings: Settings<F>) -> Result<()> {
    // `Document::parse` is not used here, because it would compute a line and column within the element.
    let mut document = settings.open(text);
    document.context().value(settings.rules).skip().map_err(|mut error| {
        let offset_in_element = error.offset().unwrap_or(0);
        error.clear_offset();
        error.set_offset_if_unset(start + offset_in_element);
        error
    })
}
