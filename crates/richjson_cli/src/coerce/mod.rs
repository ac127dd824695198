//! Replaces the values that the output format cannot represent with the nearest values that it can.
//!
//! The libraries write a timestamp to DAG-JSON as a string without an error, because the Rust type of the field turns
//! the string back into a timestamp. The command has no such type to rely on, so for the command that is a change to
//! the data. `Codec` calls [`coerce`] before it writes a `Value`, and each change must be allowed by the
//! [`ChangeLog`].

mod scalar;
mod tjson;

use std::mem;

use serde_dagjson::Value;

pub use scalar::TargetFormat;
use scalar::coerce_scalar;

use crate::change::{Change, ChangeLog};
use crate::error::{DocumentError, ValuePath};
use crate::format::FileFormat;

const SET: Change = Change::new("a set", "becomes a list");

/// Changes `value` so that it round-trips through `target`. Fails at the first change that `changes` does not allow.
pub fn coerce(value: &mut Value, target: TargetFormat, changes: &mut ChangeLog) -> Result<(), DocumentError> {
    if target.format == FileFormat::Tjson && !target.has_envelopes {
        tjson::coerce_document(value, target, changes)
    } else {
        coerce_value(value, &ValuePath::Root, target, changes)
    }
}

/// Coerces `value` and everything inside it, for a format that allows any value in a list or a map.
fn coerce_value(
    value: &mut Value,
    path: &ValuePath<'_>,
    target: TargetFormat,
    changes: &mut ChangeLog,
) -> Result<(), DocumentError> {
    match value {
        Value::Set(members) if target.format != FileFormat::Tjson => {
            changes.request(SET, target.format, path)?;
            *value = Value::List(mem::take(members));
            coerce_value(value, path, target, changes)?;
        }
        Value::List(elements) => {
            for (index, element) in elements.iter_mut().enumerate() {
                coerce_value(element, &ValuePath::Index(path, index), target, changes)?;
            }
        }
        Value::Map(members) => {
            for (key, member) in members {
                coerce_value(member, &ValuePath::Key(path, key), target, changes)?;
            }
        }
        scalar => coerce_scalar(scalar, path, target, changes)?,
    }
    Ok(())
}
