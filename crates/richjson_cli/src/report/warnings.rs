//! Prints the warnings for the lossy changes that `--lossy` allows, such as turning a set into a list.
//!
//! An input may have millions of changes. For each kind of change, only the first few get a warning of their own, and
//! one more warning at the end states the total.

use std::collections::BTreeMap;

use super::stderr::warn;
use crate::change::{Change, ChangeLog, MAX_EXAMPLES};
use crate::error::DocumentError;

/// Counts the lossy changes, such as turning a set into a list, in all documents of one input file, and prints the
/// warnings for them.
pub struct ChangeWarnings {
    file_name: String,
    counts: BTreeMap<Change, ChangeCount>,
}

/// How many lossy changes of one kind have been made, and for how many of them a warning has been printed.
#[derive(Default)]
struct ChangeCount {
    total: u64,
    printed: u64,
}

impl ChangeWarnings {
    pub fn new(file_name: &str) -> Self {
        Self { file_name: file_name.to_owned(), counts: BTreeMap::new() }
    }

    /// Counts the lossy `changes` made to one document, and calls `print_warning` for the first `MAX_EXAMPLES` changes
    /// of each kind in the file. The warnings are printed at once, because a stream of documents may never end.
    pub fn add(&mut self, changes: ChangeLog, print_warning: impl Fn(&DocumentError)) {
        for (change, example) in changes.examples {
            let count = self.counts.entry(change).or_default();
            if count.printed < MAX_EXAMPLES {
                count.printed += 1;
                print_warning(&example);
            }
        }
        for (change, count) in changes.counts {
            self.counts.entry(change).or_default().total += count;
        }
    }

    /// Prints how often each kind of lossy change was made, unless every occurrence has already had its own warning.
    pub fn print_totals(self) {
        for (change, ChangeCount { total, printed }) in self.counts {
            if total > printed {
                warn(&self.file_name, &format!("{total} times in all, {change}"));
            }
        }
    }
}
