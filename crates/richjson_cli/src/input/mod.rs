//! Documents from a file or standard input: all of it as one, or one a line.

mod document;
mod source;

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use serde_dagjson::ErrorKind;

use crate::codec::Codec;
use crate::fault::Fault;
use crate::format::BYTE_ORDER_MARK;
use crate::report::Failure;

pub use document::{CAR_HELP, Document};
pub use source::{Source, is_car, name_of};

/// An open source of documents, which holds one at a time.
pub struct Input {
    reader: BufReader<Source>,
    codec: Codec,
    document: Document,
    has_begun: bool,
}

impl Input {
    pub fn open(file: &Path, codec: Codec, is_lines: bool) -> Result<Self, Failure> {
        let reader = Source::open(file)?;
        let line = is_lines.then_some(0);
        let document =
            Document { bytes: Vec::new(), file: name_of(file), line, is_text: codec.format.is_text(), is_car: false };
        Ok(Self { reader, codec, document, has_begun: false })
    }

    /// What messages call the input.
    pub fn name(&self) -> &str {
        &self.document.file
    }

    /// Shows how far a stream of documents has come, if it takes long.
    pub fn show_progress(&mut self) {
        if self.document.line.is_some() {
            self.reader.get_mut().show_progress();
        }
    }

    /// The next document, unless the input has ended.
    pub fn next_document(&mut self) -> Result<Option<&Document>, Failure> {
        if !self.has_begun {
            self.document.is_car = is_car(&mut self.reader).map_err(|error| Failure::reading(self.name(), &error))?;
        }
        let found = if self.document.line.is_some() { self.read_line() } else { self.read_all() };
        self.has_begun = true;
        if !found.map_err(|error| Failure::reading(&self.document.file, &error))? {
            return Ok(None);
        }
        let document = &self.document;
        self.codec.check_len(document.bytes.len()).map_err(|fault| document.blame(fault))?;
        if document.line > Some(1) && document.bytes.starts_with(BYTE_ORDER_MARK) {
            let fault = Fault::new(ErrorKind::Syntax, "only one byte order mark is allowed, at the very start");
            return Err(document.blame(fault.at(0)));
        }
        Ok(Some(document))
    }

    /// Whether the next line has yet to arrive, so that output should not be held back.
    pub fn may_block(&self) -> bool {
        self.document.line.is_some() && !self.reader.buffer().trim_ascii_start().contains(&b'\n')
    }

    /// How much to read for one document: the limit and a line's end, which is enough to see the limit passed.
    fn allowance(&self) -> u64 {
        (self.codec.limits.max_bytes as u64).saturating_add("\r\n".len() as u64)
    }

    fn read_all(&mut self) -> io::Result<bool> {
        if self.has_begun {
            return Ok(false);
        }
        let allowance = self.allowance();
        self.reader.by_ref().take(allowance).read_to_end(&mut self.document.bytes)?;
        self.document.bytes.shrink_to_fit();
        Ok(true)
    }

    /// Reads the next line that is not blank, without its end.
    fn read_line(&mut self) -> io::Result<bool> {
        let allowance = self.allowance();
        let Document { bytes, line, .. } = &mut self.document;
        loop {
            bytes.clear();
            if self.reader.by_ref().take(allowance).read_until(b'\n', bytes)? == 0 {
                return Ok(false);
            }
            *line = line.map(|line| line + 1);
            if bytes.pop_if(|byte| *byte == b'\n').is_some() {
                bytes.pop_if(|byte| *byte == b'\r');
            }
            let text = bytes.strip_prefix(BYTE_ORDER_MARK).filter(|_| *line == Some(1)).unwrap_or(bytes);
            if bytes.len() > self.codec.limits.max_bytes || !text.iter().all(|byte| b" \t\r".contains(byte)) {
                return Ok(true);
            }
        }
    }
}
