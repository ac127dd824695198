//! The public [`stream`] function and its iterator, which read documents that follow one another in a reader.
//!
//! The iterator only wraps the core crate's stream, and fixes the type of the documents.

use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, marker::PhantomData};
use std::io::Read;

use richjson_core::__private::io::Stream;
use serde::de::DeserializeOwned;

use crate::de::Tag;
use crate::{Options, Result};

/// Returns an iterator over the TJSON documents that follow one another in `reader`, as in JSON Lines.
///
/// The iterator holds one document at a time, and yields each as soon as it is complete, even if `reader` stays open.
///
/// Any whitespace may separate the documents. The limits of [`Options`] apply to each document separately. There is no
/// need to wrap `reader` in a `BufReader`.
///
/// # Examples
///
/// This reads two lines, each of which is a document:
///
/// ```
/// let lines = "{\"id:u\":\"7\"}\n{\"id:u\":\"8\"}\n".as_bytes();
/// let records: Vec<serde_tjson::Value> = serde_tjson::stream(lines).collect::<Result<_, _>>()?;
/// assert_eq!(records[1]["id"], 8);
/// # Ok::<(), serde_tjson::Error>(())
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

/// An iterator over the TJSON documents in a reader. [`stream`] creates it.
#[must_use = "an iterator reads nothing until it is advanced"]
pub struct StreamDeserializer<R, T>(Stream<R, Tag>, PhantomData<fn() -> T>);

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
    /// let mut records = serde_tjson::stream::<serde_tjson::Value, _>(r#"{"on:b":true} {"on"#.as_bytes());
    /// assert_eq!(records.next().unwrap()?["on"], true);
    /// assert_eq!(records.byte_offset(), 13);
    /// assert!(records.next().unwrap().is_err());
    /// assert_eq!(records.byte_offset(), 14);
    /// # Ok::<(), serde_tjson::Error>(())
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
    /// This reads a header in TJSON, and then the plain text that follows it:
    ///
    /// ```
    /// use std::io::{Read, read_to_string};
    ///
    /// let mut headers = serde_tjson::stream::<serde_tjson::Value, _>(br#"{"len:u":"5"}HELLO"#.as_slice());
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
