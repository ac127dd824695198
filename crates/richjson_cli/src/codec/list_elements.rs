//! Reads the elements of a list one at a time for `--each`, so that the list may be larger than memory.
//!
//! `ListStream` finds the list and validates the document around it. This module returns the text of each element,
//! which the subcommands then treat as a separate document.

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
    /// Whether the element has been wrapped in an object to make it a valid TJSON document, as in `{"$:i":"1"}` for the
    /// integer 1. TJSON needs this for every element that is not an object, because the element's type is stated in the
    /// array's key and not in the element's own text.
    pub is_enveloped: bool,
}

/// A source of list elements, which are parsed one at a time. It is a trait so that callers need not name the parser's
/// type, which is different for each format.
pub trait ElementSource {
    /// Returns the next element, or the first error in the document. Returns `None` at the end of the document.
    fn next_element(&mut self) -> Option<Result<ListElement>>;
    /// Returns the path of the list in the document, such as `pages[0].rows`, once the list has been found.
    fn path(&self) -> &str;
    /// Whether the next call of `next_element` may have to wait for more input.
    fn may_block(&self) -> bool;
}

/// Starts to read the list at the JSON Pointer `pointer` in the document that `reader` supplies. `settings` configures
/// the parser, and `format` must be the format that those settings are for.
pub fn open<F: DeserializeHooks + 'static>(
    settings: Settings<F>,
    format: TargetFormat,
    reader: impl Read + 'static,
    pointer: &str,
) -> Box<dyn ElementSource> {
    // Turn off the check for canonical encoding in `stream`, because the text around the elements may have whitespace.
    // With `--canonical`, `ElementReader` checks each element separately.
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
        // Read the element a second time, and write it as a TJSON document of its own. The size and depth limits are
        // turned off, because they were checked when the element was first read.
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

/// Checks that the list element `text` is canonical: encoded exactly as the format's writer would encode it.
///
/// `start` is the offset of `text` in the buffer of the `ListStream`. It is added to the offset of any error, so that
/// the `ListStream` can compute the error's line and column in the whole input.
fn check_canonical<F: DeserializeHooks>(text: &[u8], start: usize, settings: Settings<F>) -> Result<()> {
    // Validate the text with `skip`, which builds no value. `document.parse()` would also validate it, but would give
    // an error a line and column that count from the start of the element instead of the start of the file.
    let mut document = settings.open(text);
    document.context().value(settings.rules).skip().map_err(|mut error| {
        let offset_in_element = error.offset().unwrap_or(0);
        error.clear_offset();
        error.set_offset_if_unset(start + offset_in_element);
        error
    })
}
