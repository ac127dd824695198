//! Reads the elements of one list in a document that may be larger than memory, for each format's `stream_list` and for
//! the command's `--each`.
//!
//! The text before the list is kept. The elements are parsed in batches, and their text is then dropped. At the end,
//! the document is checked as a whole as if the list were empty. For the list `/a` in `{"a":[1,2],"a":3}`, that check
//! sees `{"a":[],"a":3}`, so the duplicate key is reported after the elements 1 and 2.

use alloc::{collections::VecDeque, string::String};
use core::mem;
use std::io::Read;

use serde::de::{DeserializeOwned, IgnoredAny};

use super::pointer::PointerSearch;
use super::scanner::{Goal, is_complete};
use super::splitter::MIN_WHITESPACE_LIMIT;
use super::truncated::{WRAPPER_LEVELS, check_prefix, truncate_at_char};
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::read::{DeserializeHooks, ListCursor, Settings, ValueDeserializer};

/// Starting a parser costs more than parsing a small element, so the elements that have arrived are parsed in one
/// batch. To bound the memory, a batch covers about this many bytes of text, and its values take about this many bytes
/// too.
const MAX_BATCH_LEN: usize = 32 * 1024;

/// Returns the elements of the list at a JSON Pointer one at a time, and ends after the first error.
pub struct ListStream<R, F, T> {
    /// The input, and the parser's state inside the list once that has been found.
    search: PointerSearch<R, F>,
    stage: ListStage,
    /// The elements that have been parsed and not yet returned.
    batch: VecDeque<T>,
    /// The index of the first element that has not been parsed.
    index: usize,
    path: String,
}

enum ListStage {
    BeforeList,
    /// The input has been consumed up to the list's opening bracket, or up to the end of an element.
    InList,
    /// All elements have been consumed, and the next byte is the list's closing bracket.
    AfterList,
    Finished,
}

impl<R: Read, F: DeserializeHooks, T> ListStream<R, F, T> {
    /// Creates a stream over the list at `pointer` in `reader`, without reading from it yet.
    pub fn new(settings: Settings<F>, reader: R, pointer: &str) -> Self {
        Self {
            search: PointerSearch::new(settings, reader, pointer),
            stage: ListStage::BeforeList,
            batch: VecDeque::new(),
            index: 0,
            path: String::new(),
        }
    }

    /// Returns the path of the list in the notation of [`Error::path`]. It is empty until the list has been found.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Returns whether the next element has already been parsed, in which case asking for it does not block.
    pub fn has_buffered_element(&self) -> bool {
        !self.batch.is_empty()
    }

    /// Returns the next element as a `T`, or `None` at the end of the document and after an error.
    #[inline]
    pub fn next_element(&mut self) -> Option<Result<T>>
    where
        T: DeserializeOwned,
    {
        self.next_with(|element| element.parse())
    }

    /// Returns the next element, as converted by `parse`. That function must consume the whole value. It may be run on
    /// later elements in advance, so each call must pass the same function.
    #[inline]
    pub fn next_with(&mut self, parse: impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>) -> Option<Result<T>> {
        while self.batch.is_empty() {
            // An error leaves the stage at `Finished`, which ends the stream.
            let next_stage = match mem::replace(&mut self.stage, ListStage::Finished) {
                ListStage::BeforeList => self.open_list(),
                ListStage::InList => self.read_batch(&parse),
                ListStage::AfterList => self.check_rest(),
                ListStage::Finished => break,
            };
            match next_stage {
                Ok(stage) => self.stage = stage,
                Err(error) => return Some(Err(error)),
            }
        }
        self.batch.pop_front().map(Ok)
    }

    /// Finds the list, and consumes the text before its first element while keeping that text for the final check.
    fn open_list(&mut self) -> Result<ListStage> {
        let search = &mut self.search;
        search.find_list()?;
        self.path = search.checkpoint.prepend_path(Error::new(ErrorKind::Custom, "")).path().into();

        // The members of a set must be unique. Two of them could become equal if a list inside one lost its elements,
        // so inside a set all of the text is kept for the final check of the document.
        let pinned_len = if search.is_in_set { usize::MAX } else { search.offset };
        search.source.splitter.pin(pinned_len);
        search.source.splitter.consume(search.offset);
        Ok(ListStage::InList)
    }

    /// Reads the rest of the input, and checks the document without the list's elements.
    fn check_rest(&mut self) -> Result<ListStage> {
        self.search.source.splitter.rewind();
        self.search.source.parse_to_end::<IgnoredAny>()?;
        Ok(ListStage::Finished)
    }

