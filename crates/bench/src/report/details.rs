//! Every figure of every cell.

use clap::ValueEnum;

use super::ratios::{cell_row, ratio_header};
use super::table::{print_table, row};
use crate::cell::Cell;
use crate::jobs::Figures;
use crate::library::Library;

pub fn print_details(cells: &[Cell]) {
    print_table("Ratios", &ratio_header(), cells.iter().filter_map(cell_row));
    print_figures("Times", "median time", cells, |figures| duration(figures.seconds));
    print_figures("Memory", "peak heap ÷ length of text", cells, |figures| format!("{:.1}", figures.peak_per_byte));
}

fn print_figures(title: &str, unit: &'static str, cells: &[Cell], show: fn(Figures) -> String) {
    let libraries = Library::value_variants().iter().copied();
    let header: Vec<_> = [unit].into_iter().chain(libraries.clone().map(Library::name)).collect();
    let of_cell = |cell: &Cell| row(cell.name(), libraries.clone().map(|library| cell.figures(library).map(show)));
    print_table(title, &header, cells.iter().filter_map(of_cell));
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.0} ns", seconds * 1e9),
        ..1e-5 => format!("{:.2} µs", seconds * 1e6),
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        _ => format!("{:.2} ms", seconds * 1e3),
    }
}
