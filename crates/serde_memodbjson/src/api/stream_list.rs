//! The public [`stream_list`] function and its iterator, which read one large list an element at a time.
//!
//! The iterator only wraps the core crate's list stream.

use core::{fmt, iter::FusedIterator};
use std::io::Read;

use richjson_core::__private::io::ListStream;
use serde::de::DeserializeOwned;

use crate::de::MemoDbRules;
use crate::{Options, Result};

/// Returns an iterator over the elements of one list in a MemoDB JSON document, which may be larger than memory.
///
/// `pointer` is a JSON Pointer to the list, such as `"/rows"`, or `""` if the document itself is the list. It refers to
/// the decoded data, as in [`Value::pointer`](crate::Value::pointer). The iterator yields each element as soon as it
/// has arrived. There is no need to wrap `reader` in a `BufReader`.
///
/// The memory that is needed depends on the largest element and on the rest of the document outside the list.
/// [`max_bytes`](Options::max_bytes) applies to each of those two, and the list itself may have any length.
///
/// # Examples
///
/// This reads the elements of the member `rows`:
///
/// ```
/// let file = r#"{"map":{"rows":[{"map":{"id":7}},{"map":{"id":8}}],"total":2}}"#.as_bytes();
/// let rows: Vec<serde_memodbjson::Value> = serde_memodbjson::stream_list(file, "/rows").collect::<Result<_, _>>()?;
/// assert_eq!(rows[1]["id"], 8);
/// # Ok::<(), serde_memodbjson::Error>(())
/// ```
///
/// # Errors
///
/// The iterator yields an error and then ends if `reader` fails, if the document is invalid or exceeds a limit, if an
/// element does not match `T`, or if `pointer` does not lead to a list. The text after the list is checked too, so the
/// document is valid only if the iterator ends without an error.
pub fn stream_list<T: DeserializeOwned, R: Read>(reader: R, pointer: &str) -> StreamList<R, T> {
    Options::new().stream_list(reader, pointer)
}

impl Options {
    /// Returns an iterator over the elements of a list like [`stream_list()`], but with these options.
    ///
    /// # Errors
    ///
    /// The iterator yields the same errors as that of [`stream_list()`].
    pub fn stream_list<T: DeserializeOwned, R: Read>(self, reader: R, pointer: &str) -> StreamList<R, T> {
        StreamList(ListStream::new(self.reading(), reader, pointer))
    }
}

/// An iterator over the elements of a list in a reader. [`stream_list`] creates it.
#[must_use = "an iterator reads nothing until it is advanced"]
pub struct StreamList<R, T>(ListStream<R, MemoDbRules, T>);

impl<R: Read, T: DeserializeOwned> Iterator for StreamList<R, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.0.next_element()
    }
}

impl<R: Read, T: DeserializeOwned> FusedIterator for StreamList<R, T> {}

impl<R, T> fmt::Debug for StreamList<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamList").finish_non_exhaustive()
    }
}
