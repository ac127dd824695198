//! Prints the results as Markdown tables: the figures of each case first, and the geometric means last.

use clap::ValueEnum;

use crate::case::{Call, Group};
use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, Tjson};
use crate::measure::CaseResult;

/// The columns of the tables of ratios. Each compares one of our formats with a peer.
const COMPARISONS: [(Library, Library); 7] = [
    (DagJson, SerdeJson),
    (MemodbJson, SerdeJson),
    (Tjson, SerdeJson),
    (DagJson, SonicRs),
    (DagJson, IpldDagjson),
    (MemodbJson, IpldDagjson),
    (Tjson, IpldDagjson),
];

const GROUPS: [(Group, &str); 3] =
    [(Group::Real, "real documents"), (Group::Everyday, "everyday shapes"), (Group::Rich, "rich shapes")];

/// What the cost of a job is measured in.
#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Instructions,
}

impl Unit {
    fn format(self, cost: f64) -> String {
        match (self, cost) {
            (Self::Instructions, _) => format!("{cost:.0}"),
            (Self::Seconds, ..1e-6) => format!("{:.0} ns", cost * 1e9),
            (Self::Seconds, ..1e-3) => format!("{:.1} µs", cost * 1e6),
            (Self::Seconds, _) => format!("{:.2} ms", cost * 1e3),
        }
    }
}

/// One row of a table. A figure is `None` where a library did not run.
struct Row {
    name: String,
    figures: Vec<Option<f64>>,
}

/// Prints every table that has at least one figure.
pub fn print(results: &[CaseResult<'_>], unit: Unit) {
    let libraries = Library::value_variants();
    let library_names: Vec<String> = libraries.iter().map(|library| library.name().to_owned()).collect();
    let comparison_names = COMPARISONS.map(|(ours, peer)| format!("{} against {}", ours.name(), peer.name()));
    let two_decimals = |figure: f64| format!("{figure:.2}");

    let costs = rows_by_case(results, libraries, |result, library| result.cost.get(&library).copied());
    print_table("Cost of one run", &library_names, &costs, |cost| unit.format(cost));

    let memory = rows_by_case(results, libraries, |result, library| result.memory.get(&library).copied());
    print_table("Peak heap memory divided by the length of the text", &library_names, &memory, two_decimals);

    let speedups = rows_by_case(results, &COMPARISONS, |result, (ours, peer)| result.speedup(ours, peer));
    print_table("The peer's cost divided by ours", &comparison_names, &speedups, two_decimals);

    let own_speedups = rows_by_case(results, &Library::OURS, |result, ours| against_from_slice(results, result, ours));
    let our_names = Library::OURS.map(|library| library.name().to_owned());
    print_table("The cost of our own from_slice divided by this call's", &our_names, &own_speedups, two_decimals);

    print_table("Geometric means of the peer's cost divided by ours", &comparison_names, &means(results), two_decimals);
}

/// Returns one row for each case, with the result of `figure` for each of the `columns`.
fn rows_by_case<C: Copy>(
    results: &[CaseResult<'_>],
    columns: &[C],
    figure: impl Fn(&CaseResult<'_>, C) -> Option<f64>,
) -> Vec<Row> {
    let row = |result: &CaseResult<'_>| Row {
        name: result.case.name(),
        figures: columns.iter().map(|&column| figure(result, column)).collect(),
    };
    results.iter().map(row).collect()
}

/// Compares a call that no peer has with our own `from_slice` on the same shape.
fn against_from_slice(results: &[CaseResult<'_>], result: &CaseResult<'_>, ours: Library) -> Option<f64> {
    if !matches!(result.case.call, Call::StreamList | Call::Decoder) {
        return None;
    }
    let mut same_shape = results.iter().filter(|other| other.case.shape == result.case.shape);
    let from_slice = same_shape.find(|other| other.case.call == Call::FromSlice)?;
    Some(from_slice.cost.get(&ours)? / result.cost.get(&ours)?)
}

/// Returns the mean speedups of each group: for writing and reading together, and for each main call alone.
fn means(results: &[CaseResult<'_>]) -> Vec<Row> {
    let call_sets: [&[Call]; 4] =
        [&[Call::ToVec, Call::FromSlice], &[Call::ToVec], &[Call::FromSlice], &[Call::Stream]];
    let mut rows = Vec::new();
    for (group, group_name) in GROUPS {
        for calls in call_sets {
            let mean_speedup = |(ours, peer)| {
                let counted = results.iter().filter(|result| result.case.group == group);
                let counted = counted.filter(|result| calls.contains(&result.case.call));
                geometric_mean(counted.filter_map(|result| result.speedup(ours, peer)).collect())
            };
            let call_names: Vec<_> = calls.iter().map(|call| call.name()).collect();
            let name = format!("{group_name}, {}", call_names.join(" and "));
            rows.push(Row { name, figures: COMPARISONS.map(mean_speedup).into() });
        }
    }
    rows
}

fn geometric_mean(ratios: Vec<f64>) -> Option<f64> {
    if ratios.is_empty() {
        return None;
    }
    let sum_of_logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    Some((sum_of_logarithms / ratios.len() as f64).exp())
}

/// Prints the rows that have a figure, under a heading. Prints nothing if there is no such row.
fn print_table(title: &str, column_names: &[String], rows: &[Row], format: impl Fn(f64) -> String) {
    let rows: Vec<_> = rows.iter().filter(|row| row.figures.iter().any(Option::is_some)).collect();
    if rows.is_empty() {
        return;
    }
    println!("## {title}\n");
    println!("| case | {} |", column_names.join(" | "));
    println!("|---|{}", "--:|".repeat(column_names.len()));
    for row in rows {
        let figures: Vec<_> = row.figures.iter().map(|figure| figure.map(&format).unwrap_or_default()).collect();
        println!("| {} | {} |", row.name, figures.join(" | "));
    }
    println!();
}
