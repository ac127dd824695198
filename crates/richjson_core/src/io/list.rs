//! The elements of one list in a reader, which may be larger than memory.
//!
//! The text before the list is kept. The elements are read from pieces of text that are then dropped. After them, the
//! document is checked whole, as if the list were empty.

use alloc::{collections::VecDeque, string::String, vec::Vec};
use core::mem;
use std::io::Read;

use serde::de::{DeserializeOwned, IgnoredAny};

use super::cut_short::{WRAPPER_LEVELS, fault_before_cut};
use super::documents::{LOOKAHEAD, located, whole_characters};
use super::frame::{Frame, has_ended};
use super::search::{Found, Place, find};
use super::source::{ALLOWED_GAP, Source};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::read::{DeserializeHooks, ListCursor, Settings, ValueDeserializer, whitespace_len};

/// The elements that have arrived are read together, since starting a reader costs more than a small one. A batch takes
/// about this many bytes, of text after its first element and of the elements themselves.
const BATCH_LEN: usize = 32 * 1024;

/// Reads the elements of the list at a JSON Pointer. The first error ends it.
pub struct ListStream<R, F, T> {
    source: Source<R>,
    settings: Settings<F>,
    batch: VecDeque<T>,
    stage: Stage<F>,
    path: String,
}

enum Stage<F> {
    Before {
        pointer: String,
    },
    Within(Within<F>),
    /// The document up to the end of the list, which has no elements unless a set needs them.
    After {
        outline: Vec<u8>,
    },
    Finished,
}

struct Within<F> {
    place: Place<F>,
    /// The index of the next element to be read.
    index: usize,
    /// How long the text of the last batch was.
    last_len: usize,
    outline: Vec<u8>,
}

impl<R: Read, F: DeserializeHooks, T> ListStream<R, F, T> {
    /// Starts on `reader`.
    pub fn new(settings: Settings<F>, reader: R, pointer: &str) -> Self {
        let stage = Stage::Before { pointer: pointer.into() };
        Self { source: Source::new(reader), settings, batch: VecDeque::new(), stage, path: String::new() }
    }

    /// The path of the list, as in an error, once it has been found.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Whether the next element has been read already, so that nothing will be waited for.
    pub fn has_next_at_hand(&self) -> bool {
        !self.batch.is_empty()
    }

    /// The next element, as `read` makes it. That must read the whole value, and be the same each time.
    #[inline]
    pub fn next_with(&mut self, read: impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>) -> Option<Result<T>> {
        self.batch.pop_front().map(Ok).or_else(|| self.read_on(&read).transpose())
    }

    #[inline(never)]
    fn read_on(&mut self, read: &impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>) -> Result<Option<T>> {
        while self.batch.is_empty() {
            self.stage = match mem::replace(&mut self.stage, Stage::Finished) {
                Stage::Before { pointer } => {
                    let list = Within::new(&mut self.source, self.settings, &pointer)?;
                    self.path = list.place.within(Error::new(ErrorKind::Custom, "")).path().into();
                    Stage::Within(list)
                }
                Stage::Within(mut list) => match list.read_batch(&mut self.source, &mut self.batch, read)? {
                    true => Stage::Within(list),
                    false => Stage::After { outline: list.outline },
                },
                Stage::After { outline } => return check_rest(&mut self.source, self.settings, outline).map(|()| None),
                Stage::Finished => return Ok(None),
            };
        }
        Ok(self.batch.pop_front())
    }
}

impl<R: Read, F: DeserializeHooks, T: DeserializeOwned> Iterator for ListStream<R, F, T> {
    type Item = Result<T>;

    #[inline]
    fn next(&mut self) -> Option<Result<T>> {
        self.next_with(|element| element.parse())
    }
}

impl<F: DeserializeHooks> Within<F> {
    fn new(source: &mut Source<impl Read>, settings: Settings<F>, pointer: &str) -> Result<Self> {
        let Found { place, start, is_in_set } = find(source, settings, pointer)?;
        let text = source.pending();
        let list_len = is_in_set.then(|| Frame::default().find_end(&text[start - 1..])).flatten();
        let outline = list_len.map_or_else(|| [&text[..start], b"]"].concat(), |len| text[..start - 1 + len].to_vec());
        source.consume(start);
        Ok(Self { place, index: 0, last_len: 0, outline })
    }

