//! Validates DAG-CBOR and finds its links, holding nothing but the way to the current value.

use std::borrow::Cow;

use richjson_core::__private::Limits;
use richjson_core::Link;

use super::items::{Item, Items, UNSORTED};
use super::key_rank;
use crate::change::Changes;
use crate::fault::Fault;
use crate::path::Path;

/// Checks that `input` is exactly one document, and gives each link to `found`, in the order in which they stand.
pub fn check(input: &[u8], limits: Limits, found: impl FnMut(Link)) -> Result<(), Fault> {
    let mut no_changes = Changes::default();
    let mut checker = Checker { items: Items::new(input, limits, &mut no_changes), found };
    checker.value(&Path::Top, 0)?;
    checker.items.end()
}

struct Checker<'a, F> {
    items: Items<'a>,
    found: F,
}

impl<F: FnMut(Link)> Checker<'_, F> {
    fn value(&mut self, path: &Path<'_>, depth: usize) -> Result<(), Fault> {
        match self.items.item(path, depth)? {
            Item::List(Some(len)) => (0..len).try_for_each(|index| self.value(&Path::Index(path, index), depth + 1))?,
            Item::Map(Some(len)) => self.map(len, path, depth + 1)?,
            Item::List(None) | Item::Map(None) => unreachable!("an indefinite length is a change, and none is allowed"),
            Item::Link(link) => (self.found)(link),
            _ => {}
        }
        Ok(())
    }

    /// Keys that rise are unique, so only the one before needs remembering.
    fn map(&mut self, len: usize, path: &Path<'_>, depth: usize) -> Result<(), Fault> {
        let start = self.items.position;
        let mut previous = Cow::default();
        for count in 0..len {
            let key = self.items.key(path)?;
            if count > 0 && key_rank(&key) <= key_rank(&previous) {
                let (unsorted, duplicate) =
                    (self.items.tolerate(UNSORTED, &Path::Key(path, &key)), self.items.duplicate(&key, path));
                self.items.position = start;
                return if self.has_key(&key, count, path, depth)? { Err(duplicate) } else { unsorted };
            }
            self.value(&Path::Key(path, &key), depth)?;
            previous = key;
        }
        Ok(())
    }

    /// Whether one of the next `count` members has `key`.
    fn has_key(&mut self, key: &str, count: usize, path: &Path<'_>, depth: usize) -> Result<bool, Fault> {
        for _ in 0..count {
            if self.items.key(path)? == key {
                return Ok(true);
            }
            self.value(path, depth)?;
        }
        Ok(false)
    }
}
