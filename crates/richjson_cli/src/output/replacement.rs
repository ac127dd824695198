//! Replaces a file all at once, by renaming a finished draft over it.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use tempfile::{Builder, TempPath};

use super::{BUFFER_SIZE, directory_of};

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
    path: TempPath,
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
        let Draft { writer, path } = self.take_draft()?;
        let file = writer.into_inner()?;
        if let Some(metadata) = &self.metadata {
            #[cfg(unix)]
            keep_owner(&file, metadata);
            file.set_permissions(metadata.permissions())?;
        }
        file.sync_all()?;
        drop(file);
        Ok(path.persist(&self.target)?)
    }

    fn take_draft(&mut self) -> io::Result<Draft> {
        if let Some(draft) = self.draft.take() {
            return Ok(draft);
        }
        let mut options = File::options();
        options.write(true).create_new(true);
        // The draft of an existing file is private until it gets that file's permissions.
        #[cfg(unix)]
        if self.metadata.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let draft = Builder::new().prefix(".richjson-").make_in(directory_of(&self.target), |path| options.open(path));
        let (file, path) = draft?.into_parts();
        Ok(Draft { writer: BufWriter::with_capacity(BUFFER_SIZE, file), path })
    }
}

/// Keeps the group and the owner, each as far as this user may.
#[cfg(unix)]
fn keep_owner(file: &File, metadata: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let _ = fchown(file, None, Some(metadata.gid()));
    let _ = fchown(file, Some(metadata.uid()), None);
}
