//! The everyday rows that only read: text that others spelt, or of which little is wanted.

use std::fmt::Write;
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{EVERYDAY, citm_catalog, everyday, load, twitter};
use crate::Result;
use crate::library::Library;
use crate::row::Row;

#[derive(Deserialize, PartialEq)]
struct Tweets {
    statuses: Vec<Tweet>,
}

#[derive(Deserialize, PartialEq)]
struct Tweet {
    id: u64,
}

pub fn rows(corpus: Option<&Path>) -> Result<Vec<Row>> {
    let (lines, texts) = (everyday::log_lines(), everyday::cyrillic_texts());
    let in_ascii = |library: Library| with_unicode_escapes(&library.write(&texts)?);
    let mut rows = vec![
        Row::reading("indented", EVERYDAY, |library| library.write_pretty(&lines), Library::read, &lines)?,
        Row::reading("`\\u` escapes", EVERYDAY, in_ascii, Library::read, &texts)?,
        Row::reading("canonical mode", EVERYDAY, |library| library.write(&lines), Library::read_canonical, &lines)?,
    ];
    if let Some(corpus) = corpus {
        let catalog: citm_catalog::Catalog = load(corpus, "citm_catalog")?;
        let (search, ids): (twitter::Search, Tweets) = (load(corpus, "twitter")?, load(corpus, "twitter")?);
        rows.extend([
            Row::reading(
                "citm_catalog ignored",
                EVERYDAY,
                |library| library.write(&catalog),
                Library::read,
                &IgnoredAny,
            )?,
            Row::reading("one field of each tweet", EVERYDAY, |library| library.write(&search), Library::read, &ids)?,
        ]);
    }
    Ok(rows)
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
