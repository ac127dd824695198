//! Builds the value of DAG-CBOR or, where changes are allowed, of the looser CBOR that comes near it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use richjson_core::__private::Limits;
use richjson_core::Value;

use super::items::{Item, Items, UNSORTED};
use super::key_rank;
use crate::change::Changes;
use crate::fault::Fault;
use crate::path::Path;

/// Reads `input`, which must be exactly one document.
pub fn read(input: &[u8], limits: Limits, changes: &mut Changes) -> Result<Value, Fault> {
    let mut items = Items::new(input, limits, changes);
    let value = value(&mut items, &Path::Top, 0)?;
    items.end().map(|()| value)
}

fn value(items: &mut Items<'_>, path: &Path<'_>, depth: usize) -> Result<Value, Fault> {
    Ok(match items.item(path, depth)? {
        Item::Null => Value::Null,
        Item::Bool(boolean) => Value::Bool(boolean),
        // As a signed type, since CBOR has one kind of integer and TJSON would remember an unsigned one.
        Item::Integer(integer) => integer.into(),
        Item::Float(float) => Value::Float(float),
        Item::Bytes(bytes) => Value::Bytes(bytes.into_owned()),
        Item::Text(text) => Value::String(text.into_owned()),
        Item::Link(link) => Value::Link(link),
        Item::List(len) => list(items, len, path, depth + 1)?,
        Item::Map(len) => map(items, len, path, depth + 1)?,
    })
}

fn list(items: &mut Items<'_>, len: Option<usize>, path: &Path<'_>, depth: usize) -> Result<Value, Fault> {
    // The length is only a claim, so it reserves nothing.
    let mut elements = Vec::new();
    while items.has_more(len, elements.len()) {
        elements.push(value(items, &Path::Index(path, elements.len()), depth)?);
    }
    Ok(Value::List(elements))
}

fn map(items: &mut Items<'_>, len: Option<usize>, path: &Path<'_>, depth: usize) -> Result<Value, Fault> {
    let mut members = BTreeMap::new();
    let mut previous = Cow::default();
    while items.has_more(len, members.len()) {
        let key = items.key(path)?;
        if members.contains_key(&*key) {
            return Err(items.duplicate(&key, path));
        }
        let path = Path::Key(path, &key);
        if key_rank(&key) < key_rank(&previous) {
            items.tolerate(UNSORTED, &path)?;
        }
        members.insert(key.to_string(), value(items, &path, depth)?);
        previous = key;
    }
    Ok(Value::Map(members))
}
