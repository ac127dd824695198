//! The folder that `RICHJSON_SHARED` names. A test fails if a file that it needs is missing.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Resolves `path` against the folder of shared data. An absolute path is returned unchanged.
fn locate(path: impl AsRef<Path>) -> PathBuf {
    let folder = env::var_os("RICHJSON_SHARED").expect("RICHJSON_SHARED should name the folder of shared test data");
    std::path::absolute(folder).unwrap().join(path)
}

pub fn bytes(path: impl AsRef<Path>) -> Vec<u8> {
    let path = locate(path);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn text(path: impl AsRef<Path>) -> String {
    String::from_utf8(bytes(path)).unwrap()
}

/// The paths in a directory, sorted.
pub fn entries(directory: impl AsRef<Path>) -> Vec<PathBuf> {
    let directory = locate(directory);
    let entries = fs::read_dir(&directory).unwrap_or_else(|error| panic!("{}: {error}", directory.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}
