//! Splits a file or standard input into documents, and passes each one to a subcommand.
//!
//! By default the whole input is one document. With `--lines` each line is a document, and with `--each` each element
//! of a list is. In those two modes only a small part of the input is in memory at any time.

mod document;
mod reader;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use serde_dagjson::{Error, ErrorKind};

use document::is_blank;
pub use document::{DocumentOrigin, InputDocument};
pub use reader::{CAR_HELP, InputReader, display_name, looks_like_car};

use crate::codec::{Codec, ListElement};
use crate::error::DocumentError;
use crate::format::BYTE_ORDER_MARK;
use crate::report::{CommandError, Diagnostic, Snippet};

/// How an input is split into documents.
#[derive(Clone, Copy)]
pub enum Framing<'a> {
    /// The whole input is one document. `could_use_lines` says whether the subcommand and its other flags allow
    /// `--lines`, so that an error message may recommend that flag.
    Whole { could_use_lines: bool },
    /// Each line that is not blank is a document. `keep_going` says whether to print the error for a bad line and
    /// continue with the next line, instead of returning the error.
    Lines { keep_going: bool },
    /// Each element of the list at this JSON Pointer is a document.
    Each(&'a str),
}

impl Framing<'_> {
    /// Whether the input is split into any number of documents, instead of being exactly one.
    pub fn is_stream(self) -> bool {
        !matches!(self, Self::Whole { .. })
    }

    /// Returns a copy of `self` for which error messages do not recommend the flag `--lines`.
    pub fn without_lines_advice(self) -> Self {
        if self.is_stream() { self } else { Self::Whole { could_use_lines: false } }
    }
}

/// An open input, from which documents can be read.
pub struct Input<'a> {
    reader: BufReader<InputReader>,
    splitter: DocumentSplitter<'a>,
}

impl<'a> Input<'a> {
    /// Opens the file at `path`, or standard input if `path` is `-`.
    pub fn open(path: &'a Path, codec: Codec, framing: Framing<'a>) -> Result<Self, CommandError> {
        let reader = InputReader::open(path)?;
        Ok(Self { reader, splitter: DocumentSplitter { path, name: display_name(path), codec, framing } })
    }

    /// Returns the name that messages use for the input.
    pub fn name(&self) -> &str {
        &self.splitter.name
    }

    /// Enables a progress bar if the input is split into many documents. A single document gets no bar, because the bar
    /// measures reading, and a single document is read completely before it is processed.
    pub fn enable_progress(&mut self) {
        if self.splitter.framing.is_stream() {
            self.reader.get_mut().enable_progress();
        }
    }

    /// Calls `handle` for each document until an error occurs, and then closes the input.
    pub fn for_each_document(
        self,
        mut handle: impl FnMut(&InputDocument<'_>) -> Result<(), CommandError>,
    ) -> Result<(), CommandError> {
        let Self { mut reader, splitter } = self;
        let is_car = looks_like_car(&mut reader).map_err(|error| splitter.cannot_read(&error))?;

        let result = match splitter.framing {
            Framing::Whole { could_use_lines } => {
                splitter.read_whole(reader, DocumentOrigin::Whole { could_use_lines }, &mut handle)
            }
            // Ignore `keep_going` for a CAR file, which is a binary archive passed by mistake. It gets one error below,
            // instead of an error for each of its "lines".
            Framing::Lines { keep_going } => splitter.read_lines(reader, keep_going && !is_car, &mut handle),
            Framing::Each(pointer) => splitter.read_elements(reader, pointer, &mut handle),
        };

        match result {
            Err(CommandError::Data(_)) if is_car => Err(CommandError::data(Diagnostic {
                location: Some(splitter.name),
                message: "this is a CAR file, an archive of blocks, and not a document".to_owned(),
                snippet: None,
                help: Some(CAR_HELP.to_owned()),
            })),
            result => result,
        }
    }
}

/// The function that a subcommand supplies to process each document of the input.
type DocumentHandler<'a> = &'a mut dyn FnMut(&InputDocument<'_>) -> Result<(), CommandError>;

/// Splits an input into documents. It does not hold the input's reader, which is passed by value to its `read_`
/// methods.
struct DocumentSplitter<'a> {
    path: &'a Path,
    name: String,
    codec: Codec,
    framing: Framing<'a>,
}

impl DocumentSplitter<'_> {
    fn read_whole(
        &self,
        reader: impl Read,
        origin: DocumentOrigin<'_>,
        handle: DocumentHandler<'_>,
    ) -> Result<(), CommandError> {
        let mut bytes = Vec::new();
        reader.take(self.read_limit()).read_to_end(&mut bytes).map_err(|error| self.cannot_read(&error))?;

        let document = self.document(&bytes, origin);
        self.codec.check_len(bytes.len()).map_err(|error| document.locate(error))?;
        handle(&document)
    }

