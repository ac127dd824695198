//! The elements of a list that may be larger than memory, each as a document.

use std::io::Read;

use richjson_core::__private::io::ListStream;
use richjson_core::__private::read::{DeserializeHooks, Kind, Settings, ValueDeserializer};
use richjson_core::__private::{ErrorExt, transcode};
use richjson_core::Result;

use crate::fit::Target;
use crate::format::Format;

/// The text of one element.
pub struct Element {
    pub text: Vec<u8>,
    /// Whether it has been written anew as TJSON with envelopes, since its tag stood outside it.
    pub is_enveloped: bool,
}

/// A list in any of the text formats.
pub trait Elements {
    /// The next element, which is valid. The document's fault, if it has one, comes last.
    fn next_element(&mut self) -> Option<Result<Element>>;
    /// The list's path, once it has been found.
    fn path(&self) -> &str;
    /// Whether the next element may have yet to arrive.
    fn may_block(&self) -> bool;
}

pub(super) struct List<R, F> {
    stream: ListStream<R, F, Element>,
    settings: Settings<F>,
    target: Target,
}

impl<R: Read, F: DeserializeHooks> List<R, F> {
    /// The list at `pointer`, in the format of `target`.
    pub(super) fn new(settings: Settings<F>, target: Target, reader: R, pointer: &str) -> Self {
        // It is each element that may have to be canonical, and not what stands around them.
        Self {
            stream: ListStream::new(Settings { is_canonical: false, ..settings }, reader, pointer),
            settings,
            target,
        }
    }
}

impl<R: Read, F: DeserializeHooks> Elements for List<R, F> {
    fn next_element(&mut self) -> Option<Result<Element>> {
        self.stream.next_with(|element| read(element, self.settings, self.target))
    }

    fn path(&self) -> &str {
        self.stream.path()
    }

    fn may_block(&self) -> bool {
        !self.stream.has_next_at_hand()
    }
}

fn read<F: DeserializeHooks>(
    element: ValueDeserializer<'_, '_, F>,
    settings: Settings<F>,
    target: Target,
) -> Result<Element> {
    let is_enveloped = target.format == Format::Tjson && element.kind() != Some(Kind::Map);
    let start = element.context.lexer.position();
    element.context.value(element.rules).skip()?;
    if !is_enveloped {
        let text = element.context.lexer.text_since(start).as_bytes();
        if settings.is_canonical {
            check_canonical(text, start, settings)?;
        }
        return Ok(Element { text: text.to_vec(), is_enveloped });
    }
    element.context.lexer.seek(start);
    let options = serde_tjson::Options::new().envelopes(true).max_depth(usize::MAX).max_bytes(usize::MAX);
    Ok(Element { text: transcode(element, target, |value| options.to_vec(value))??, is_enveloped })
}

/// Checks that the element `text`, which starts at the offset `start` of the list stream's buffer, is canonical.
fn check_canonical<F: DeserializeHooks>(text: &[u8], start: usize, settings: Settings<F>) -> Result<()> {
    let mut document = settings.open(text);
    document.context().value(settings.rules).skip().map_err(|mut error| {
        let offset_in_element = error.offset().unwrap_or(0);
        error.forget_offset();
        error.locate(start + offset_in_element);
        error
    })
}
