//! The public [`stream`] function and its iterator, which read documents that follow one another in a reader.
//!
//! The iterator only wraps the core crate's stream, and fixes the type of the documents.

use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, marker::PhantomData};
use std::io::Read;

use richjson_core::__private::io::Stream;
use serde::de::DeserializeOwned;

use crate::de::MemoDbRules;
use crate::{Options, Result};

/// Returns an iterator over the MemoDB JSON documents that follow one another in `reader`, as in JSON Lines.
///
/// The iterator holds one document at a time, and yields each as soon as it is complete, even if `reader` stays open. A
/// document that is only a number, `true`, `false` or `null` counts as complete once whitespace or punctuation follows
/// it, or the input ends.
///
/// Any whitespace may separate the documents. The limits of [`Options`] apply to each document separately. There is no
/// need to wrap `reader` in a `BufReader`.
///
/// # Examples
///
/// This reads two lines, each of which is a document:
///
/// ```
/// let lines = "{\"float\":\"1.5\"}\n{\"float\":\"2\"}\n".as_bytes();
/// let costs: Vec<f64> = serde_memodbjson::stream(lines).collect::<Result<_, _>>()?;
/// assert_eq!(costs, [1.5, 2.0]);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// The iterator yields the same errors as [`from_reader`](crate::from_reader), and ends after the first one. An error's
/// position counts from the start of the whole stream.
pub fn stream<T: DeserializeOwned, R: Read>(reader: R) -> StreamDeserializer<R, T> {
    Options::new().stream(reader)
}

impl Options {
    /// Returns an iterator over the documents in `reader` like [`stream()`], but with these options.
    ///
    /// # Errors
    ///
    /// The iterator yields the same errors as that of [`stream()`].
    pub fn stream<T: DeserializeOwned, R: Read>(self, reader: R) -> StreamDeserializer<R, T> {
        StreamDeserializer(Stream::new(self.reading(), reader), PhantomData)
    }
}

/// An iterator over the MemoDB JSON documents in a reader. [`stream`] creates it.
#[must_use = "an iterator reads nothing until it is advanced"]
pub struct StreamDeserializer<R, T>(Stream<R, MemoDbRules>, PhantomData<fn() -> T>);

impl<R: Read, T> StreamDeserializer<R, T> {
    /// Returns how many bytes of the input have been consumed.
    ///
    /// This is the offset of the end of the last document. After an error, it is the offset of the start of the
    /// document that caused the error. The iterator has usually read further than this from the reader.
    ///
    /// # Examples
    ///
    /// The last document here is truncated, so the offset stops at its start:
    ///
    /// ```
    /// let mut costs = serde_memodbjson::stream::<f64, _>(r#"{"float":"1.5"} {"flo"#.as_bytes());
    /// assert_eq!((costs.next().unwrap()?, costs.byte_offset()), (1.5, 15));
    /// assert!(costs.next().unwrap().is_err());
    /// assert_eq!(costs.byte_offset(), 16);
    /// # Ok::<(), serde_memodbjson::Error>(())
    /// ```
    #[must_use]
    pub fn byte_offset(&self) -> usize {
        self.0.byte_offset()
    }

    /// Ends the iteration, and returns the unused bytes and the reader.
    ///
    /// The unused bytes are those after [`byte_offset`](Self::byte_offset) that have already been read. The reader
    /// continues where they end.
    ///
    /// # Examples
    ///
    /// This reads a header in MemoDB JSON, and then the plain text that follows it:
    ///
    /// ```
    /// use std::io::{Read, read_to_string};
    ///
    /// let input = br#"{"map":{"len":5}}HELLO"#.as_slice();
    /// let mut headers = serde_memodbjson::stream::<serde_memodbjson::Value, _>(input);
    /// assert_eq!(headers.next().unwrap()?["len"], 5);
    /// let (unused, reader) = headers.into_parts();
    /// assert_eq!(read_to_string(unused.chain(reader))?, "HELLO");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn into_parts(self) -> (Vec<u8>, R) {
        self.0.into_parts()
    }
}

impl<R: Read, T: DeserializeOwned> Iterator for StreamDeserializer<R, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.0.next_document()
    }
}

impl<R: Read, T: DeserializeOwned> FusedIterator for StreamDeserializer<R, T> {}

impl<R, T> fmt::Debug for StreamDeserializer<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamDeserializer").finish_non_exhaustive()
    }
}