    fn read_lines(
        &self,
        mut reader: BufReader<InputReader>,
        keep_going: bool,
        handle: DocumentHandler<'_>,
    ) -> Result<(), CommandError> {
        let mut result = Ok(());
        let mut line = Vec::new();
        for line_number in 1.. {
            line.clear();
            let mut limited_reader = reader.by_ref().take(self.read_limit());
            limited_reader.read_until(b'\n', &mut line).map_err(|error| self.cannot_read(&error))?;
            if line.is_empty() {
                break;
            }

            match self.handle_line(&line, line_number, reader.buffer(), handle) {
                Ok(()) => {}
                Err(CommandError::Data(diagnostic)) if keep_going => {
                    result = Err(CommandError::BadLinesReported);
                    // Stop if standard error has been closed, as by `2>&1 | head`, because no further errors could be
                    // shown.
                    if diagnostic.print().is_err() {
                        break;
                    }
                    // A line that is longer than `--max-bytes` has been read only in part. Skip the rest of it.
                    if !line.ends_with(b"\n") {
                        reader.skip_until(b'\n').map_err(|error| self.cannot_read(&error))?;
                    }
                }
                Err(error) => return Err(error),
            }
        }
        result
    }

    /// Passes `line` to `handle` without its line break, unless the line is blank. `buffered` holds the bytes that
    /// follow the line and are already in the read buffer.
    fn handle_line(
        &self,
        line: &[u8],
        line_number: u64,
        buffered: &[u8],
        handle: DocumentHandler<'_>,
    ) -> Result<(), CommandError> {
        let line = line.strip_suffix(b"\r\n").or_else(|| line.strip_suffix(b"\n")).unwrap_or(line);
        let mut document = self.document(line, DocumentOrigin::Line(line_number));
        self.codec.check_len(line.len()).map_err(|error| document.locate(error))?;

        // Reject a byte order mark on any line but the first. The parser would accept one, because it sees each line as
        // the start of a new document.
        let after_mark = line.strip_prefix(BYTE_ORDER_MARK);
        if line_number > 1 && after_mark.is_some() {
            let error = DocumentError::new(ErrorKind::Syntax, "only one byte order mark is allowed, at the very start");
            return Err(document.locate(error.with_offset(0)));
        }
        if is_blank(after_mark.unwrap_or(line)) {
            return Ok(());
        }

        // Reading the next document may have to wait for input, unless `buffered` holds a complete, non-blank line.
        document.next_may_block = !buffered.trim_ascii_start().contains(&b'\n');
        handle(&document)
    }

    fn read_elements(
        &self,
        reader: BufReader<InputReader>,
        pointer: &str,
        handle: DocumentHandler<'_>,
    ) -> Result<(), CommandError> {
        let mut elements = self.codec.list_elements(reader, pointer);
        for index in 0.. {
            let Some(element) = elements.next_element() else { break };
            let ListElement { text, is_enveloped } = element.map_err(|error| self.locate_list_error(error))?;

            let origin = DocumentOrigin::Element { list_path: elements.path(), index, is_enveloped };
            handle(&InputDocument { next_may_block: elements.may_block(), ..self.document(&text, origin) })?;
        }
        Ok(())
    }

    /// Turns an error that `--each` found while reading a list into a printable message. The text around the error is
    /// no longer in memory, so the message quotes that text only if the input is a file that can be read again.
    fn locate_list_error(&self, error: Error) -> CommandError {
        if error.kind() == ErrorKind::Io {
            return self.cannot_read(&error.into());
        }

        let mut location = self.name.clone();
        let mut snippet = None;
        if let (Some(line), Some(column), Some(offset)) = (error.line(), error.column(), error.offset()) {
            location += &format!(":{line}:{column}");
            snippet = self.snippet_from_file(offset, line as u64);
        }
        let DocumentError { message, help, .. } = error.into();
        CommandError::data(Diagnostic { location: Some(location), message, snippet, help })
    }

    /// Opens the input again to get the excerpt around the byte `offset`, which is on the line `line`. Returns `None`
    /// if the input is not a regular file, or if reading it fails.
    fn snippet_from_file(&self, offset: usize, line: u64) -> Option<Snippet> {
        /// How many bytes to read before and after the error's `offset`. This is more than an error message can quote.
        const MARGIN: usize = 4096;

        if self.path == Path::new("-") || !self.path.is_file() {
            return None;
        }
        let start = offset.saturating_sub(MARGIN);
        let mut file = File::open(self.path).ok()?;
        file.seek(SeekFrom::Start(start as u64)).ok()?;
        let mut text = Vec::new();
        file.take(2 * MARGIN as u64).read_to_end(&mut text).ok()?;

        let mut snippet = Snippet::new(&text, offset - start, 1);
        snippet.line = line;
        Some(snippet)
    }

    fn document<'a>(&'a self, bytes: &'a [u8], origin: DocumentOrigin<'a>) -> InputDocument<'a> {
        InputDocument { bytes, origin, next_may_block: false, file_name: &self.name, codec: self.codec }
    }

    /// Returns the maximum number of bytes to read for one document: `--max-bytes` plus two for a final `\r\n`. That is
    /// enough to read the longest valid line, and to detect that a document is too long.
    fn read_limit(&self) -> u64 {
        (self.codec.limits.max_bytes as u64).saturating_add("\r\n".len() as u64)
    }

    fn cannot_read(&self, error: &io::Error) -> CommandError {
        CommandError::cannot_read(&self.name, error)
    }
}
