//! The everyday shapes that are only read: text that others spelt, or of which little is wanted.

use std::fmt::Write;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::corpus::{Catalog, Corpus, Search};
use super::everyday::{cyrillic_texts, log_lines};
use super::shape::{Group, Shape};
use crate::Result;
use crate::jobs::{Codec, JsonPeers, Text};

#[derive(Deserialize, PartialEq)]
struct Tweets {
    statuses: Vec<Tweet>,
}

#[derive(Deserialize, PartialEq)]
struct Tweet {
    id: u64,
}

pub fn shapes(corpus: &Corpus) -> impl Iterator<Item = Shape> {
    let (catalog, search) = (corpus.file::<Catalog>("citm_catalog"), corpus.file::<Search>("twitter"));
    let ids = corpus.file::<Tweets>("twitter");
    let shapes = [
        Shape::text("indented", || Ok(text(log_lines(), |codec| codec.to_vec_pretty(&log_lines())))),
        Shape::text("`\\u` escapes", || {
            Ok(text(cyrillic_texts(), |codec| with_unicode_escapes(&codec.to_vec(&cyrillic_texts())?)))
        }),
        Shape::text("canonical mode", || {
            Ok(Text { is_canonical: true, ..text(log_lines(), |codec| codec.to_vec(&log_lines())) })
        }),
        corpus.required_by(Shape::text("citm_catalog ignored", move || {
            catalog().map(|catalog| text(IgnoredAny, move |codec| codec.with_all_peers().to_vec(&catalog)))
        })),
        corpus.required_by(Shape::text("one field of each tweet", move || {
            let search = search()?;
            Ok(text(ids()?, move |codec| codec.with_all_peers().to_vec(&search)))
        })),
    ];
    shapes.into_iter().map(|shape| shape.in_group(Group::Everyday))
}

fn text<T>(expected: T, spell: impl Fn(Codec<JsonPeers>) -> Result<Vec<u8>> + 'static) -> Text<JsonPeers, T> {
    Text { spell: Box::new(spell), expected, is_canonical: false }
}

/// `text` as Python's `json` module writes it by default.
fn with_unicode_escapes(text: &[u8]) -> Result<Vec<u8>> {
    let mut escaped = String::new();
    for unit in str::from_utf8(text)?.encode_utf16() {
        match u8::try_from(unit) {
            Ok(ascii @ ..0x80) => escaped.push(ascii.into()),
            _ => write!(escaped, "\\u{unit:04x}")?,
        }
    }
    Ok(escaped.into())
}
