//! Finds what a format cannot hold and, if that is allowed, puts the nearest form in its place.
//!
//! The libraries write a timestamp, a set or a link wherever they can, as a Rust type needs. Here no type remembers
//! what the value was, so each of those is a change to the data.

mod scalar;
mod tjson;

use richjson_core::__private::TranscodeTarget;
use serde_dagjson::{Revision, Value};

use crate::change::{Change, Changes};
use crate::fault::Fault;
use crate::format::Format;
use crate::path::Path;

const SET: Change = Change::new("a set", "becomes a list");

/// A format, with the options that decide what it can hold.
#[derive(Clone, Copy)]
pub struct Target {
    pub format: Format,
    pub revision: Revision,
    pub has_envelopes: bool,
}

/// Refuses what a format's writer would change without a word. All else that `fit` changes, the writer refuses itself.
impl TranscodeTarget for Target {
    const TAKES_ANY_ORDER: bool = true;

    #[inline]
    fn takes(self, value: &Value) -> bool {
        match value {
            Value::Null | Value::Bool(_) => true,
            Value::Integer(integer) if integer.as_i64().is_some() => true,
            Value::Set(_) => self.format == Format::Tjson,
            _ => scalar::nearest(value, self.format, self.revision).is_none(),
        }
    }
}

/// Makes `value` such that it reads back the same from `target`.
pub fn fit(value: &mut Value, target: Target, changes: &mut Changes) -> Result<(), Fault> {
    let mut fitter = Fitter { target, changes };
    if target.format == Format::Tjson && !target.has_envelopes {
        return fitter.tjson_document(value);
    }
    fitter.value(value, &Path::Top)
}

struct Fitter<'a> {
    target: Target,
    changes: &'a mut Changes,
}

impl Fitter<'_> {
    fn value(&mut self, value: &mut Value, path: &Path<'_>) -> Result<(), Fault> {
        match value {
            Value::Set(members) if self.target.format != Format::Tjson => {
                self.request(SET, path)?;
                *value = Value::List(std::mem::take(members));
                self.value(value, path)
            }
            Value::List(elements) => {
                let mut elements = elements.iter_mut().enumerate();
                elements.try_for_each(|(index, element)| self.value(element, &Path::Index(path, index)))
            }
            Value::Map(members) => {
                members.iter_mut().try_for_each(|(key, member)| self.value(member, &Path::Key(path, key)))
            }
            scalar => self.scalar(scalar, path),
        }
    }

    fn scalar(&mut self, value: &mut Value, path: &Path<'_>) -> Result<(), Fault> {
        if let Some((change, nearest)) = scalar::nearest(value, self.target.format, self.target.revision) {
            self.request(change, path)?;
            *value = nearest;
        }
        Ok(())
    }

    fn request(&mut self, change: Change, path: &Path<'_>) -> Result<(), Fault> {
        self.changes.request(change, self.target.format, path)
    }
}
