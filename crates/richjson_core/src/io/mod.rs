//! Documents that follow one another or arrive in pieces, and documents to writers. All but [`Documents`] needs `std`.

mod cut_short;
mod documents;
mod frame;
#[cfg(feature = "std")]
mod list;
#[cfg(feature = "std")]
mod search;
#[cfg(feature = "std")]
mod source;
#[cfg(feature = "std")]
mod stream;

pub use documents::Documents;
#[cfg(feature = "std")]
pub use {list::ListStream, source::read_document, stream::Stream};

/// Writes a finished document.
#[cfg(feature = "std")]
pub fn write_document(mut writer: impl std::io::Write, text: &[u8]) -> crate::Result<()> {
    writer.write_all(text).map_err(crate::Error::io)
}
