//! Replaces a file all at once, by renaming a finished draft over it.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::draft::DraftName;

pub(super) const BUFFER_SIZE: usize = 64 * 1024;

/// The next contents of a file. Dropping it leaves the file as it was.
pub struct Replacement {
    target: PathBuf,
    /// That of the target, if it exists.
    metadata: Option<Metadata>,
    /// Made at the first write, so that a command interrupted while it waits for input leaves nothing behind.
    draft: Option<Draft>,
}

struct Draft {
    writer: BufWriter<File>,
    name: DraftName,
}

impl Replacement {
    pub fn new(target: PathBuf, metadata: Option<Metadata>) -> Self {
        Self { target, metadata, draft: None }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let draft = self.take_draft()?;
        self.draft.insert(draft).writer.write_all(bytes)
    }

    pub fn commit(mut self) -> io::Result<()> {
        let Draft { writer, name } = self.take_draft()?;
        let file = writer.into_inner()?;
        if let Some(metadata) = &self.metadata {
            #[cfg(unix)]
            super::rights::keep(&file, &self.target, metadata)?;
            #[cfg(not(unix))]
            file.set_permissions(metadata.permissions())?;
        }
        sync(&file)?;
        drop(file);
        name.rename(&self.target)
    }

    fn take_draft(&mut self) -> io::Result<Draft> {
        if let Some(draft) = self.draft.take() {
            return Ok(draft);
        }
        let mut options = File::options();
        // The draft of an existing file is private until it gets that file's permissions.
        #[cfg(unix)]
        if self.metadata.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let explain =
            |error: io::Error| io::Error::new(error.kind(), format!("no file can be made in its folder: {error}"));
        let (file, name) = DraftName::create(directory_of(&self.target), &mut options).map_err(explain)?;
        Ok(Draft { writer: BufWriter::with_capacity(BUFFER_SIZE, file), name })
    }
}

/// Waits until `file` is stored, where its file system can tell.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    // What macOS answers on a network share has no `ErrorKind`.
    #[cfg(unix)]
    if let Some(rustix::io::Errno::NOTSUP | rustix::io::Errno::NOTTY) = rustix::io::Errno::from_io_error(error) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::io::Errno;

    use super::*;

    #[test]
    fn a_file_that_cannot_be_synced_is_no_failure_but_lost_data_is() {
        let device = File::open("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && sync(&device).is_ok());
        assert!([Errno::NOTSUP, Errno::NOSYS, Errno::NOTTY].into_iter().all(|errno| is_unsupported(&errno.into())));
        assert!([Errno::IO, Errno::NOSPC, Errno::DQUOT].into_iter().all(|errno| !is_unsupported(&errno.into())));
    }
}

pub(super) fn directory_of(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
