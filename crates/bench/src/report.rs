//! The results as Markdown tables.

use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, Tjson};
use crate::row::{Cell, Group, Measured};

/// The ratios shown for each row: ours, then the peer.
const RATIOS: [(Library, Library); 5] =
    [(DagJson, IpldDagjson), (DagJson, SerdeJson), (DagJson, SonicRs), (MemodbJson, SerdeJson), (Tjson, SerdeJson)];

/// The geometric means that are aimed for.
const TARGETS: [(Library, Library, Group, Option<f64>); 6] = [
    (DagJson, IpldDagjson, Group::Rich, Some(4.0)),
    (DagJson, IpldDagjson, Group::Plain, Some(3.0)),
    (DagJson, SerdeJson, Group::Plain, Some(1.0)),
    (MemodbJson, SerdeJson, Group::Plain, Some(0.8)),
    (Tjson, SerdeJson, Group::Plain, Some(0.8)),
    (DagJson, SonicRs, Group::Plain, None),
];

pub fn print(rows: &[Measured]) {
    print_cells("median time", rows, |cell| duration(cell.seconds));
    print_header("peer's time ÷ ours", RATIOS.map(|(ours, peer)| format!("{} against {}", ours.name(), peer.name())));
    for row in rows {
        print_line(&row.name, RATIOS.map(|(ours, peer)| two_places(row.ratio(ours, peer))));
    }
    print_means(rows);
    print_cells("peak heap ÷ length of text", rows, |cell| format!("{:.1}", cell.peak_per_byte));
}

fn print_cells(title: &str, rows: &[Measured], show: impl Fn(&Cell) -> String) {
    print_header(title, Library::ALL.map(|library| library.name().to_owned()));
    for row in rows {
        print_line(&row.name, Library::ALL.map(|library| row.cell(library).map(&show).unwrap_or_default()));
    }
}

fn print_means(rows: &[Measured]) {
    print_header("ours", ["against", "on", "measured", "target"].map(str::to_owned));
    let print = |ours: Library, peer: Library, on: &str, measured, target| {
        print_line(ours.name(), [peer.name().to_owned(), on.to_owned(), two_places(measured), two_places(target)]);
    };
    for (ours, peer, group, target) in TARGETS {
        let ratios: Vec<f64> =
            rows.iter().filter(|row| row.group == group).filter_map(|row| row.ratio(ours, peer)).collect();
        let mean = (!ratios.is_empty()).then(|| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64));
        print(ours, peer, if group == Group::Rich { "rich" } else { "plain" }, mean, target);
    }
    let worst = rows.iter().filter_map(|row| row.ratio(DagJson, IpldDagjson)).min_by(f64::total_cmp);
    print(DagJson, IpldDagjson, "the worst row", worst, Some(1.0));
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
