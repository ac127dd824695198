//! Reads the elements of one list in a document that may be larger than memory. This implements each format's
//! `stream_list` and the command-line option `--each`.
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

/// The approximate limit, in bytes, both for the text of one batch of list elements and for the values parsed from it.
/// Elements are parsed in batches because creating a parser costs more than parsing a small element.
const MAX_BATCH_LEN: usize = 32 * 1024;

/// Returns the elements of the list at a JSON Pointer one at a time, and ends after the first error.
pub struct ListStream<R, F, T> {
    /// Finds the list. Afterwards it still holds the input, and the state that is needed to parse the list's elements.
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
    /// The list's opening bracket and zero or more whole elements have been consumed.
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

    /// Returns the next element, deserialized by `parse`, which must consume the whole element. Pass the same function
    /// in every call, because it is also used to deserialize later elements in advance.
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

    /// Finds the list and moves to its first element. The text before that stays buffered, because `check_rest`
    /// validates the whole document at the end.
    fn open_list(&mut self) -> Result<ListStage> {
        let search = &mut self.search;
        search.find_list()?;
        self.path = search.checkpoint.prepend_path(Error::new(ErrorKind::Custom, "")).path().into();

        // The document is validated once more at the end, normally without this list's elements. If the list is a set
        // or lies inside one, keep the elements too. Without them, two different members of the set could look like
        // duplicates.
        let pinned_len = if search.is_in_set { usize::MAX } else { search.offset };
        search.source.splitter.pin(pinned_len);
        search.source.splitter.consume(search.offset);
        Ok(ListStage::InList)
    }

    /// Reads the rest of the input, and validates the whole document as if the streamed list were empty.
    fn check_rest(&mut self) -> Result<ListStage> {
        self.search.source.splitter.rewind();
        self.search.source.parse_to_end::<IgnoredAny>()?;
        Ok(ListStage::Finished)
    }

    /// Blocks until the next element has arrived. Then parses it into `self.batch`, which must be empty, together with
    /// any later elements that have already arrived.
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
                        // The list has ended. Leave its `]` unconsumed, because `check_rest` needs it to validate the
                        // rest of the document.
                        end += len - 1;
                        return Ok(ListStage::AfterList);
                    }
                    Ok(Some(element)) if end == 0 || len <= splitter.settings.limits.max_bytes => {
                        self.batch.push_back(element);
                    }
                    Err(error) if end == 0 => return Err(splitter.resolve(checkpoint.prepend_path(error))),
                    // An element after the first was too long or failed to parse, perhaps because it has not fully
                    // arrived. End the batch before it. The next batch starts with that element, and waits for all of
                    // it.
                    _ => return Ok(ListStage::InList),
                }
                end += len;

                // Stop if the batch is full. Also stop if the remaining text is shorter than the last element, because
                // the next element is then probably incomplete.
                if self.batch.len() * size_of::<T>() >= MAX_BATCH_LEN || text.len() - end < len {
                    return Ok(ListStage::InList);
                }
            }
        });

        splitter.consume(end);
        self.index = self.index.saturating_add(self.batch.len());
        next_stage
    }

    /// Reads until the next element or the list's `]` has arrived, and returns the offset of its end. The offset counts
    /// from the first unconsumed byte.
    fn find_element_end(&mut self) -> Result<usize> {
        let PointerSearch { source, checkpoint, .. } = &mut self.search;
        let max_bytes = source.splitter.settings.limits.max_bytes;
        let max_whitespace = max_bytes.max(MIN_WHITESPACE_LIMIT);

        // These closures detect an error in a long element before all of it has arrived. `skip` validates the text so
        // far without building a value.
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

    // Do not return a number that no delimiter follows, because it may be truncated: `12` could be the start of `123`.
    // In that case `advance` finds neither `,` nor `]`, and returns a suitable error.
    let lexer = &elements.context.lexer;
    if !is_complete(lexer.input(), lexer.position()) {
        elements.advance()?;
    }
    Ok(Some(element))
}
