//! JSON strings, escaped as RFC 8785 does.

use core::fmt::{self, Display, Write};

use super::Writer;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, append_escaped, append_verbatim};

/// Appends `text` between quotes.
pub fn write_string(text: &str, out: &mut Buffer) {
    write_between(b"\"", text, b"\"", out);
}

#[inline(always)]
fn write_between(before: &[u8], text: &str, after: &[u8], out: &mut Buffer) {
    // A short text most likely has no escape.
    let start = out.len();
    if text.len() > 64 || !append_verbatim(out, before, text.as_bytes(), after) {
        out.truncate(start);
        out.extend(before);
        append_escaped(out, text.as_bytes());
        out.extend(after);
    }
}

/// Appends what `value` displays between quotes, piece by piece, so that it is never held twice.
pub(super) fn write_displayed(value: &dyn Display, writer: &mut Writer) -> Result<()> {
    struct Pieces<'a>(&'a mut Writer);

    impl Write for Pieces<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            write_between(b"", piece, b"", self.0.out.end());
            self.0.check_len().or(Err(fmt::Error))
        }
    }

    writer.out.end().push(b'"');
    write!(Pieces(writer), "{value}")
        .map_err(|error| writer.check_len().err().unwrap_or_else(|| display_failed(error)))?;
    writer.out.end().push(b'"');
    Ok(())
}

#[cold]
pub(crate) fn display_failed(_: fmt::Error) -> Error {
    Error::new(ErrorKind::Custom, "a `Display` implementation returned an error")
}
