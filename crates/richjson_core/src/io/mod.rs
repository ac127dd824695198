//! Reads input that holds several documents or arrives in pieces. The format crates and the command-line tool call this
//! module.
//!
//! The parser in `read/` needs its text in one slice and cannot pause. So input that arrives in pieces is collected in
//! a [`Splitter`](splitter::Splitter), which finds the end of the next value by its brackets and quotes. The parser is
//! then run on that slice, and it alone decides whether the text is valid.
//!
//! | file | job | needs `std` |
//! |---|---|---|
//! | `scanner.rs` | finds the end of a value without parsing it | |
//! | `truncated.rs` | tells an incomplete value from an invalid one | |
//! | `splitter.rs` | holds the input that has arrived, and applies the size limit | |
//! | `document.rs` | parses one document of a sequence | |
//! | `slice.rs` | iterates over the documents in a slice | |
//! | `decoder.rs` | returns the documents in input that is fed in pieces | |
//! | `source.rs` | fills a splitter from an `io::Read`; `from_reader` and `stream` | yes |
//! | `pointer.rs`, `list.rs` | `stream_list` | yes |

// Without `std`, some methods of `Splitter` and `Scanner` are unused, because only modules that need `std` call them.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

mod decoder;
mod document;
#[cfg(feature = "std")]
mod list;
#[cfg(feature = "std")]
mod pointer;
mod scanner;
mod slice;
#[cfg(feature = "std")]
mod source;
mod splitter;
mod truncated;

pub use decoder::ChunkDecoder;
pub use slice::SliceDocuments;
#[cfg(feature = "std")]
pub use {list::ListStream, source::Stream, source::read_document};

/// Writes the encoded document `text` to `writer`, and converts an I/O failure to this crate's error type.
#[cfg(feature = "std")]
pub fn write_document(mut writer: impl std::io::Write, text: &[u8]) -> crate::Result<()> {
    writer.write_all(text).map_err(crate::Error::io)
}
