//! Finds each value that the output format cannot represent. By default such a value is an error. With `--lossy` it is
//! replaced by a similar value, such as a list for a set, and the command prints a warning.
//!
//! The format libraries make some of these replacements silently. For example, they write a timestamp to DAG-JSON as a
//! string, because a Rust program can read that string back into a timestamp field. The command has no typed fields, so
//! the timestamp would stay a string. `Codec` therefore calls [`coerce`] before it writes a `Value`.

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

/// Replaces each part of `value` that the `target` format cannot represent with a similar value, such as a set with a
/// list. Fails at the first replacement that `changes` does not allow.
pub fn coerce(value: &mut Value, target: TargetFormat, changes: &mut ChangeLog) -> Result<(), DocumentError> {
    if target.format == FileFormat::Tjson && !target.has_envelopes {
        tjson::coerce_document(value, target, changes)
    } else {
        coerce_value(value, &ValuePath::Root, target, changes)
    }
}

/// Recursively replaces the parts of `value` that `target` cannot represent. This function is for formats whose lists
/// and maps may contain values of any type.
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
