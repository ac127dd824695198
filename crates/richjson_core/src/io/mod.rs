//! Documents from readers and to writers.

mod frame;
mod source;
mod stream;

use std::io::{Read, Write};

use serde::de::DeserializeOwned;

pub use stream::Stream;

use crate::error::{Error, Position, Result};
use crate::read::{Answers, Settings};
use source::Source;

/// Reads all of `reader` as one `T`.
pub fn read_document<T: DeserializeOwned, R: Answers>(settings: Settings<R>, reader: impl Read) -> Result<T> {
    let mut source = Source::new(reader);
    while source.pending().len() <= settings.limits.max_bytes && source.fill(settings.limits)? {
        source.check_start(settings, Position::START)?;
    }
    settings.open(source.pending()).parse()
}

/// Writes a finished document.
pub fn write_document(mut writer: impl Write, text: &[u8]) -> Result<()> {
    writer.write_all(text).map_err(Error::io)
}
