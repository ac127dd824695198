//! What a run is read for: the worst cells, the targets and the means.

use clap::ValueEnum;

use super::ratios::{Pairing, Ratios, cell_row, mean_row, peer_names, ratio_header, shapes_of};
use super::table::{print_table, two_places};
use crate::call::Call;
use crate::cell::Cell;
use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, Tjson};
use crate::shapes::Group;

const WORST_CELLS: usize = 30;

/// What a target asks to be high enough.
#[derive(Clone, Copy)]
enum Figure {
    EachCell,
    /// The mean of each real document.
    EachDocument,
    /// The mean of some cells, and their name.
    Mean(fn(&Cell) -> bool, &'static str),
}

const ALL: Figure = Figure::Mean(|_| true, "all cells");
const REAL: Figure = Figure::Mean(|cell| cell.group.is_real() && cell.call.has_derived_type(), "the real documents");
/// `from_reader`, where `serde_json` is slow, must not be what carries the mean.
const REAL_BASIC: Figure =
    Figure::Mean(|cell| cell.group.is_real() && cell.call.is_basic(), "their `to_vec` and `from_slice`");
const DERIVED: Figure = Figure::Mean(|cell| cell.call.has_derived_type(), "all cells with derived types");

const TARGETS: [(Pairing, Figure, f64); 9] = [
    ((DagJson, &[SerdeJson]), Figure::EachCell, 0.9),
    ((DagJson, &[SerdeJson]), Figure::EachDocument, 0.9),
    ((DagJson, &[SerdeJson]), REAL, 1.25),
    ((DagJson, &[SerdeJson]), REAL_BASIC, 1.25),
    ((DagJson, &[SerdeJson, SonicRs]), DERIVED, 1.2),
    ((MemodbJson, &[SerdeJson]), Figure::EachCell, 0.7),
    ((MemodbJson, &[SerdeJson]), ALL, 1.2),
    ((Tjson, &[SerdeJson]), Figure::EachCell, 0.7),
    ((Tjson, &[SerdeJson]), ALL, 1.2),
];

/// The means that no release may lower. Their cells stay the same, so that releases can be compared.
const GROUP_MEANS: [(Pairing, Group, &str); 12] = [
    ((DagJson, &[SerdeJson, SonicRs]), Group::Everyday, "everyday"),
    ((DagJson, &[SerdeJson]), Group::Everyday, "everyday"),
    ((MemodbJson, &[SerdeJson]), Group::Everyday, "everyday"),
    ((Tjson, &[SerdeJson]), Group::Everyday, "everyday"),
    ((DagJson, &[SerdeJson]), Group::Plain, "plain"),
    ((DagJson, &[SonicRs]), Group::Plain, "plain"),
    ((MemodbJson, &[SerdeJson]), Group::Plain, "plain"),
    ((Tjson, &[SerdeJson]), Group::Plain, "plain"),
    ((DagJson, &[IpldDagjson]), Group::Plain, "plain"),
    ((DagJson, &[IpldDagjson]), Group::Rich, "rich"),
    ((MemodbJson, &[IpldDagjson]), Group::Rich, "rich"),
    ((Tjson, &[IpldDagjson]), Group::Rich, "rich"),
];

pub fn print_summary(cells: &[Cell]) {
    print_worst(cells);

    let header = ["ours", "against", "on", "at least", "measured", "met", "below it", "worst"];
    print_table("Targets", &header, TARGETS.into_iter().filter_map(|target| target_row(cells, target)));

    let group_rows = GROUP_MEANS.into_iter().filter_map(|(pairing @ (ours, peers), group, name)| {
        let ratios = Ratios::of(cells, pairing, |cell| cell.group == group && cell.call.is_basic())?;
        Some(vec![ours.name().into(), peer_names(peers), name.into(), two_places(ratios.mean()), ratios.worst()])
    });
    print_table("Means of `to_vec` and `from_slice`", &["ours", "against", "on", "mean", "worst"], group_rows);

    let of_call = |&call: &Call| mean_row(call.name(), cells, |cell| cell.call == call);
    print_table("Means by call", &ratio_header(), Call::value_variants().iter().filter_map(of_call));
    let of_shape = |shape: &str| mean_row(shape.into(), cells, |cell| cell.shape == shape);
    print_table("Means by shape", &ratio_header(), shapes_of(cells).into_iter().filter_map(of_shape));

    let rivals = Call::value_variants().iter().filter(|call| call.rivals_from_slice());
    let rival_rows = rivals.flat_map(|&call| Library::OURS.map(|ours| rival_row(cells, call, ours))).flatten();
    print_table("Against our own `from_slice`", &["ours", "call", "mean", "worst"], rival_rows);
}

fn rival_row(cells: &[Cell], call: Call, ours: Library) -> Option<Vec<String>> {
    let figures = |shape: &str, call| cells.iter().find(|cell| cell.shape == shape && cell.call == call)?.figures(ours);
    let ratio =
        |shape: &str| Some((figures(shape, Call::FromSlice)?.seconds / figures(shape, call)?.seconds, shape.into()));
    let ratios = Ratios::new(shapes_of(cells).into_iter().filter_map(ratio))?;
    Some(vec![ours.name().into(), call.name(), two_places(ratios.mean()), ratios.worst()])
}

/// The cells that are furthest below a target for each cell, or nearest to it.
fn print_worst(cells: &[Cell]) {
    let margin = |cell: &Cell| {
        let for_each_cell = TARGETS.iter().filter(|(_, figure, _)| matches!(figure, Figure::EachCell));
        let margins = for_each_cell.filter_map(|&((ours, peers), _, least)| Some(cell.ratio(ours, peers)? / least));
        margins.reduce(f64::min).or_else(|| cell.ratio(DagJson, &[IpldDagjson]))
    };
    let mut ranked: Vec<_> = cells.iter().filter_map(|cell| Some((margin(cell)?, cell))).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    print_table("Worst cells", &ratio_header(), ranked.iter().take(WORST_CELLS).filter_map(|(_, cell)| cell_row(cell)));
}

fn target_row(cells: &[Cell], (pairing, figure, least): (Pairing, Figure, f64)) -> Option<Vec<String>> {
    let (on, ratios) = match figure {
        Figure::EachCell => ("each cell".into(), Ratios::of(cells, pairing, |_| true)?),
        Figure::EachDocument => {
            let mean = |shape| Ratios::of(cells, pairing, |cell| cell.shape == shape && cell.call.has_derived_type());
            let documents = shapes_of(cells.iter().filter(|cell| cell.group.is_real())).into_iter();
            let means = documents.filter_map(|shape| Some((mean(shape)?.mean(), shape.into())));
            ("each real document's mean".into(), Ratios::new(means)?)
        }
        Figure::Mean(counts, name) => (format!("the mean of {name}"), Ratios::of(cells, pairing, counts)?),
    };
    let measured = if matches!(figure, Figure::Mean(..)) { ratios.mean() } else { ratios.least() };
    let verdict = if measured >= least { "yes" } else { "**no**" };
    let (ours, peers) = (pairing.0.name().into(), peer_names(pairing.1));
    let (least_text, below) = (least.to_string(), ratios.share_below(least));
    Some(vec![ours, peers, on, least_text, two_places(measured), verdict.into(), below, ratios.worst()])
}
