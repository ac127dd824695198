//! Times the richjson crates and their peers on a product of shapes and calls.

mod call;
mod cell;
mod jobs;
mod library;
mod product;
mod report;
mod shapes;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, ValueEnum};

use call::Call;
use cell::Outcome;
use library::Library;
use product::{Product, Timing};
use shapes::Shape;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// The folder with the real documents; without it their cells do not run
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Check each job and run it once, untimed
    #[arg(long, conflicts_with_all = ["seconds", "rounds", "all", "chart"])]
    once: bool,
    /// About how long the run may take
    #[arg(long, default_value_t = 160)]
    seconds: u32,
    /// The most times that a job is timed, in turn with the others of its cell
    #[arg(long, default_value_t = 101, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Only the shape of this name, or else those that have it in theirs
    #[arg(long, value_delimiter = ',')]
    shape: Vec<String>,
    /// Only these calls
    #[arg(long, value_delimiter = ',')]
    call: Vec<Call>,
    /// Only these libraries
    #[arg(long, value_delimiter = ',')]
    library: Vec<Library>,
    /// Also print each cell's ratios, times and memory
    #[arg(long)]
    all: bool,
    /// Draw the ratios on the real documents, as SVG
    #[arg(long, value_name = "FILE", requires = "corpus")]
    chart: Option<PathBuf>,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    let timing = Timing { budget: Duration::from_secs(arguments.seconds.into()), most_rounds: arguments.rounds };
    let product = Product {
        shapes: chosen_shapes(shapes::all(arguments.corpus), &arguments.shape)?,
        calls: chosen(&arguments.call),
        libraries: chosen(&arguments.library),
        timing: (!arguments.once).then_some(timing),
    };
    let cells = product.run()?;
    if !arguments.once {
        report::print_summary(&cells);
    }
    // One library has no ratios, so its times are all that there is to show.
    if arguments.all || !arguments.once && product.libraries.len() == 1 {
        report::print_details(&cells);
    }
    report::print_gaps(&cells);
    if let Some(path) = arguments.chart {
        std::fs::write(&path, report::chart(&cells)?).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    let mut outcomes = cells.iter().flat_map(|cell| &cell.outcomes);
    if outcomes.any(|(_, outcome)| matches!(outcome, Outcome::Failed(_))) {
        return Err("some jobs failed their check".into());
    }
    Ok(())
}

/// All of them, unless some are `named`.
fn chosen<T: ValueEnum + PartialEq>(named: &[T]) -> Vec<T> {
    T::value_variants().iter().filter(|&variant| named.is_empty() || named.contains(variant)).cloned().collect()
}

fn chosen_shapes(mut shapes: Vec<Shape>, patterns: &[String]) -> Result<Vec<Shape>> {
    let bare = |shape: &Shape| shape.name.replace('`', "");
    let names: Vec<_> = shapes.iter().map(bare).collect();
    let fits = |name: &str, pattern| if names.contains(pattern) { name == pattern } else { name.contains(pattern) };
    if let Some(unknown) = patterns.iter().find(|&pattern| !names.iter().any(|name| fits(name, pattern))) {
        return Err(format!("no shape is called {unknown:?}; there are {}", names.join(", ")).into());
    }
    shapes.retain(|shape| patterns.is_empty() || patterns.iter().any(|pattern| fits(&bare(shape), pattern)));
    Ok(shapes)
}
