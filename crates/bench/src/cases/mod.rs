//! The list of all benchmark cases.
//!
//! The real documents and the everyday and rich shapes go through `to_vec`, `from_slice` and `stream`. Every other call
//! gets only a few shapes, because each pair of a type and a call adds to the build time.

mod damage;
mod jobs;
mod shape;

use std::fmt::Write;
use std::path::Path;
use std::slice;

use serde::de::IgnoredAny;

use crate::Result;
use crate::case::{Call, Case, Group};
use crate::library::{IpldPeer, JsonPeers, Library, OnlySerdeJson, Peers};
use crate::shapes::real::{canada, citm_catalog, loader, twitter};
use crate::shapes::{Items, everyday, other, rich};
use jobs::Data;
use shape::Shape;

/// Returns every case. Those with real documents are left out if there is no `corpus`.
pub fn all(corpus: Option<&Path>) -> Vec<Case> {
    let mut cases = Vec::new();
    if let Some(corpus) = corpus {
        add_real_documents(&mut cases, corpus);
    }
    add_everyday_shapes(&mut cases);
    add_rich_shapes(&mut cases);
    add_other_shapes(&mut cases);
    add_other_calls(&mut cases);
    cases
}

fn add_real_documents(cases: &mut Vec<Case>, corpus: &Path) {
    fn document<P: Peers, T: Data>(corpus: &Path, name: &'static str) -> Shape<P, T> {
        Shape::new(name, Group::Real, loader(corpus, name))
    }

    let twitter = document::<JsonPeers, twitter::Search>(corpus, "twitter");
    let catalog = document::<JsonPeers, citm_catalog::Catalog>(corpus, "citm_catalog");
    let canada = document::<JsonPeers, canada::Collection>(corpus, "canada");
    cases.extend(twitter.main_cases(slice::from_ref));
    cases.extend(catalog.main_cases(slice::from_ref));
    cases.extend(canada.main_cases(slice::from_ref));
    cases.extend(document::<OnlySerdeJson, openapiv3::OpenAPI>(corpus, "openapi").main_cases(slice::from_ref));
    cases.extend(document::<OnlySerdeJson, geojson::GeoJson>(corpus, "geojson").main_cases(slice::from_ref));
    cases.extend(document::<OnlySerdeJson, rustdoc_types::Crate>(corpus, "rustdoc").main_cases(slice::from_ref));

    cases.extend(twitter.untyped_cases());
    cases.extend(catalog.untyped_cases());
    cases.extend(canada.untyped_cases());

    // Two everyday tasks skip most of a real document.
    let catalog = catalog.renamed("citm_catalog ignored", Group::Everyday);
    cases
        .push(catalog.case(Call::FromSlice, |codec, value| jobs::read_text(codec, codec.to_vec(&value)?, &IgnoredAny)));
    let twitter = twitter.renamed("one field of each tweet", Group::Everyday);
    let load_ids = loader::<twitter::TweetIds>(corpus, "twitter");
    cases.push(
        twitter.case(Call::FromSlice, move |codec, value| jobs::read_text(codec, codec.to_vec(&value)?, &load_ids()?)),
    );
}

fn add_everyday_shapes(cases: &mut Vec<Case>) {
    fn shape<T: Data>(name: &'static str, make: fn() -> T) -> Shape<JsonPeers, T> {
        Shape::generated(name, Group::Everyday, make)
    }

    cases.extend(shape("small message", everyday::message).main_cases(slice::from_ref));
    cases.extend(shape("request", everyday::request).main_cases(slice::from_ref));
    cases.extend(shape("log lines", everyday::log_lines).main_cases(elements));
    cases.extend(shape("flatten", everyday::flattened).main_cases(elements));
    cases.extend(shape("plain texts", everyday::plain_texts).main_cases(elements));
    cases.extend(shape("escaped texts", everyday::escaped_texts).main_cases(elements));
    cases.extend(shape("Cyrillic texts", everyday::cyrillic_texts).main_cases(elements));
    cases.extend(shape("words", everyday::words).main_cases(elements));
    cases.extend(shape("integers", everyday::integers).main_cases(elements));
    cases.extend(shape("prices", everyday::prices).main_cases(elements));
    cases.extend(shape("BTreeMap", everyday::sorted_map).main_cases(slice::from_ref));
    cases.extend(shape("externally tagged", everyday::externally_tagged).main_cases(elements));
    cases.extend(shape("internally tagged", everyday::internally_tagged).main_cases(elements));
    cases.extend(shape("adjacently tagged", everyday::adjacently_tagged).main_cases(elements));

    // These shapes are only read. Their text is not what `to_vec` writes, or is read with another option.
    let indented = shape("indented", everyday::log_lines);
    cases.push(
        indented.case(Call::FromSlice, |codec, value| jobs::read_text(codec, codec.to_vec_pretty(&value)?, &value)),
    );
    let escaped = shape("Unicode escapes", everyday::cyrillic_texts);
    cases.push(escaped.case(Call::FromSlice, |codec, value| {
        jobs::read_text(codec, escape_non_ascii(&codec.to_vec(&value)?)?, &value)
    }));
    let canonical = shape("canonical mode", everyday::log_lines);
    cases.push(canonical.case(Call::FromSlice, |codec, value| jobs::from_slice(codec.canonical(), value)));
}

