//! Documents from a file or standard input: all of it as one, one a line, or one for each element of a list.

mod document;
mod source;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use serde_dagjson::{Error, ErrorKind};

pub use document::{Document, Origin};
pub use source::{CAR_HELP, Source, is_car, name_of};

use crate::codec::{Codec, Element};
use crate::fault::Fault;
use crate::format::BYTE_ORDER_MARK;
use crate::report::{Diagnostic, Failure, Snippet};

/// How an input is cut into documents.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing<'a> {
    Whole,
    Lines,
    /// The elements of the list at this JSON Pointer.
    Each(&'a str),
}

/// An open source of documents, which holds few at a time.
pub struct Input<'a> {
    reader: BufReader<Source>,
    framer: Framer<'a>,
}

struct Framer<'a> {
    path: &'a Path,
    name: String,
    codec: Codec,
    framing: Framing<'a>,
}

type Take<'a> = &'a mut dyn FnMut(&Document<'_>) -> Result<(), Failure>;

impl<'a> Input<'a> {
    pub fn open(path: &'a Path, codec: Codec, framing: Framing<'a>) -> Result<Self, Failure> {
        Ok(Self { reader: Source::open(path)?, framer: Framer { path, name: name_of(path), codec, framing } })
    }

    /// What messages call the input.
    pub fn name(&self) -> &str {
        &self.framer.name
    }

    /// Shows how far a stream of documents has come, if it takes long.
    pub fn show_progress(&mut self) {
        if self.framer.framing != Framing::Whole {
            self.reader.get_mut().show_progress();
        }
    }

    /// Gives each document to `take` until that fails, and closes the input.
    pub fn for_each(self, mut take: impl FnMut(&Document<'_>) -> Result<(), Failure>) -> Result<(), Failure> {
        let Self { mut reader, framer } = self;
        let is_car = is_car(&mut reader).map_err(|error| framer.unreadable(&error))?;
        let outcome = match framer.framing {
            Framing::Whole => framer.whole(reader, &mut take),
            Framing::Lines => framer.lines(reader, &mut take),
            Framing::Each(pointer) => framer.elements(reader, pointer, &mut take),
        };
        if let (true, Err(Failure::Data(_))) = (is_car, &outcome) {
            let message = "this is a CAR file, an archive of blocks, and not a document".to_owned();
            let (place, help) = (Some(framer.name), Some(CAR_HELP.to_owned()));
            return Err(Failure::Data(Box::new(Diagnostic { place, message, snippet: None, help })));
        }
        outcome
    }
}

impl Framer<'_> {
    fn whole(&self, reader: impl Read, take: Take<'_>) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        reader.take(self.allowance()).read_to_end(&mut bytes).map_err(|error| self.unreadable(&error))?;
        bytes.shrink_to_fit();
        let document = self.document(&bytes, Origin::Whole, false);
        self.codec.check_len(bytes.len()).map_err(|fault| document.blame(fault))?;
        take(&document)
    }

    fn lines(&self, mut reader: BufReader<Source>, take: Take<'_>) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        for line in 1.. {
            bytes.clear();
            let read = reader.by_ref().take(self.allowance()).read_until(b'\n', &mut bytes);
            if read.map_err(|error| self.unreadable(&error))? == 0 {
                break;
            }
            if bytes.pop_if(|byte| *byte == b'\n').is_some() {
                bytes.pop_if(|byte| *byte == b'\r');
            }
            let may_block = || !reader.buffer().trim_ascii_start().contains(&b'\n');
            let document = self.document(&bytes, Origin::Line(line), false);
            self.codec.check_len(bytes.len()).map_err(|fault| document.blame(fault))?;
            let unmarked = bytes.strip_prefix(BYTE_ORDER_MARK);
            if line > 1 && unmarked.is_some() {
                let fault = Fault::new(ErrorKind::Syntax, "only one byte order mark is allowed, at the very start");
                return Err(document.blame(fault.at(0)));
            }
            if !unmarked.unwrap_or(&bytes).iter().all(|byte| b" \t\r".contains(byte)) {
                take(&Document { may_block: may_block(), ..document })?;
            }
        }
        Ok(())
    }

    fn elements(&self, reader: BufReader<Source>, pointer: &str, take: Take<'_>) -> Result<(), Failure> {
        let mut elements = self.codec.elements(reader, pointer);
        for index in 0.. {
            let Some(element) = elements.next_element() else { break };
            let Element { text, is_enveloped } = element.map_err(|error| self.blame_stream(error))?;
            let origin = Origin::Element { list: elements.path(), index, is_enveloped };
            take(&self.document(&text, origin, elements.may_block()))?;
        }
        Ok(())
    }

    /// Says where `error` lies in an input whose text is no longer held.
    fn blame_stream(&self, error: Error) -> Failure {
        if error.kind() == ErrorKind::Io {
            return self.unreadable(&error.into());
        }
        let (mut place, mut snippet) = (self.name.clone(), None);
        if let (Some(line), Some(column), Some(offset)) = (error.line(), error.column(), error.offset()) {
            place += &format!(":{line}:{column}");
            snippet = self.read_again(offset).map(|(text, offset)| Snippet::new(&text, offset, 1).on_line(line as u64));
        }
        let Fault { message, help, .. } = error.into();
        Failure::Data(Box::new(Diagnostic { place: Some(place), message, snippet, help }))
    }

    /// The text around `offset` and the offset within that, if the input is a file that can be read twice.
    fn read_again(&self, offset: usize) -> Option<(Vec<u8>, usize)> {
        const AROUND: usize = 4096;
        let path = Some(self.path).filter(|&path| path != Path::new("-") && path.is_file())?;
        let (mut file, start, mut text) = (File::open(path).ok()?, offset.saturating_sub(AROUND), Vec::new());
        file.seek(SeekFrom::Start(start as u64)).ok()?;
        file.take(2 * AROUND as u64).read_to_end(&mut text).ok()?;
        Some((text, offset - start))
    }

    fn document<'a>(&'a self, bytes: &'a [u8], origin: Origin<'a>, may_block: bool) -> Document<'a> {
        Document { bytes, origin, file: &self.name, is_text: self.codec.format.is_text(), may_block }
    }

    /// How much to read for one document: the limit and a line's end, which is enough to see the limit passed.
    fn allowance(&self) -> u64 {
        (self.codec.limits.max_bytes as u64).saturating_add("\r\n".len() as u64)
    }

    fn unreadable(&self, error: &io::Error) -> Failure {
        Failure::reading(&self.name, error)
    }
}
