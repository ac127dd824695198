//! A file under a temporary name.
//!
//! `tempfile` makes its paths absolute, which fails where a folder above the current one cannot be searched.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

/// The name of a file that is removed unless it is given another.
pub struct DraftName(Option<PathBuf>);

impl DraftName {
    /// Makes a new file in `directory`, under a name that nobody can guess.
    pub fn create(directory: &Path, options: &mut OpenOptions) -> io::Result<(File, Self)> {
        let path = directory.join(format!(".richjson-{:016x}", RandomState::new().hash_one(())));
        let file = options.write(true).create_new(true).open(&path)?;
        Ok((file, Self(Some(path))))
    }

    pub fn rename(mut self, target: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|path| fs::rename(path, target))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for DraftName {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            let _ = fs::remove_file(path);
        }
    }
}
