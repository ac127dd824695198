//! Where results go: standard output, a device or a pipe, or a file that is replaced at the end.

mod draft;
mod replacement;
#[cfg(unix)]
mod rights;

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use replacement::{BUFFER_SIZE, Replacement, directory_of};
use richjson_core::__private::write::indent_in_pieces;

use crate::report::{Failure, escape};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// An open destination. A file keeps its old contents unless [`finish`](Self::finish) is called.
pub struct Output {
    name: String,
    sink: Sink,
    is_indenting: bool,
}

enum Sink {
    Stream { writer: BufWriter<Box<dyn Write>>, is_terminal: bool },
    File(Box<Replacement>),
}

impl Output {
    pub fn open(file: &Path) -> Result<Self, Failure> {
        if file == Path::new("-") {
            return Ok(Self { name: "<stdout>".to_owned(), sink: Sink::stream(io::stdout()), is_indenting: false });
        }
        let name = escape(file.as_os_str().as_encoded_bytes());
        let sink = Sink::open(file).map_err(|error| Failure::writing(&name, &error))?;
        Ok(Self { name, sink, is_indenting: false })
    }

    /// If `is_indenting`, what is written must be compact JSON, which is indented on its way out.
    pub fn indenting(self, is_indenting: bool) -> Self {
        Self { is_indenting, ..self }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.sink, Sink::Stream { is_terminal: true, .. })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let mut write = |bytes: &[u8]| match &mut self.sink {
            Sink::Stream { writer, .. } => writer.write_all(bytes),
            Sink::File(replacement) => replacement.write(bytes),
        };
        let written = if self.is_indenting { indent_in_pieces(bytes, write) } else { write(bytes) };
        written.map_err(|error| Failure::writing(&self.name, &error))
    }

    /// Hands what has been written to anyone who may be waiting for it.
    pub fn flush(&mut self) -> Result<(), Failure> {
        match &mut self.sink {
            Sink::Stream { writer, .. } => writer.flush().map_err(|error| Failure::writing(&self.name, &error)),
            Sink::File(_) => Ok(()),
        }
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        match self.sink {
            Sink::Stream { .. } => self.flush(),
            Sink::File(replacement) => replacement.commit().map_err(|error| Failure::writing(&self.name, &error)),
        }
    }
}

impl Sink {
    fn stream(stream: impl Write + IsTerminal + 'static) -> Self {
        let is_terminal = stream.is_terminal();
        Self::Stream { writer: BufWriter::with_capacity(BUFFER_SIZE, Box::new(stream)), is_terminal }
    }

    fn open(file: &Path) -> io::Result<Self> {
        let file = follow_links(file);
        if is_descriptor(&file) {
            // Opening a standard stream anew would lose its position in a file that it is redirected to.
            return match file.file_name().and_then(|number| number.to_str()) {
                Some("1") => Ok(Self::stream(io::stdout())),
                Some("2") => Ok(Self::stream(io::stderr())),
                _ => File::options().append(true).open(file).map(Self::stream),
            };
        }
        // This changes nothing, and refuses a write-protected file, which renaming would not.
        match File::options().write(true).open(&file) {
            Ok(existing) if is_regular(&existing)? => {
                Ok(Self::File(Replacement::new(file, Some(existing.metadata()?)).into()))
            }
            Ok(device) => Ok(Self::stream(device)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok(Self::File(Replacement::new(file, None).into()))
            }
            Err(error) => Err(error),
        }
    }
}

/// Whether `file` is on a disk, and no device or pipe.
fn is_regular(file: &File) -> io::Result<bool> {
    // There a device such as `NUL` has no metadata, or those of a file.
    #[cfg(windows)]
    if !winapi_util::file::typ(file)?.is_disk() {
        return Ok(false);
    }
    Ok(file.metadata()?.is_file())
}

/// What `file` finally names, which need not exist, so that a symbolic link is written through and not replaced.
fn follow_links(file: &Path) -> PathBuf {
    let mut file = file.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&file) {
            Ok(target) if !is_descriptor(&file) => file = directory_of(&file).join(target),
            _ => break,
        }
    }
    file
}

/// Whether `file` names an open descriptor of this process, as `/dev/fd/1` does.
fn is_descriptor(file: &Path) -> bool {
    match (fs::canonicalize(directory_of(file)), fs::canonicalize("/dev/fd")) {
        (Ok(directory), Ok(descriptors)) => directory == descriptors,
        _ => false,
    }
}