    /// Waits for the next element, and reads it and others that have arrived. Says whether the list goes on.
    fn read_batch<T>(
        &mut self,
        source: &mut Source<impl Read>,
        batch: &mut VecDeque<T>,
        read: &impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>,
    ) -> Result<bool> {
        let first_len = self.await_element(source)?;
        let (origin, max_bytes, first_index) = (source.origin(), self.place.settings.limits.max_bytes, self.index);
        let text = whole_characters(source.pending(), first_len + LOOKAHEAD + BATCH_LEN.min(2 * self.last_len));
        let read = self.read_piece(text, first_index, |elements| {
            let mut end = 0;
            loop {
                let element = next_element(elements, read);
                let len = elements.context.lexer.position() - end;
                match element {
                    Ok(None) => return Ok((false, end + len)),
                    Ok(Some(element)) if end == 0 || len <= max_bytes => batch.push_back(element),
                    Err(error) if end == 0 => return Err(error),
                    // It may only be cut short. If it is at fault, it will be so as the first of the next batch.
                    _ => return Ok((true, end)),
                }
                end += len;
                if text.len() - end < len || batch.len() * size_of::<T>() >= BATCH_LEN {
                    return Ok((true, end));
                }
            }
        });
        let (goes_on, len) = read.map_err(|mut error| {
            error.resolve(text, origin);
            self.place.within(error)
        })?;
        source.consume(len);
        (self.index, self.last_len) = (first_index.saturating_add(batch.len()), len);
        Ok(goes_on)
    }

    /// Reads until the next element or the end of the list is there, and returns how much text that is, with what
    /// separates it from the last one. An element that is cut short or wrong is all that is pending, for the parser to refuse.
    fn await_element(&mut self, source: &mut Source<impl Read>) -> Result<usize> {
        let limits = self.place.settings.limits;
        let mut start = self.await_token(source, 0)?;
        if self.index > 0 && source.pending().get(start) == Some(&b',') {
            start = self.await_token(source, start + 1)?;
        }
        let (mut frame, limit) = (Frame::default(), start.saturating_add(limits.max_bytes));
        let end = loop {
            let text = &source.pending()[start..];
            if let Some(len) = if text.starts_with(b"]") { Some(0) } else { frame.find_end(text) } {
                break start + len;
            }
            let is_wrong = source.start_to_check().is_some_and(|len| self.has_gone_wrong(&source.pending()[..len]));
            if is_wrong || !source.fill(limit)? {
                break source.pending().len();
            }
        };
        if end > limit { Err(self.too_long(source, limit)) } else { Ok(end) }
    }

    /// Reads past the whitespace from `start` on, and returns its end.
    fn await_token(&self, source: &mut Source<impl Read>, mut start: usize) -> Result<usize> {
        let limit = start.saturating_add(self.place.settings.limits.max_bytes.max(ALLOWED_GAP));
        loop {
            start += whitespace_len(&source.pending()[start..]);
            if start > limit {
                return Err(self.too_long(source, limit));
            } else if start < source.pending().len() || !source.fill(limit)? {
                return Ok(start);
            }
        }
    }

    /// Whether no more text can make an element of this `start`.
    fn has_gone_wrong(&mut self, start: &[u8]) -> bool {
        let (index, levels_left) = (self.index, self.place.levels_left);
        self.place.levels_left = levels_left.saturating_add(WRAPPER_LEVELS);
        let fault = fault_before_cut(start, |text| {
            self.read_piece(text, index, |elements| {
                elements.advance().and_then(|_| elements.read(|next| next.skip())).err()
            })
        });
        self.place.levels_left = levels_left;
        fault.is_some_and(|fault| fault.kind() != ErrorKind::Eof)
    }

    /// Has `read` go on with the list in `text`, before the element `index`.
    fn read_piece<T>(&mut self, text: &[u8], index: usize, read: impl FnOnce(&mut ListCursor<'_, '_, F>) -> T) -> T {
        self.place.read(text, |context, rules| {
            let stashed_len = context.lexer.stashed_len();
            let result = read(&mut ListCursor::resume(context, rules, index));
            context.lexer.forget_keys(stashed_len);
            result
        })
    }

    #[cold]
    fn too_long(&self, source: &mut Source<impl Read>, limit: usize) -> Error {
        let (origin, mut error) = (source.origin(), self.place.settings.limits.too_long());
        error.within_index(self.index);
        located(self.place.within(error), &source.pending()[..limit], origin)
    }
}

/// The next element, once it is sure to have ended.
#[inline]
fn next_element<F: DeserializeHooks, T>(
    elements: &mut ListCursor<'_, '_, F>,
    read: &impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>,
) -> Result<Option<T>> {
    if !elements.advance()? {
        return Ok(None);
    }
    let element = elements.read(read)?;
    let reader = &elements.context.lexer;
    if !has_ended(reader.input(), reader.position()) {
        elements.advance()?;
    }
    Ok(Some(element))
}

/// Checks the document that is `outline` and all that is left to read.
fn check_rest<F: DeserializeHooks>(
    source: &mut Source<impl Read>,
    settings: Settings<F>,
    outline: Vec<u8>,
) -> Result<()> {
    let (gap, origin) = (outline.len(), source.origin());
    source.restart_with(outline);
    source.parse_rest::<IgnoredAny, F>(settings).map(drop).map_err(|mut error| {
        error.move_past_gap(source.pending(), gap, origin);
        error
    })
}
