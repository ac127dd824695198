//! The values that are written and read. Structs keep their natural field order and own their strings.

mod corpus;
mod everyday;
mod items;
mod kinds;
mod maps;
mod records;
mod rich;
mod shape;
mod spellings;

use std::path::PathBuf;

pub use shape::{Group, Shape};

/// The largest come first, so that the others can make up for the time that they overdraw.
pub fn all(corpus: Option<PathBuf>) -> Vec<Shape> {
    let corpus = corpus::Corpus(corpus);
    let large = maps::shapes().into_iter().chain(rich::shapes()).chain(corpus.shapes());
    let everyday = everyday::shapes().chain(spellings::shapes(&corpus));
    large.chain(everyday).chain(records::shapes()).chain(kinds::shapes()).collect()
}
