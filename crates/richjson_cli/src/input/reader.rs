//! Opens a file or standard input, and updates the progress bar as its bytes are read.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::report::{CommandError, ProgressDisplay, escape};

const BUFFER_SIZE: usize = 64 * 1024;

/// The advice for a user who passes a CAR file (an archive of many documents, or "blocks") instead of one document.
pub const CAR_HELP: &str = "take a block out of the CAR file first, with a tool such as `car get-block`";

/// Returns the name that messages use for the input `file`, with control characters escaped.
pub fn display_name(file: &Path) -> String {
    if file == Path::new("-") { "<stdin>".to_owned() } else { escape(file.as_os_str().as_encoded_bytes()) }
}

/// An open file, or standard input.
pub struct InputReader {
    /// The underlying reader. It is set to `None` at the end of the input, so that it is never read again. On a
    /// terminal, another read would wait for the user to press Ctrl-D a second time.
    reader: Option<Box<dyn Read>>,
    /// The progress bar of a file. Standard input has none.
    progress: Option<ProgressDisplay>,
}

impl InputReader {
    /// Opens the file at `path`, or standard input if `path` is `-`.
    pub fn open(path: &Path) -> Result<BufReader<Self>, CommandError> {
        let reader = if path == Path::new("-") {
            Self { reader: Some(Box::new(io::stdin())), progress: None }
        } else {
            let name = display_name(path);
            let file = File::open(path).map_err(|error| CommandError::cannot_read(&name, &error))?;
            let len = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
            Self { reader: Some(Box::new(file)), progress: Some(ProgressDisplay::new(name, len)) }
        };
        Ok(BufReader::with_capacity(BUFFER_SIZE, reader))
    }

    /// Lets a progress bar appear if reading the file turns out to be slow.
    pub fn enable_progress(&mut self) {
        if let Some(progress) = &mut self.progress {
            progress.enable();
        }
    }
}

impl Read for InputReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(reader) = &mut self.reader else { return Ok(0) };
        let len = reader.read(buffer)?;
        if len == 0 && !buffer.is_empty() {
            self.reader = None;
        }
        if let Some(progress) = &mut self.progress {
            progress.advance(len);
        }
        Ok(len)
    }
}

/// Whether the input starts like a CAR file (content-addressable archive), which bundles many documents. No input is
/// consumed. A valid DAG-CBOR document can start with the same bytes, so use the result only to explain an error.
pub fn looks_like_car(reader: &mut impl BufRead) -> io::Result<bool> {
    // A CAR archive starts with a length, as a variable-length integer, followed by a CBOR map. In version 1 the map
    // has the keys `roots` and `version`, in either order, and in version 2 it has only `version`. These are the
    // possible first bytes of that map.
    const HEADER_STARTS: [&[u8]; 3] = [b"\xa2\x65roots", b"\xa2\x67version", b"\xa1\x67version"];

    let Ok((_len, header)) = unsigned_varint::decode::u32(reader.fill_buf()?) else { return Ok(false) };
    Ok(HEADER_STARTS.iter().any(|start| header.starts_with(start)))
}
