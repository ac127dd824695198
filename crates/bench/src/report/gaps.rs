//! The jobs that did not run, each with its reason, and those that needed envelopes.

use std::collections::BTreeMap;

use super::table::print_table;
use crate::call::Call;
use crate::cell::{Cell, Outcome};
use crate::library::Library;

pub fn print_gaps(cells: &[Cell]) {
    let mut notes = Notes::default();
    let (mut ran, mut skipped, mut failed) = (0, 0, 0);
    for cell in cells {
        if cell.has_envelopes {
            notes.add("it ran, but needs envelopes".into(), Library::Tjson, cell);
        }
        for (library, outcome) in &cell.outcomes {
            match outcome {
                Outcome::Timed(_) | Outcome::Ran => ran += 1,
                Outcome::Skipped(reason) => {
                    skipped += 1;
                    notes.add((*reason).into(), *library, cell);
                }
                Outcome::Failed(error) => {
                    failed += 1;
                    notes.add(format!("**failed:** {}", error.escape_debug()), *library, cell);
                }
            }
        }
    }
    let calls = cells.chunk_by(|a, b| a.shape == b.shape).next().map_or(0, <[_]>::len);
    print_table("Gaps", &["why", "libraries", "calls", "shapes"], notes.rows(calls));
    println!("{} cells: {ran} jobs ran, {skipped} cannot, and {failed} failed.", cells.len());
}

/// The calls that a note is true of, by note, library and shape.
#[derive(Default)]
struct Notes(BTreeMap<(String, &'static str, &'static str), Vec<Call>>);

impl Notes {
    fn add(&mut self, note: String, library: Library, cell: &Cell) {
        self.0.entry((note, library.name(), cell.shape)).or_default().push(cell.call);
    }

    /// Shapes with the same calls share a row, and then so do libraries with the same shapes.
    fn rows(self, all_calls: usize) -> impl Iterator<Item = Vec<String>> {
        let mut shapes = BTreeMap::<_, Vec<_>>::new();
        for ((note, library, shape), calls) in self.0 {
            let names: Vec<_> = calls.into_iter().map(Call::name).collect();
            let calls = if names.len() == all_calls { "all".into() } else { names.join(", ") };
            shapes.entry((note, calls, library)).or_default().push(shape);
        }
        let mut libraries = BTreeMap::<_, Vec<_>>::new();
        for ((note, calls, library), shapes) in shapes {
            libraries.entry((note, calls, shapes)).or_default().push(library);
        }
        libraries
            .into_iter()
            .map(|((note, calls, shapes), names)| vec![note, names.join(", "), calls, shapes.join(", ")])
    }
}
