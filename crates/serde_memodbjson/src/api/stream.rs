//! Documents that follow one another in a reader.

use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, marker::PhantomData};
use std::io::Read;

use richjson_core::__private::io::Stream;
use serde::de::DeserializeOwned;

use crate::de::MemoDbRules;
use crate::{Options, Result};

/// Reads MemoDB JSON documents that follow one another in `reader`, as in JSON Lines.
///
/// One document is held at a time, and each is yielded as soon as it has arrived; a bare number or word has arrived
/// once something follows it. Any whitespace may stand between documents. The limits apply to each document, and
/// `reader` needs no buffer.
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
/// The iterator yields the errors of [`from_reader`](crate::from_reader), with their position in the whole stream,
/// and ends after the first.
pub fn stream<T: DeserializeOwned, R: Read>(reader: R) -> StreamDeserializer<R, T> {
    Options::new().stream(reader)
}

impl Options {
    /// [`stream()`] with these options.
    pub fn stream<T: DeserializeOwned, R: Read>(self, reader: R) -> StreamDeserializer<R, T> {
        StreamDeserializer(Stream::new(self.reading(), reader), PhantomData)
    }
}

/// An iterator over the documents in a reader, made by [`stream`].
#[must_use = "an iterator reads nothing until it is advanced"]
pub struct StreamDeserializer<R, T>(Stream<R, MemoDbRules>, PhantomData<fn() -> T>);

impl<R: Read, T> StreamDeserializer<R, T> {
    /// How many bytes of the input are done with: up to the end of the last document, or after an error up to the
    /// start of the document at fault. The reader itself has usually been read further.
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

    /// The bytes from [`byte_offset`](Self::byte_offset) on that have been read, and the reader, which has the rest.
    ///
    /// ```
    /// use std::io::{Read, read_to_string};
    ///
    /// let mut headers = serde_memodbjson::stream::<serde_memodbjson::Value, _>(br#"{"map":{"len":5}}HELLO"#.as_slice());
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
