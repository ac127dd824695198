//! Replaces the file that `-o` names in one step, so that it is never left half-written.
//!
//! The output goes to a temporary file in the same directory, which is renamed over the target on success and deleted
//! on an error. The `tempfile` crate is not used, because it makes paths absolute, and an absolute path cannot be
//! opened by a user who has no access to one of the parent directories.

use std::fs::{self, File, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub(super) const BUFFER_SIZE: usize = 64 * 1024;

/// The new contents of a file. If this value is dropped before `commit` is called, the file stays unchanged.
pub struct AtomicFile {
    target: PathBuf,
    /// The metadata of the file that is being replaced, or `None` if `target` does not exist yet.
    old_metadata: Option<Metadata>,
    /// The temporary file. It is created by the first write, so that a command which is interrupted while it waits for
    /// input leaves no file behind.
    temp_file: Option<TempFile>,
}

impl AtomicFile {
    pub fn new(target: PathBuf, old_metadata: Option<Metadata>) -> Self {
        Self { target, old_metadata, temp_file: None }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let temp_file = self.take_or_create_temp_file()?;
        self.temp_file.insert(temp_file).writer.write_all(bytes)
    }

    /// Replaces the target file with everything that has been written.
    pub fn commit(mut self) -> io::Result<()> {
        let TempFile { writer, path } = self.take_or_create_temp_file()?;
        let file = writer.into_inner()?;
        if let Some(metadata) = &self.old_metadata {
            #[cfg(unix)]
            super::permissions::copy_permissions(&file, &self.target, metadata)?;
            #[cfg(not(unix))]
            file.set_permissions(metadata.permissions())?;
        }

        // Flush the data to the disk before renaming the file. Otherwise a crash could leave the target file empty.
        sync_if_supported(&file)?;
        drop(file);
        path.rename(&self.target)
    }

    fn take_or_create_temp_file(&mut self) -> io::Result<TempFile> {
        if let Some(temp_file) = self.temp_file.take() {
            return Ok(temp_file);
        }

        let mut options = File::options();
        options.write(true).create_new(true);
        // Let only the owner read the temporary file, because the file that it will replace may be private. `commit`
        // later copies the permissions of the old file.
        #[cfg(unix)]
        if self.old_metadata.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }

        // Give the temporary file a random name, so that other users cannot predict it and create that file first.
        // `RandomState` serves as the source of randomness.
        let random_number = RandomState::new().hash_one(());
        let path = parent_directory(&self.target).join(format!(".richjson-{random_number:016x}"));
        let file = options.open(&path).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot create a temporary file in its folder: {error}"))
        })?;
        Ok(TempFile { writer: BufWriter::with_capacity(BUFFER_SIZE, file), path: TempPath(Some(path)) })
    }
}

/// An open temporary file. The fields are dropped in order, so the file is closed before it is deleted.
struct TempFile {
    writer: BufWriter<File>,
    path: TempPath,
}

/// The path of a temporary file, or `None` once the file has been renamed. Dropping the path deletes the file.
struct TempPath(Option<PathBuf>);

impl TempPath {
    fn rename(mut self, target: &Path) -> io::Result<()> {
        if let Some(path) = &self.0 {
            fs::rename(path, target)?;
        }
        self.0 = None;
        Ok(())
    }
}

impl Drop for TempPath {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            _ = fs::remove_file(path);
        }
    }
}

/// Returns the directory that contains `path`, which is `.` for a bare file name.
pub(super) fn parent_directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Waits until the contents of `file` are on the disk. Succeeds at once if the file system does not support that.
fn sync_if_supported(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(()),
        result => result,
    }
}

fn is_unsupported(error: &io::Error) -> bool {
    // On a network share, macOS fails `sync_all` with these error codes, which have no matching `ErrorKind`.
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
    fn an_unsupported_sync_is_ignored_but_lost_data_is_an_error() {
        let device = File::open("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && sync_if_supported(&device).is_ok());
        assert!([Errno::NOTSUP, Errno::NOSYS, Errno::NOTTY].into_iter().all(|errno| is_unsupported(&errno.into())));
        assert!([Errno::IO, Errno::NOSPC, Errno::DQUOT].into_iter().all(|errno| !is_unsupported(&errno.into())));
    }
}
