//! Finds what a format cannot hold and, if that is allowed, puts the nearest form in its place.
//!
//! The libraries write a timestamp, a set or a link wherever they can, as a Rust type needs. Here no type remembers
//! what the value was, so each of those is a change to the data.

mod scalar;
mod tjson;

use serde_dagjson::Value;

use crate::change::{Change, Changes};
use crate::codec::Codec;
use crate::fault::Fault;
use crate::format::Format;
use crate::path::Path;

const SET: Change = Change::new("a set", "becomes a list");

/// Makes `value` such that it reads back the same through `codec`.
pub fn fit(value: &mut Value, codec: Codec, changes: &mut Changes) -> Result<(), Fault> {
    let mut fitter = Fitter { codec, changes };
    if codec.format == Format::Tjson && !codec.has_envelopes {
        return fitter.tjson_document(value);
    }
    fitter.value(value, &Path::Top)
}

struct Fitter<'a> {
    codec: Codec,
    changes: &'a mut Changes,
}

impl Fitter<'_> {
    fn value(&mut self, value: &mut Value, path: &Path<'_>) -> Result<(), Fault> {
        match value {
            Value::Set(members) if self.codec.format != Format::Tjson => {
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
        if let Some((change, nearest)) = scalar::nearest(value, self.codec.format, self.codec.revision) {
            self.request(change, path)?;
            *value = nearest;
        }
        Ok(())
    }

    fn request(&mut self, change: Change, path: &Path<'_>) -> Result<(), Fault> {
        self.changes.request(change, self.codec.format, path)
    }
}
