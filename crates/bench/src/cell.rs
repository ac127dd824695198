//! What became of one shape in one call.

use crate::call::Call;
use crate::jobs::Figures;
use crate::library::Library::{self, SerdeJson, SortingSerdeJson};
use crate::shapes::Group;

pub struct Cell {
    pub shape: &'static str,
    pub group: Group,
    pub call: Call,
    /// Whether TJSON could not do without envelopes.
    pub has_envelopes: bool,
    pub outcomes: Vec<(Library, Outcome)>,
}

pub enum Outcome {
    Timed(Figures),
    /// Checked and run once.
    Ran,
    /// Known not to be possible, for this reason.
    Skipped(&'static str),
    Failed(String),
}

impl Cell {
    pub fn name(&self) -> String {
        format!("{}, {}", self.shape, self.call.name())
    }

    pub fn figures(&self, library: Library) -> Option<Figures> {
        self.outcomes.iter().find_map(|(own, outcome)| match outcome {
            Outcome::Timed(figures) if *own == library => Some(*figures),
            _ => None,
        })
    }

    /// The time of the fastest of `peers` divided by ours. Where `serde_json` sorts, no peer that does not counts.
    pub fn ratio(&self, ours: Library, peers: &[Library]) -> Option<f64> {
        let sorts = peers.contains(&SerdeJson) && self.figures(SortingSerdeJson).is_some();
        let peers = if sorts { &[SortingSerdeJson] } else { peers };
        let times = peers.iter().filter_map(|&peer| self.figures(peer)).map(|figures| figures.seconds);
        Some(times.min_by(f64::total_cmp)? / self.figures(ours)?.seconds)
    }
}
