//! Changes to a document's data, such as writing a set as a list because the output format has no sets.
//!
//! The CBOR reader and the `coerce` module ask a [`ChangeLog`] before they make a change. By default the log returns an
//! error. With `--lossy` it allows the change and records it, so that the command can print a warning.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::error::{DocumentError, ValuePath};
use crate::format::FileFormat;

/// The number of warnings, each with a path, that are printed for one kind of change. Further changes of that kind are
/// only counted, so that a large input cannot flood the terminal.
pub const MAX_EXAMPLES: u64 = 3;

/// A kind of change. It is displayed as the sentence that its two fields form, such as "a set becomes a list".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    /// What the input contains, such as "a set".
    found: &'static str,
    /// What the change does to that input, such as "becomes a list".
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

/// The kinds of change that may be made to a document's data.
#[derive(Clone, Copy, Default)]
pub enum AllowedChanges {
    #[default]
    None,
    Only(&'static [Change]),
    All,
}

/// The changes that have been made to one document. The default log rejects every request for a change.
#[derive(Default)]
pub struct ChangeLog {
    allowed: AllowedChanges,
    /// The number of changes of each kind.
    pub counts: BTreeMap<Change, u64>,
    /// The first `MAX_EXAMPLES` changes of each kind, in the order in which they were made. The `DocumentError` holds
    /// the text of the warning, which includes the path of the changed value.
    pub examples: Vec<(Change, DocumentError)>,
}

impl ChangeLog {
    pub fn new(allowed: AllowedChanges) -> Self {
        Self { allowed, ..Self::default() }
    }

    /// Records `change` to the value at `path` if that kind of change is allowed. Otherwise returns an error, which
    /// says that `format` does not allow the value.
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

    /// Records `change` to the value at `path` for a later warning, without checking that it is allowed.
    pub fn record(&mut self, change: Change, path: &ValuePath<'_>) {
        let count = self.counts.entry(change).or_default();
        *count += 1;
        if *count <= MAX_EXAMPLES {
            self.examples.push((change, path.unsupported(change)));
        }
    }
}
