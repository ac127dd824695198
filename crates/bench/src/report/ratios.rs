//! A peer's time divided by ours, over many cells.

use super::table::{row, two_places};
use crate::cell::Cell;
use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, Tjson};

/// One of ours, and the peers whose fastest it is set against.
pub type Pairing = (Library, &'static [Library]);

/// The columns of a table of ratios.
const COLUMNS: [Pairing; 5] = [
    (DagJson, &[SerdeJson]),
    (MemodbJson, &[SerdeJson]),
    (Tjson, &[SerdeJson]),
    (DagJson, &[SonicRs]),
    (DagJson, &[IpldDagjson]),
];

/// At least one ratio, with the names of what was measured, the worst first.
pub struct Ratios(Vec<(f64, String)>);

impl Ratios {
    pub fn new(ratios: impl IntoIterator<Item = (f64, String)>) -> Option<Self> {
        let mut ratios: Vec<_> = ratios.into_iter().collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        (!ratios.is_empty()).then_some(Self(ratios))
    }

    pub fn of(cells: &[Cell], (ours, peers): Pairing, counts: impl Fn(&Cell) -> bool) -> Option<Self> {
        let cells = cells.iter().filter(|cell| counts(cell));
        Self::new(cells.filter_map(|cell| Some((cell.ratio(ours, peers)?, cell.name()))))
    }

    /// The geometric mean.
    pub fn mean(&self) -> f64 {
        (self.0.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / self.0.len() as f64).exp()
    }

    pub fn least(&self) -> f64 {
        self.0[0].0
    }

    pub fn worst(&self) -> String {
        format!("{:.2} ({})", self.0[0].0, self.0[0].1)
    }

    pub fn share_below(&self, bound: f64) -> String {
        format!("{} of {}", self.0.partition_point(|(ratio, _)| *ratio < bound), self.0.len())
    }
}

pub fn peer_names(peers: &[Library]) -> String {
    let names: Vec<_> = peers.iter().map(|peer| peer.name()).collect();
    format!("{}{}", if peers.len() > 1 { "the faster of " } else { "" }, names.join(" and "))
}

pub fn ratio_header() -> Vec<String> {
    let columns = COLUMNS.map(|(ours, peers)| format!("{} against {}", ours.name(), peer_names(peers)));
    ["peer's time ÷ ours".to_owned()].into_iter().chain(columns).collect()
}

pub fn cell_row(cell: &Cell) -> Option<Vec<String>> {
    row(cell.name(), COLUMNS.map(|(ours, peers)| cell.ratio(ours, peers).map(two_places)))
}

pub fn mean_row(name: String, cells: &[Cell], counts: impl Fn(&Cell) -> bool) -> Option<Vec<String>> {
    row(name, COLUMNS.map(|pairing| Ratios::of(cells, pairing, &counts).map(|ratios| two_places(ratios.mean()))))
}

/// The names of the shapes, each once.
pub fn shapes_of<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Vec<&'static str> {
    let mut shapes: Vec<_> = cells.into_iter().map(|cell| cell.shape).collect();
    shapes.dedup();
    shapes
}
