//! Says what was changed, in a number of lines that does not grow with the input.

use std::collections::BTreeMap;

use super::warn;
use crate::change::{Change, Changes, PLACES_SHOWN};
use crate::fault::Fault;

/// The changes made to all the documents of one input.
pub struct Warnings {
    file: String,
    tallies: BTreeMap<Change, Tally>,
}

#[derive(Default)]
struct Tally {
    made: u64,
    shown: usize,
}

impl Warnings {
    pub fn new(file: &str) -> Self {
        Self { file: file.to_owned(), tallies: BTreeMap::new() }
    }

    /// Shows the first changes of each kind at once, since a stream may never end, and counts the rest.
    pub fn add(&mut self, changes: Changes, place: impl Fn(&Fault) -> (String, String)) {
        for (change, example) in changes.examples {
            let tally = self.tallies.entry(change).or_default();
            if tally.shown < PLACES_SHOWN {
                tally.shown += 1;
                let (place, message) = place(&example);
                warn(&place, &message);
            }
        }
        for (change, count) in changes.counts {
            self.tallies.entry(change).or_default().made += count;
        }
    }

    /// Gives the total for each kind of change that was not shown in full.
    pub fn finish(self) {
        for (change, Tally { made, shown }) in self.tallies {
            if made > shown as u64 {
                warn(&self.file, &format!("{made} times in all, {change}"));
            }
        }
    }
}
