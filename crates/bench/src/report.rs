//! The results as Markdown tables.

use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, SortingSerdeJson, Tjson};
use crate::row::{Cell, Group, Measured};

/// One of ours, and the peers whose fastest it is set against.
type Pairing = (Library, &'static [Library]);

/// The ratios shown for each row.
const RATIOS: [Pairing; 5] = [
    (DagJson, &[IpldDagjson]),
    (DagJson, &[SerdeJson]),
    (DagJson, &[SonicRs]),
    (MemodbJson, &[SerdeJson]),
    (Tjson, &[SerdeJson]),
];

/// The ratios shown for the rows that sort.
const SORTING: [Pairing; 3] =
    [(DagJson, &[SortingSerdeJson]), (MemodbJson, &[SortingSerdeJson]), (Tjson, &[SortingSerdeJson])];

/// The geometric means of the summary.
const MEANS: [(Pairing, Group); 10] = [
    ((DagJson, &[SerdeJson, SonicRs]), Group::Everyday),
    ((DagJson, &[SerdeJson]), Group::Everyday),
    ((MemodbJson, &[SerdeJson]), Group::Everyday),
    ((Tjson, &[SerdeJson]), Group::Everyday),
    ((DagJson, &[SerdeJson]), Group::Plain),
    ((DagJson, &[SonicRs]), Group::Plain),
    ((MemodbJson, &[SerdeJson]), Group::Plain),
    ((Tjson, &[SerdeJson]), Group::Plain),
    ((DagJson, &[IpldDagjson]), Group::Plain),
    ((DagJson, &[IpldDagjson]), Group::Rich),
];

pub fn print(rows: &[Measured]) {
    print_means(rows);
    print_ratios(rows, RATIOS);
    print_ratios(rows, SORTING);
    print_cells("median time", rows, |cell| duration(cell.seconds));
    print_cells("peak heap ÷ length of text", rows, |cell| format!("{:.1}", cell.peak_per_byte));
}

fn print_ratios<const N: usize>(rows: &[Measured], pairings: [Pairing; N]) {
    print_header(
        "peer's time ÷ ours",
        pairings.map(|(ours, peers)| format!("{} against {}", ours.name(), names(peers))),
    );
    for row in rows {
        let ratios = pairings.map(|(ours, peers)| row.ratio(ours, peers));
        if ratios.iter().any(Option::is_some) {
            print_line(&row.name, ratios.map(two_places));
        }
    }
}

fn print_cells(title: &str, rows: &[Measured], show: impl Fn(&Cell) -> String) {
    print_header(title, Library::ALL.map(|library| library.name().to_owned()));
    for row in rows {
        print_line(&row.name, Library::ALL.map(|library| row.cell(library).map(&show).unwrap_or_default()));
    }
}

fn print_means(rows: &[Measured]) {
    print_header("ours", ["against", "on", "mean", "worst row"].map(str::to_owned));
    for ((ours, peers), group) in MEANS {
        let in_group = rows.iter().filter(|row| row.group == group);
        let ratios: Vec<_> = in_group.filter_map(|row| Some((row.ratio(ours, peers)?, &row.name))).collect();
        let Some((least, worst)) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let mean = ratios.iter().map(|(ratio, _)| ratio).product::<f64>().powf(1.0 / ratios.len() as f64);
        let on = format!("{group:?}").to_lowercase();
        print_line(ours.name(), [names(peers), on, format!("{mean:.2}"), format!("{least:.2} ({worst})")]);
    }
}

fn names(peers: &[Library]) -> String {
    let names: Vec<_> = peers.iter().map(|peer| peer.name()).collect();
    format!("{}{}", if peers.len() > 1 { "the faster of " } else { "" }, names.join(" and "))
}

fn print_header<const N: usize>(title: &str, columns: [String; N]) {
    println!();
    print_line(title, columns);
    println!("|---|{}", "--:|".repeat(N));
}

fn print_line<const N: usize>(name: &str, cells: [String; N]) {
    println!("| {name} | {} |", cells.join(" | "));
}

fn two_places(number: Option<f64>) -> String {
    number.map(|number| format!("{number:.2}")).unwrap_or_default()
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.0} ns", seconds * 1e9),
        ..1e-5 => format!("{:.2} µs", seconds * 1e6),
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        _ => format!("{:.2} ms", seconds * 1e3),
    }
}
