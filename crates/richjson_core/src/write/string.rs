//! JSON strings, escaped as RFC 8785 does.

use alloc::string::String;
use core::fmt::{self, Display, Write};

use super::Writer;
use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::{Buffer, Lengths, append_escaped, append_if_plain};

/// Appends `text` between quotes.
pub(super) fn write_string(text: &str, out: &mut Buffer) {
    if !append_if_plain(out, b"\"", text.as_bytes(), b"\"", Lengths::Scattered) {
        write_any_string(text, out);
    }
}

#[inline(never)]
fn write_any_string(text: &str, out: &mut Buffer) {
    out.push(b'"');
    append_escaped(out, text.as_bytes());
    out.push(b'"');
}

/// Appends what `value` displays between quotes, piece by piece, so that it is never held twice.
pub(super) fn write_displayed(value: &dyn Display, writer: &mut Writer) -> Result<()> {
    struct Pieces<'a>(&'a mut Writer);

    impl Write for Pieces<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            if !append_if_plain(self.0.out.end(), b"", piece.as_bytes(), b"", Lengths::Recurring) {
                append_escaped(self.0.out.end(), piece.as_bytes());
            }
            self.0.check_len().or(Err(fmt::Error))
        }
    }

    writer.out.end().push(b'"');
    write!(Pieces(writer), "{value}")
        .map_err(|error| writer.check_len().err().unwrap_or_else(|| display_failed(error)))?;
    writer.out.end().push(b'"');
    Ok(())
}

/// What `value` displays.
pub(crate) fn displayed(value: &dyn Display) -> Result<String> {
    let mut text = String::with_capacity(48);
    write!(text, "{value}").map_err(display_failed)?;
    text.shrink_to(48);
    Ok(text)
}

#[cold]
fn display_failed(_: fmt::Error) -> Error {
    Error::new(ErrorKind::Custom, "a `Display` implementation returned an error")
}
