//! The values that are written and read. Structs keep their natural field order and own their strings.

mod canada;
mod citm_catalog;
mod everyday;
mod generated;
mod sorting;
mod spellings;
mod twitter;

use std::collections::HashMap;
use std::path::Path;

use ipld_core::ipld::Ipld;
use serde::de::DeserializeOwned;
use serde_dagjson::Value;

use crate::Result;
use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, SortingSerdeJson, Tjson};
use crate::row::{Group, Row, Workload};
use sorting::Sorting;

/// Plain JSON has no links or bytes.
const WITH_LINKS: &[Library] = &[DagJson, MemodbJson, Tjson, IpldDagjson];
/// The libraries of the everyday rows.
const EVERYDAY: &[Library] = &[DagJson, MemodbJson, Tjson, SerdeJson, SonicRs];

pub fn all(corpus: Option<&Path>) -> Result<Vec<Row>> {
    let mut workloads = Vec::new();
    if let Some(corpus) = corpus {
        let plain = |name| Workload::new(name, Group::Plain);
        workloads.extend([
            plain("twitter").with(load::<twitter::Search>(corpus, "twitter")?, &Library::ALL)?,
            plain("citm_catalog").with(load::<citm_catalog::Catalog>(corpus, "citm_catalog")?, &Library::ALL)?,
            plain("canada").with(load::<canada::Collection>(corpus, "canada")?, &Library::ALL)?,
        ]);
    }
    let (rich, other) = (|name| Workload::new(name, Group::Rich), |name| Workload::new(name, Group::Other));
    workloads.extend([
        rich("directory").with(generated::directory(10_000), WITH_LINKS)?,
        rich("byte strings").with(generated::chunks(), WITH_LINKS)?,
        rich("token").with(generated::token(), WITH_LINKS)?,
        other("directory × 10").with(generated::directory(100_000), WITH_LINKS)?,
        other("directory of CIDv0").with(generated::old_directory(), &[DagJson, IpldDagjson])?,
        other("large `HashMap`")
            .with(generated::counts(), &Library::ALL)?
            .with(Sorting::from(generated::counts()), &[SortingSerdeJson])?,
        other("small `HashMap`s")
            .with(everyday::small_maps::<HashMap<_, _>>(), EVERYDAY)?
            .with(everyday::small_maps::<Sorting>(), &[SortingSerdeJson])?,
        other("timestamps and sets").with(generated::journal(), &[Tjson, SerdeJson, SonicRs])?,
    ]);
    let directory = serde_dagjson::to_vec(&generated::directory(10_000))?;
    workloads.push(
        other("directory as values")
            .with(serde_dagjson::from_slice::<Value>(&directory)?, &[DagJson, MemodbJson])?
            .with(serde_dagjson::from_slice::<Ipld>(&directory)?, &[IpldDagjson])?,
    );
    let mut from_file = None;
    if let Some(corpus) = corpus {
        workloads.push(
            other("twitter as values")
                .with(load::<Value>(corpus, "twitter")?, &[DagJson, MemodbJson])?
                .with(load::<Ipld>(corpus, "twitter")?, &[IpldDagjson])?
                .with(load::<serde_json::Value>(corpus, "twitter")?, &[SerdeJson])?,
        );
        from_file = Some(Row::from_file("twitter", &load::<twitter::Search>(corpus, "twitter")?)?);
    }
    let mut rows: Vec<_> = everyday()?.into_iter().flat_map(Workload::rows).collect();
    rows.extend(spellings::rows(corpus)?);
    rows.extend(workloads.into_iter().flat_map(Workload::rows).chain(from_file));
    Ok(rows)
}

fn everyday() -> Result<Vec<Workload>> {
    let named = |name| Workload::new(name, Group::Everyday);
    Ok(vec![
        named("small message").with(everyday::message(), EVERYDAY)?,
        named("request").with(everyday::request(), EVERYDAY)?,
        named("log lines").with(everyday::log_lines(), EVERYDAY)?,
        named("`flatten`").with(everyday::flattened(), EVERYDAY)?,
        named("plain texts").with(everyday::plain_texts(), EVERYDAY)?,
        named("escaped texts").with(everyday::escaped_texts(), EVERYDAY)?,
        named("Cyrillic texts").with(everyday::cyrillic_texts(), EVERYDAY)?,
        named("words").with(everyday::words(), EVERYDAY)?,
        named("integers").with(everyday::integers(), EVERYDAY)?,
        named("prices").with(everyday::prices(), EVERYDAY)?,
        named("`BTreeMap`").with(everyday::sorted_map(), EVERYDAY)?,
        named("externally tagged").with(everyday::externally_tagged(), EVERYDAY)?,
        named("internally tagged").with(everyday::internally_tagged(), EVERYDAY)?,
        named("adjacently tagged").with(everyday::adjacently_tagged(), EVERYDAY)?,
    ])
}

fn load<T: DeserializeOwned>(corpus: &Path, name: &str) -> Result<T> {
    let path = corpus.join(name).with_extension("json");
    let text = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(serde_json::from_slice(&text).map_err(|error| format!("{}: {error}", path.display()))?)
}
