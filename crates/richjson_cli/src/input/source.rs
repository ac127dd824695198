//! The bytes of a file or of standard input.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::report::{Failure, Progress, escape};

const BUFFER_SIZE: usize = 64 * 1024;
/// How the header of a CAR file starts, after its length: in version 1 with either key first, and in version 2.
const CAR_HEADERS: [&[u8]; 3] = [b"\xa2\x65roots", b"\xa2\x67version", b"\xa1\x67version"];
pub const CAR_HELP: &str = "take a block out of the CAR file first, with a tool such as `car get-block`";

/// What messages call `file`.
pub fn name_of(file: &Path) -> String {
    if file == Path::new("-") { "<stdin>".to_owned() } else { escape(file.as_os_str().as_encoded_bytes()) }
}

/// An open input, which counts what is read.
pub struct Source {
    /// `None` once it has ended, or a terminal would be asked for more.
    reader: Option<Box<dyn Read>>,
    progress: Option<Progress>,
}

impl Source {
    pub fn open(path: &Path) -> Result<BufReader<Self>, Failure> {
        let source = if path == Path::new("-") {
            Self { reader: Some(Box::new(io::stdin())), progress: None }
        } else {
            let file = File::open(path).map_err(|error| Failure::reading(&name_of(path), &error))?;
            let len = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
            Self { reader: Some(Box::new(file)), progress: Some(Progress::new(name_of(path), len)) }
        };
        Ok(BufReader::with_capacity(BUFFER_SIZE, source))
    }

    /// Shows how much of a file has been read, once that takes long.
    pub fn show_progress(&mut self) {
        self.progress.iter_mut().for_each(Progress::allow);
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.as_mut().map_or(Ok(0), |reader| reader.read(buffer))?;
        self.reader.take_if(|_| len == 0 && !buffer.is_empty());
        self.progress.iter_mut().for_each(|progress| progress.advance(len));
        Ok(len)
    }
}

/// Whether what comes next looks like a CAR file. Valid DAG-CBOR can too, so this only ever explains a fault.
pub fn is_car(reader: &mut impl BufRead) -> io::Result<bool> {
    let header = unsigned_varint::decode::u32(reader.fill_buf()?).map_or(&[][..], |(_len, header)| header);
    Ok(CAR_HEADERS.iter().any(|start| header.starts_with(start)))
}
