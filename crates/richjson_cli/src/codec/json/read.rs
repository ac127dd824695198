//! Reads plain JSON with the DAG-JSON reader.
//!
//! The two differ only in maps whose first key is `"/"`. Each of those gets a spacer member in front, which makes it
//! an ordinary map, and loses it again once it is read.

use std::hash::{BuildHasher, RandomState};

use serde_dagjson::{Options, Value};

use crate::codec::Limits;
use crate::fault::Fault;

/// Every way to spell the key.
const SLASH: [&[u8]; 4] = [br#""/""#, br#""\/""#, br#""\u002f""#, br#""\u002F""#];

/// Reads `text`, whose length has been checked.
pub fn read(text: &[u8], limits: Limits) -> Result<Value, Fault> {
    let options = Options::new().max_depth(limits.max_depth).max_bytes(usize::MAX);
    let slashes = leading_slashes(text);
    if slashes.is_empty() {
        return Ok(options.from_slice(text)?);
    }

    // Random, so that no document can have this key of its own.
    let key = format!("{:016x}", RandomState::new().hash_one(()));
    let spacer = format!("\"{key}\":0,");
    let mut value = options.from_slice(&insert(spacer.as_bytes(), &slashes, text)).map_err(|error| {
        let fault = Fault::from(error);
        Fault { offset: fault.offset.map(|offset| original_offset(offset, &slashes, spacer.len())), ..fault }
    })?;
    remove_key(&mut value, &key);
    Ok(value)
}

/// The offset of each key `"/"` that is the first of its map.
fn leading_slashes(text: &[u8]) -> Vec<usize> {
    let mut offsets = Vec::new();
    let mut in_string = false;
    let mut bytes = text.iter().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => _ = bytes.next(),
            b'{' if !in_string => {
                let members = text[offset + 1..].trim_ascii_start();
                if SLASH.iter().any(|key| members.starts_with(key)) {
                    offsets.push(text.len() - members.len());
                }
            }
            _ => {}
        }
    }
    offsets
}

/// `text` with `spacer` at each of `offsets`.
fn insert(spacer: &[u8], offsets: &[usize], text: &[u8]) -> Vec<u8> {
    let starts = [0].iter().chain(offsets);
    let ends = offsets.iter().copied().chain([text.len()]);
    starts.zip(ends).map(|(&start, end)| &text[start..end]).collect::<Vec<_>>().join(spacer)
}

/// Where an offset into the result of [`insert`] lies in its `text`.
fn original_offset(offset: usize, insertions: &[usize], spacer_len: usize) -> usize {
    insertions.iter().fold(offset, |offset, &at| if offset >= at + spacer_len { offset - spacer_len } else { offset })
}

fn remove_key(value: &mut Value, key: &str) {
    match value {
        Value::List(elements) => elements.iter_mut().for_each(|element| remove_key(element, key)),
        Value::Map(members) => {
            members.remove(key);
            members.values_mut().for_each(|member| remove_key(member, key));
        }
        _ => {}
    }
}