    /// Waits for the next element, and appends it to the empty batch together with later elements that have arrived.
    #[inline(never)]
    fn read_batch(&mut self, parse: &impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>) -> Result<ListStage> {
        let first_end = self.find_element_end()?;
        let PointerSearch { source, checkpoint, .. } = &mut self.search;
        let splitter = &mut source.splitter;

        let text = truncate_at_char(splitter.pending(), first_end + MAX_BATCH_LEN);
        // The end of the last element that was added to the batch, or zero while the batch is empty.
        let mut end = 0;
        let next_stage = checkpoint.resume(text, 0, |value| {
            let mut elements = ListCursor::resume(value.context, value.rules, self.index);
            loop {
                let element = parse_element(&mut elements, parse);
                let len = elements.context.lexer.position() - end;
                match element {
                    Ok(None) => {
                        // Do not consume the closing bracket, because the final check of the document needs it.
                        end += len - 1;
                        return Ok(ListStage::AfterList);
                    }
                    Ok(Some(element)) if end == 0 || len <= splitter.settings.limits.max_bytes => {
                        self.batch.push_back(element);
                    }
                    Err(error) if end == 0 => return Err(splitter.resolve(checkpoint.prepend_path(error))),
                    // Only the first element is known to be complete and within the size limit. A later one that fails
                    // is tried again as the first element of the next batch.
                    _ => return Ok(ListStage::InList),
                }
                end += len;

                // Stop if the batch is full, or if another element of the same length would not fit in the text.
                if self.batch.len() * size_of::<T>() >= MAX_BATCH_LEN || text.len() - end < len {
                    return Ok(ListStage::InList);
                }
            }
        });

        splitter.consume(end);
        self.index = self.index.saturating_add(self.batch.len());
        next_stage
    }

    /// Reads until the next element or the closing bracket has arrived, and returns its end in the unconsumed text.
    fn find_element_end(&mut self) -> Result<usize> {
        let PointerSearch { source, checkpoint, .. } = &mut self.search;
        let max_bytes = source.splitter.settings.limits.max_bytes;
        let max_whitespace = max_bytes.max(MIN_WHITESPACE_LIMIT);

        // A long element is checked for errors while it is still arriving, by skipping over its beginning.
        let skip_element = |text: &[u8]| {
            checkpoint.resume(text, WRAPPER_LEVELS, |value| {
                let mut elements = ListCursor::resume(value.context, value.rules, self.index);
                elements.advance()?;
                elements.read(|element| element.skip())
            })
        };
        let is_invalid = |prefix: &[u8]| check_prefix(prefix, skip_element).is_err_and(|error| !error.is_eof());

        // Finds `goal` at most `max_len` bytes after the offset `from`, and returns its offset and the byte there.
        let mut find = |goal, from, max_len: usize| {
            let max_total_len = max_len.saturating_add(from + source.splitter.skipped_len);
            match source.find(goal, from, max_total_len, &is_invalid) {
                Ok(end) => Ok((end, source.splitter.pending().get(end).copied())),
                Err(error) if error.is_io() => Err(error),
                Err(mut too_long) => {
                    too_long.within_index(self.index);
                    Err(checkpoint.prepend_path(too_long))
                }
            }
        };

        let (start, first_byte) = match find(Goal::Token, 0, max_whitespace)? {
            (comma, Some(b',')) if self.index > 0 => find(Goal::Token, comma + 1, max_whitespace)?,
            token => token,
        };
        if first_byte == Some(b']') {
            return Ok(start + 1);
        }
        let (end, _) = find(Goal::ValueEnd, start, max_bytes)?;
        Ok(end)
    }
}

/// Parses the next element with `parse`, or returns `None` at the end of the list.
#[inline]
fn parse_element<F: DeserializeHooks, T>(
    elements: &mut ListCursor<'_, '_, F>,
    parse: &impl Fn(ValueDeserializer<'_, '_, F>) -> Result<T>,
) -> Result<Option<T>> {
    if !elements.advance()? {
        return Ok(None);
    }
    let element = elements.read(parse)?;

    // A number with no delimiter after it may be truncated, and must not be returned. Moving on to the next element
    // then fails, with the error that describes what follows the number.
    let lexer = &elements.context.lexer;
    if !is_complete(lexer.input(), lexer.position()) {
        elements.advance()?;
    }
    Ok(Some(element))
}