fn add_rich_shapes(cases: &mut Vec<Case>) {
    fn shape<T: Data>(name: &'static str, make: fn() -> T) -> Shape<IpldPeer, T> {
        Shape::generated(name, Group::Rich, make)
    }

    cases.extend(shape("directory", rich::directory).main_cases(|directory| &directory.entries));
    cases.extend(shape("byte strings", rich::chunks).main_cases(|chunks| &chunks.chunks));
    cases.extend(shape("token", rich::token).main_cases(slice::from_ref));

    for mut case in shape("directory of CIDv0", rich::cid_v0_directory).basic_cases() {
        // MemoDB JSON cannot hold a CIDv0, so this shape stays out of the mean that compares the formats.
        case.libraries.retain(|&library| library != Library::MemodbJson);
        case.group = Group::Other;
        cases.push(case);
    }
}

fn add_other_shapes(cases: &mut Vec<Case>) {
    fn shape<P: Peers, T: Data>(name: &'static str, make: fn() -> T) -> Shape<P, T> {
        Shape::generated(name, Group::Other, make)
    }

    cases.extend(shape::<OnlySerdeJson, _>("large HashMap", other::large_hash_map).basic_cases());
    cases.extend(shape::<OnlySerdeJson, _>("integer keys", other::integer_keys).basic_cases());
    cases.extend(shape::<OnlySerdeJson, _>("timestamps and sets", rich::journal).basic_cases());
    cases.extend(shape::<JsonPeers, _>("whole floats", other::whole_floats).basic_cases());
    cases.extend(shape::<JsonPeers, _>("floats below 1", other::floats_below_one).basic_cases());
    cases.extend(shape::<JsonPeers, _>("scattered floats", other::scattered_floats).basic_cases());
    cases.extend(shape::<OnlySerdeJson, _>("f32 floats", other::single_precision_floats).basic_cases());
}

fn add_other_calls(cases: &mut Vec<Case>) {
    fn shape<T: Data>(name: &'static str, make: fn() -> T) -> Shape<JsonPeers, T> {
        Shape::generated(name, Group::Other, make)
    }

    cases.extend(shape("request", everyday::request).other_cases(slice::from_ref));
    cases.extend(shape("log lines", everyday::log_lines).other_cases(elements));
    cases.extend(shape("plain texts", everyday::plain_texts).other_cases(elements));

    cases.extend(incremental_cases(&shape("10 MB of log lines", everyday::long_log)));
    cases.extend(incremental_cases(&shape("10 MB of plain texts", everyday::many_plain_texts)));
}

/// Returns the cases for `stream_list` and `Decoder`. No peer has these calls, so they are compared with our own
/// `from_slice`.
fn incremental_cases<R: Data>(list: &Shape<JsonPeers, Items<R>>) -> [Case; 3] {
    let cases = [
        list.case(Call::FromSlice, jobs::from_slice),
        list.case(Call::StreamList, jobs::stream_list),
        list.case(Call::Decoder, jobs::decoder),
    ];
    cases.map(|case| Case { libraries: Library::OURS.into(), ..case })
}

fn elements<T>(list: &Items<T>) -> &[T] {
    &list.items
}

/// Replaces each character outside ASCII with `\u` escapes, as Python's `json` module does by default.
fn escape_non_ascii(text: &[u8]) -> Result<Vec<u8>> {
    let mut escaped = String::new();
    for unit in str::from_utf8(text)?.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => escaped.push(byte.into()),
            _ => write!(escaped, "\\u{unit:04x}")?,
        }
    }
    Ok(escaped.into())
}
