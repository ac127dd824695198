//! The text of a `Display` value, for `collect_str`, without an allocation when it is short.

use alloc::string::String;
use core::fmt::{self, Display, Write};

use crate::error::{Error, ErrorExt, ErrorKind, Result};
use crate::kernel::valid_prefix;

/// Calls `use_text` with what `value` displays.
pub fn with_displayed<T: ?Sized + Display, U>(value: &T, use_text: impl FnOnce(&str) -> Result<U>) -> Result<U> {
    let mut text = Collector { short: [0; 128], len: 0, long: String::new() };
    match write!(text, "{value}") {
        Ok(()) if text.long.is_empty() => use_text(text.short()),
        Ok(()) => use_text(&text.long),
        Err(fmt::Error) => Err(Error::new(ErrorKind::Custom, "a `Display` implementation returned an error")),
    }
}

struct Collector {
    short: [u8; 128],
    len: usize,
    long: String,
}

impl Collector {
    fn short(&self) -> &str {
        valid_prefix(&self.short[..self.len])
    }
}

impl Write for Collector {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if !self.long.is_empty() {
            self.long.push_str(piece);
        } else if let Some(room) = self.short[self.len..].get_mut(..piece.len()) {
            room.copy_from_slice(piece.as_bytes());
            self.len += piece.len();
        } else {
            self.long = [self.short(), piece].concat();
        }
        Ok(())
    }
}
