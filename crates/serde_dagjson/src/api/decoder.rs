//! The public [`Decoder`], which reads documents from input that the caller supplies in chunks.
//!
//! The type only wraps the core crate's decoder. It does no I/O, so it works with any async runtime and without `std`.

use core::fmt;

use richjson_core::__private::io::ChunkDecoder;
use serde::de::DeserializeOwned;

use crate::de::rules::DagJsonRules;
use crate::{Options, Result};

/// Decodes DAG-JSON documents from input that arrives in chunks, such as the body of an async HTTP request.
///
/// Pass each chunk to [`feed`](Self::feed), and then call [`next_document`](Self::next_document) until it returns
/// `None`. At the end of the input, call [`finish`](Self::finish) and take the remaining documents in the same way. The
/// decoder does no I/O itself. To change the options, create it with [`Options::decoder`].
///
/// A chunk may end at any byte. The documents, errors and positions are the same as those of `stream` on the whole
/// input: any whitespace may separate the documents, and the limits of [`Options`] apply to each document separately.
/// The time taken is linear in the length of the input, however small the chunks are.
///
/// # Examples
///
/// This decodes two lines that arrive in three chunks:
///
/// ```
/// use serde_dagjson::{Decoder, Value};
///
/// let mut decoder = Decoder::new();
/// let mut events: Vec<Value> = Vec::new();
/// for chunk in ["{\"id\":12", "34}\n{\"i", "d\":5}\n"] {
///     decoder.feed(chunk.as_bytes());
///     while let Some(event) = decoder.next_document()? {
///         events.push(event);
///     }
/// }
///
/// // Without this step, a truncated last document would go unnoticed.
/// decoder.finish();
/// while let Some(event) = decoder.next_document()? {
///     events.push(event);
/// }
///
/// assert_eq!(events[0]["id"], 1234);
/// assert_eq!(events[1]["id"], 5);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
pub struct Decoder(ChunkDecoder<DagJsonRules>);

impl Decoder {
    /// Creates a decoder with the default [`Options`].
    #[must_use]
    pub fn new() -> Self {
        Options::new().decoder()
    }

    /// Appends a copy of `chunk` to the input.
    ///
    /// The decoder holds the input until [`next_document`](Self::next_document) has returned the documents in it. Only
    /// that method applies the limits, so call it after each chunk. A chunk that is fed after
    /// [`finish`](Self::finish) is ignored.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8]) {
        self.0.feed(chunk);
    }

    /// Tells the decoder that no more input will come.
    ///
    /// Afterwards, call [`next_document`](Self::next_document) until it returns `None` or an error. It may return one
    /// more document, since a bare number such as `12` is not complete until something follows it or the input ends. If
    /// the last document is truncated, it returns an error, usually of the kind [`Eof`](crate::ErrorKind::Eof).
    pub fn finish(&mut self) {
        self.0.finish();
    }

    /// Deserializes the next document as a `T`, or returns `None` if there is no further complete document.
    ///
    /// Before [`finish`](Self::finish), `None` means that more input is needed. Afterwards it means that all documents
    /// have been returned. Each call may ask for a different type.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`from_slice`](crate::from_slice), with positions that count from the start of the
    /// whole input. Every later call returns the same error, whatever type it asks for, until
    /// [`skip_line`](Self::skip_line) is called.
    ///
    /// A document may span several lines, so a missing closing bracket is not noticed at the end of a line. It may be
    /// reported only after `finish`, or once 64 KiB or more of the document have arrived. A document that never ends is
    /// rejected at the latest when it exceeds [`max_bytes`](Options::max_bytes).
    pub fn next_document<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        self.0.next_document()
    }

    /// Recovers from an error by dropping the input up to the end of the line on which the invalid document starts.
    ///
    /// Any later documents on that line are dropped too. A line ends with a line feed, and if that has not arrived yet,
    /// the decoder drops further input until it does. Line numbers in later errors still count the dropped lines. If
    /// there is no error to recover from, this method does nothing.
    ///
    /// Use this method only if each document is on one line. Otherwise the remaining lines of the invalid document are
    /// read as documents of their own.
    ///
    /// If a line lacks a closing bracket, the decoder first reads the following lines as part of the same document. The
    /// error can then name a later line than the one that is dropped. The error, and the good documents after it, may
    /// also be delayed until 64 KiB more input has arrived or [`finish`](Self::finish) is called.
    ///
    /// # Examples
    ///
    /// The second of these three lines is truncated, and the other two are still decoded:
    ///
    /// ```
    /// use serde_dagjson::{Decoder, Value};
    ///
    /// let mut decoder = Decoder::new();
    /// for line in [r#"{"id":1}"#, r#"{"id":2,"#, r#"{"id":3}"#] {
    ///     decoder.feed(line.as_bytes());
    ///     decoder.feed(b"\n");
    /// }
    /// decoder.finish();
    ///
    /// let mut ids = Vec::new();
    /// loop {
    ///     match decoder.next_document::<Value>() {
    ///         Ok(Some(document)) => ids.push(document["id"].as_u64()),
    ///         Ok(None) => break,
    ///         Err(error) => {
    ///             eprintln!("skipping a line: {error}");
    ///             // Without this call, the next iteration would get the same error again.
    ///             decoder.skip_line();
    ///         }
    ///     }
    /// }
    /// assert_eq!(ids, [Some(1), Some(3)]);
    /// ```
    pub fn skip_line(&mut self) {
        self.0.skip_line();
    }
}

impl Options {
    /// Creates a [`Decoder`] with these options.
    #[must_use]
    pub fn decoder(self) -> Decoder {
        Decoder(ChunkDecoder::new(self.reading()))
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}
