//! Changes to a document's data: errors by default, and counted for a warning with `--lossy`.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::fault::Fault;
use crate::format::Format;
use crate::path::Path;

/// How many places are named for each kind of change. The rest are only counted.
pub const PLACES_SHOWN: usize = 3;

/// A kind of change. Its two halves make a sentence: "a set" "becomes a list".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    found: &'static str,
    outcome: &'static str,
}

impl Change {
    pub const fn new(found: &'static str, outcome: &'static str) -> Self {
        Self { found, outcome }
    }
}

impl Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.found, self.outcome)
    }
}

/// The changes made to one document. The default allows none.
#[derive(Default)]
pub struct Changes {
    are_allowed: bool,
    /// Those that are allowed in any case.
    exceptions: &'static [Change],
    pub counts: BTreeMap<Change, u64>,
    /// The first few of each kind with their paths, in the order in which they were made.
    pub examples: Vec<(Change, Fault)>,
}

impl Changes {
    pub fn new(are_allowed: bool) -> Self {
        Self { are_allowed, ..Self::default() }
    }

    pub fn allowing(exceptions: &'static [Change]) -> Self {
        Self { exceptions, ..Self::default() }
    }

    /// Asks to make a change that `format` needs at `path`.
    pub fn request(&mut self, change: Change, format: Format, path: &Path<'_>) -> Result<(), Fault> {
        if !self.are_allowed && !self.exceptions.contains(&change) {
            let fault = path.misfit(format_args!("{format} does not allow {}", change.found));
            let help = format!("with `convert --lossy`, {change}");
            return Err(fault.with_help(help));
        }
        self.record(change, path);
        Ok(())
    }

    /// Notes a change that needs no permission.
    pub fn record(&mut self, change: Change, path: &Path<'_>) {
        let count = self.counts.entry(change).or_default();
        *count += 1;
        if *count <= PLACES_SHOWN as u64 {
            self.examples.push((change, path.misfit(change)));
        }
    }
}
