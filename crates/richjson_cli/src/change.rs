//! Lossy changes to a document's data, such as writing a set as a list because the output format has no sets.
//!
//! Code that needs such a change must first call [`ChangeLog::request`], which returns an error by default. With
//! `--lossy`, it allows the change and records it, so that the command can print a warning.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::error::{DocumentError, ValuePath};
use crate::format::FileFormat;

/// How many warnings to print for one kind of lossy change, such as "a set becomes a list". Further changes of that
/// kind are only counted, so that a large input cannot flood the terminal.
pub const MAX_EXAMPLES: u64 = 3;

/// A kind of lossy change to a document's data. It is displayed as `found` followed by `outcome`, such as "a set
/// becomes a list".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    /// The kind of value that is found in the input, such as "a set".
    found: &'static str,
    /// What happens to the affected value, in the words of the warning. For a set, this is "becomes a list".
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

/// Which lossy changes, such as turning a set into a list, may be made to a document. `--lossy` allows all of them.
#[derive(Clone, Copy, Default)]
pub enum AllowedChanges {
    #[default]
    None,
    Only(&'static [Change]),
    All,
}

/// Decides which lossy changes, such as turning a set into a list, may be made to one document, and records those that
/// are made. `ChangeLog::default()` allows none.
#[derive(Default)]
pub struct ChangeLog {
    allowed: AllowedChanges,
    /// How many times each kind of lossy change has been made.
    pub counts: BTreeMap<Change, u64>,
    /// The warnings for the first `MAX_EXAMPLES` lossy changes of each kind, in the order in which the changes were
    /// made. Each `DocumentError` holds the text of one warning, which includes the path of the changed value.
    pub examples: Vec<(Change, DocumentError)>,
}

impl ChangeLog {
    pub fn new(allowed: AllowedChanges) -> Self {
        Self { allowed, ..Self::default() }
    }

    /// Asks for permission to make the lossy `change` to the value at `path`. If `self.allowed` permits it, the change
    /// is recorded for a warning. Otherwise this returns an error which says that `format` does not allow the value.
    pub fn request(&mut self, change: Change, format: FileFormat, path: &ValuePath<'_>) -> Result<(), DocumentError> {
        let is_allowed = match self.allowed {
            AllowedChanges::None => false,
            AllowedChanges::Only(changes) => changes.contains(&change),
            AllowedChanges::All => true,
        };
        if !is_allowed {
            let error = path.unsupported(format_args!("{format} does not allow {}", change.found));
            return Err(error.with_help(format!("with `convert --lossy`, {change}")));
        }
        self.record(change, path);
        Ok(())
    }

    /// Records that the lossy `change` was made to the value at `path`, so that a warning can be printed later. This
    /// does not check that the change is allowed.
    pub fn record(&mut self, change: Change, path: &ValuePath<'_>) {
        let count = self.counts.entry(change).or_default();
        *count += 1;
        if *count <= MAX_EXAMPLES {
            self.examples.push((change, path.unsupported(change)));
        }
    }
}
