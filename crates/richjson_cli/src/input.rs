//! Documents from a file or standard input: all of it as one, or one a line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use serde_dagjson::ErrorKind;

use crate::codec::Codec;
use crate::fault::Fault;
use crate::format::BYTE_ORDER_MARK;
use crate::report::{Diagnostic, Failure, Snippet, escape};

const BUFFER_SIZE: usize = 64 * 1024;

/// What messages call `file`.
pub fn name_of(file: &Path) -> String {
    if file == Path::new("-") { "<stdin>".to_owned() } else { escape(file.as_os_str().as_encoded_bytes()) }
}

/// The bytes of `file`, or of standard input.
pub fn open(file: &Path) -> Result<BufReader<Box<dyn Read>>, Failure> {
    let reader: Box<dyn Read> = if file == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(file).map_err(|error| Failure::reading(&name_of(file), &error))?)
    };
    Ok(BufReader::with_capacity(BUFFER_SIZE, reader))
}

/// An open source of documents, which holds one at a time.
pub struct Input {
    reader: BufReader<Box<dyn Read>>,
    codec: Codec,
    document: Document,
    is_spent: bool,
}

/// A document's bytes, and where they come from.
pub struct Document {
    pub bytes: Vec<u8>,
    file: String,
    /// Its line in a stream of JSON Lines.
    line: Option<u64>,
    is_text: bool,
}

impl Input {
    pub fn open(file: &Path, codec: Codec, is_lines: bool) -> Result<Self, Failure> {
        let reader = open(file)?;
        let line = is_lines.then_some(0);
        let document = Document { bytes: Vec::new(), file: name_of(file), line, is_text: codec.format.is_text() };
        Ok(Self { reader, codec, document, is_spent: false })
    }

    /// What messages call the input.
    pub fn name(&self) -> &str {
        &self.document.file
    }

    /// The next document, unless the input has ended.
    pub fn next_document(&mut self) -> Result<Option<&Document>, Failure> {
        let found = if self.document.line.is_some() { self.read_line() } else { self.read_all() };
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
        if self.is_spent {
            return Ok(false);
        }
        self.is_spent = true;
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

impl Document {
    /// The file and, in a stream, the line.
    pub fn place(&self) -> String {
        self.line.map_or_else(|| self.file.clone(), |line| format!("{}:{line}", self.file))
    }

    /// Says where in the input `fault` lies.
    pub fn blame(&self, fault: Fault) -> Failure {
        let help = fault.help.clone().or_else(|| self.framing_help(&fault).map(str::to_owned));
        let mut diagnostic = Diagnostic { place: Some(self.place()), message: fault.message, snippet: None, help };
        match fault.offset {
            Some(offset) if self.is_text => {
                let snippet = Snippet::new(&self.bytes, offset, self.line.unwrap_or(1));
                diagnostic.place = Some(format!("{}:{}:{}", self.file, snippet.line, snippet.column));
                diagnostic.snippet = Some(snippet);
            }
            Some(offset) => diagnostic.message += &format!(" (at offset {offset})"),
            None => {}
        }
        Failure::Data(Box::new(diagnostic))
    }

    /// Advice for a fault that comes from where lines end, rather than from the data.
    fn framing_help(&self, fault: &Fault) -> Option<&'static str> {
        let (before, after) = self.bytes.split_at_checked(fault.offset?)?;
        match (self.line, before.last()) {
            (Some(_), _) if fault.kind == ErrorKind::Eof => {
                Some("with `--lines`, a document must end on the line where it starts")
            }
            (Some(_), Some(b'\r')) if fault.is_second_document => Some("lines must end in LF or CRLF, not in CR alone"),
            (None, _) if fault.is_second_document && before[before.trim_ascii_end().len()..].contains(&b'\n') => {
                Some("for one document a line, pass `--lines`")
            }
            _ if fault.kind == ErrorKind::NotCanonical && matches!(after, b"\n" | b"\r\n") => {
                Some("a canonical document has no final newline; `richjson fmt` removes it")
            }
            _ => None,
        }
    }
}
