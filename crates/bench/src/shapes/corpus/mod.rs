//! Real documents. They are not ours, so they come from a folder that the user names.

mod canada;
mod citm_catalog;
mod twitter;

use std::path::PathBuf;

use serde::de::DeserializeOwned;

use super::shape::{Group, Shape};
use crate::Result;
use crate::jobs::{AllPeers, Data, JsonPeers, Peers};
pub use {citm_catalog::Catalog, twitter::Search};

pub struct Corpus(pub Option<PathBuf>);

impl Corpus {
    pub fn shapes(&self) -> [Shape; 6] {
        [
            self.document::<AllPeers, Search>("twitter", Group::Plain),
            self.document::<AllPeers, Catalog>("citm_catalog", Group::Plain),
            self.document::<AllPeers, canada::Collection>("canada", Group::Plain),
            self.document::<JsonPeers, openapiv3::OpenAPI>("openapi", Group::Foreign),
            self.document::<JsonPeers, geojson::GeoJson>("geojson", Group::Foreign),
            self.document::<JsonPeers, rustdoc_types::Crate>("rustdoc", Group::Foreign),
        ]
    }

    fn document<P: Peers, T: Data>(&self, name: &'static str, group: Group) -> Shape {
        self.required_by(Shape::document::<P, T>(name, self.file(name)).in_group(group))
    }

    pub fn required_by(&self, shape: Shape) -> Shape {
        let is_absent = self.0.is_none();
        shape.without("there is no `--corpus`", move |_, _| is_absent)
    }

    /// What reads a file, once its shape's turn has come.
    pub fn file<T: DeserializeOwned>(&self, name: &str) -> impl Fn() -> Result<T> + use<T> {
        let path = self.0.clone().unwrap_or_default().join(name).with_extension("json");
        move || {
            let text = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
            Ok(serde_json::from_slice(&text).map_err(|error| format!("{}: {error}", path.display()))?)
        }
    }
}
