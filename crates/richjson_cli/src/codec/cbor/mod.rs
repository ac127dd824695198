//! DAG-CBOR.
//!
//! `serde_ipld_dagcbor` writes it. Its reader has a fixed depth limit, gives no path or offset, and cannot be made
//! lenient at run time, so reading is done here.

mod read;

use serde_dagjson::{ErrorKind, Link, Value};

pub use read::read;

use super::Limits;
use crate::change::Changes;
use crate::fault::Fault;

/// Writes a value that fits DAG-CBOR.
pub fn write(value: &Value, limits: Limits) -> Result<Vec<u8>, Fault> {
    let bytes = serde_ipld_dagcbor::to_vec(value).map_err(|error| Fault::new(ErrorKind::Custom, error.to_string()))?;
    limits.check_len(bytes.len())?;
    Ok(bytes)
}

/// A document's links, in the order in which they stand.
pub fn links(input: &[u8], limits: Limits) -> Result<Vec<Link>, Fault> {
    let mut links = Vec::new();
    collect_links(read(input, limits, &mut Changes::default())?, &mut links);
    Ok(links)
}

fn collect_links(value: Value, links: &mut Vec<Link>) {
    match value {
        Value::Link(link) => links.push(link),
        Value::List(elements) => elements.into_iter().for_each(|element| collect_links(element, links)),
        Value::Map(members) => {
            let mut members = Vec::from_iter(members);
            members.sort_by(|(left, _), (right, _)| key_rank(left).cmp(&key_rank(right)));
            members.into_iter().for_each(|(_, member)| collect_links(member, links));
        }
        _ => {}
    }
}

/// Orders keys as DAG-CBOR does: shorter ones first, then by their bytes.
fn key_rank(key: &str) -> (usize, &str) {
    (key.len(), key)
}
