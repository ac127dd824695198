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
            #[cfg(target_os = "linux")]
            keep_access_list(&file, &self.target)?;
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
        let explain =
            |error: io::Error| io::Error::new(error.kind(), format!("no file can be made in its folder: {error}"));
        let (file, path) = draft.map_err(explain)?.into_parts();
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

/// Where a file has an access control list, its mode alone would give its group what the list gives others.
#[cfg(target_os = "linux")]
fn keep_access_list(file: &File, original: &std::path::Path) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";
    const LONGEST_ATTRIBUTE: usize = 64 * 1024;

    let mut list = vec![0; LONGEST_ATTRIBUTE];
    let kept = match getxattr(original, NAME, &mut list) {
        Ok(len) => fsetxattr(file, NAME, &list[..len], XattrFlags::empty()),
        // The draft may have inherited one from its folder.
        Err(Errno::NODATA) => fremovexattr(file, NAME),
        Err(error) => Err(error),
    };
    match kept {
        Err(Errno::NODATA | Errno::NOTSUP | Errno::NOENT) => Ok(()),
        kept => Ok(kept?),
    }
}
