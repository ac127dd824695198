//! The elements of one list in a reader.

use core::{fmt, iter::FusedIterator};
use std::io::Read;

use richjson_core::__private::io::ListStream;
use serde::de::DeserializeOwned;

use crate::de::MemoDbRules;
use crate::{Options, Result};

/// Reads the elements of the list at a JSON Pointer in a MemoDB JSON document, each as soon as it has arrived.
///
/// The pointer is `""` for the document itself, and names data, as in [`Value::pointer`](crate::Value::pointer).
/// Memory and `max_bytes` go by the largest element and by the document without the list, which itself has no limit.
/// `reader` needs no buffer.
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
/// The whole document is checked, also after the list. If it is not valid, if an element is no `T`, or if the pointer
/// leads to no list, the last item is the error.
pub fn stream_list<T: DeserializeOwned, R: Read>(reader: R, pointer: &str) -> StreamList<R, T> {
    Options::new().stream_list(reader, pointer)
}

impl Options {
    /// [`stream_list()`] with these options.
    pub fn stream_list<T: DeserializeOwned, R: Read>(self, reader: R, pointer: &str) -> StreamList<R, T> {
        StreamList(ListStream::new(self.reading(), reader, pointer))
    }
}

/// An iterator over the elements of a list in a reader, made by [`stream_list`].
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
