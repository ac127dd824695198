//! The measurements of one case, which `timing` and `instructions` produce and the report reads.

use std::collections::BTreeMap;

use crate::case::Case;
use crate::library::Library;

/// What each library needed for one case.
pub struct CaseResult<'a> {
    pub case: &'a Case,
    /// The cost of one run, in seconds or in instructions.
    pub cost: BTreeMap<Library, f64>,
    /// The peak heap memory divided by the length of the text. This is empty when instructions are counted.
    pub memory: BTreeMap<Library, f64>,
}

impl<'a> CaseResult<'a> {
    /// Creates a result that has no measurements yet.
    pub fn new(case: &'a Case) -> Self {
        Self { case, cost: BTreeMap::new(), memory: BTreeMap::new() }
    }

    /// Returns the cost of `peer` divided by the cost of `ours`, if both ran. Above 1, `ours` is the faster.
    pub fn speedup(&self, ours: Library, peer: Library) -> Option<f64> {
        Some(self.cost.get(&peer)? / self.cost.get(&ours)?)
    }
}
