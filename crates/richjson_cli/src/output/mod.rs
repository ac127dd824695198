//! Writes a subcommand's results to standard output, or to the destination that `-o` names.
//!
//! A regular file is replaced in one step when the subcommand has succeeded, so an error leaves it unchanged. Standard
//! output, pipes and devices cannot be replaced, and receive each result as it is written.

mod atomic_file;
#[cfg(unix)]
mod permissions;

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use atomic_file::{AtomicFile, BUFFER_SIZE, parent_directory};
use richjson_core::__private::write::indent_in_pieces;

use crate::report::{CommandError, escape};

/// The longest chain of symbolic links that is followed. Linux has the same limit.
const MAX_SYMLINKS: usize = 40;

/// An open destination for results. A regular file keeps its old contents until [`finish`](Self::finish) is called.
pub struct OutputWriter {
    /// The name that messages use for the destination.
    name: String,
    destination: Destination,
    /// Whether `write` indents the JSON that is passed to it. The indenting is done piece by piece while writing,
    /// because indented text can be hundreds of times as long as compact text and should not be held in memory.
    pub indents_json: bool,
}

impl OutputWriter {
    /// Opens the file at `path`, or standard output if `path` is `-`.
    pub fn open(path: &Path) -> Result<Self, CommandError> {
        if path == Path::new("-") {
            let destination = Destination::stream(io::stdout());
            return Ok(Self { name: "<stdout>".to_owned(), destination, indents_json: false });
        }
        let name = escape(path.as_os_str().as_encoded_bytes());
        let destination = Destination::open(path).map_err(|error| CommandError::cannot_write(&name, &error))?;
        Ok(Self { name, destination, indents_json: false })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.destination, Destination::Stream { is_terminal: true, .. })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), CommandError> {
        let mut write = |bytes: &[u8]| match &mut self.destination {
            Destination::Stream { writer, .. } => writer.write_all(bytes),
            Destination::File(file) => file.write(bytes),
        };
        let result = if self.indents_json { indent_in_pieces(bytes, write) } else { write(bytes) };
        result.map_err(|error| CommandError::cannot_write(&self.name, &error))
    }

    /// Sends buffered results to a pipe or a terminal. A regular file is not flushed, because no other program can see
    /// its new contents before `finish` is called.
    pub fn flush(&mut self) -> Result<(), CommandError> {
        let Destination::Stream { writer, .. } = &mut self.destination else { return Ok(()) };
        writer.flush().map_err(|error| CommandError::cannot_write(&self.name, &error))
    }

    /// Flushes a stream, or replaces a regular file with everything that has been written.
    pub fn finish(mut self) -> Result<(), CommandError> {
        match self.destination {
            Destination::Stream { .. } => self.flush(),
            Destination::File(file) => file.commit().map_err(|error| CommandError::cannot_write(&self.name, &error)),
        }
    }
}

enum Destination {
    Stream { writer: BufWriter<Box<dyn Write>>, is_terminal: bool },
    File(Box<AtomicFile>),
}

impl Destination {
    fn stream(stream: impl Write + IsTerminal + 'static) -> Self {
        let is_terminal = stream.is_terminal();
        Self::Stream { writer: BufWriter::with_capacity(BUFFER_SIZE, Box::new(stream)), is_terminal }
    }

    fn open(path: &Path) -> io::Result<Self> {
        let path = resolve_symlinks(path);
        if is_file_descriptor(&path) {
            // For `/dev/fd/1` and `/dev/fd/2`, use the existing standard output and standard error. If one is
            // redirected to a file, opening its path again would create a handle with a different position in that
            // file.
            return match path.file_name().and_then(|number| number.to_str()) {
                Some("1") => Ok(Self::stream(io::stdout())),
                Some("2") => Ok(Self::stream(io::stderr())),
                _ => File::options().append(true).open(path).map(Self::stream),
            };
        }

        // Open the file for writing, without changing it, to get an error if it is write-protected. The file is later
        // replaced by renaming a temporary file, and that would succeed despite the protection.
        match File::options().write(true).open(&path) {
            Ok(existing) if is_regular_file(&existing)? => {
                Ok(Self::File(Box::new(AtomicFile::new(path, Some(existing.metadata()?)))))
            }
            Ok(device) => Ok(Self::stream(device)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok(Self::File(Box::new(AtomicFile::new(path, None))))
            }
            Err(error) => Err(error),
        }
    }
}

/// Whether `file` is stored on a disk, as opposed to being a device or a pipe.
fn is_regular_file(file: &File) -> io::Result<bool> {
    // On Windows, ask for the file's type first. The metadata cannot identify a device such as `NUL`, because it is
    // either unavailable or looks like that of a regular file.
    #[cfg(windows)]
    if !winapi_util::file::typ(file)?.is_disk() {
        return Ok(false);
    }
    Ok(file.metadata()?.is_file())
}

/// Follows symbolic links from `path`, so that the command replaces a link's target and not the link itself. Unlike
/// `fs::canonicalize`, this also works if the target does not exist yet.
fn resolve_symlinks(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_SYMLINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_file_descriptor(&path) => path = parent_directory(&path).join(target),
            _ => break,
        }
    }
    path
}

/// Whether `path` names an open file descriptor of this process, as `/dev/fd/1` does.
fn is_file_descriptor(path: &Path) -> bool {
    match (fs::canonicalize(parent_directory(path)), fs::canonicalize("/dev/fd")) {
        (Ok(directory), Ok(descriptors)) => directory == descriptors,
        _ => false,
    }
}
