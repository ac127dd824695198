//! The real documents. They belong to other projects, so they are read from the folder that `--corpus` names.
//!
//! Three of them have their types here. The types of the other three come from the crates that are made for them.

pub mod canada;
pub mod citm_catalog;
pub mod twitter;

use std::path::Path;

use serde::de::DeserializeOwned;

use crate::Result;

/// Returns a function that reads the file `name.json` of `corpus`.
pub fn loader<T: DeserializeOwned>(corpus: &Path, name: &str) -> impl Fn() -> Result<T> + use<T> {
    let path = corpus.join(name).with_extension("json");
    move || {
        let text = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let value = serde_json::from_slice(&text).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(value)
    }
}
