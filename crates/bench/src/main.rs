//! Compares the richjson crates with other JSON libraries, in time or in instructions.
//!
//! A *shape* is a value to write and read, such as a list of log lines. A *case* is one shape in one call, such as
//! `to_vec`. A *job* is one library's work in one case. `cases/mod.rs` lists every case, `measure/` runs the jobs, and
//! `report/` prints the results.

mod case;
mod cases;
mod codec;
mod library;
mod measure;
mod report;
mod shapes;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use case::{Call, Case};
use library::Library;
use report::Unit;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// The folder with the real documents. Without it, only the generated shapes run
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Count instructions instead of measuring time. This needs valgrind
    #[arg(long, conflicts_with_all = ["seconds", "chart"])]
    instructions: bool,
    /// Only check each job and run it once
    #[arg(long, conflicts_with_all = ["seconds", "chart"])]
    once: bool,
    /// About how many seconds to spend on timing each case
    #[arg(long, default_value = "0.5", value_parser = parse_seconds)]
    seconds: Duration,
    /// Run only the shapes whose names contain one of these texts
    #[arg(long, value_delimiter = ',')]
    shape: Vec<String>,
    /// Run only these calls
    #[arg(long, value_delimiter = ',')]
    call: Vec<Call>,
    /// Run only these libraries
    #[arg(long, value_delimiter = ',')]
    library: Vec<Library>,
    /// Draw the results for the real documents into an SVG file
    #[arg(long, value_name = "FILE", requires = "corpus")]
    chart: Option<PathBuf>,
}

fn parse_seconds(text: &str) -> Result<Duration, Box<dyn std::error::Error + Send + Sync>> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let cases = selected_cases(arguments)?;

    // `--instructions` starts this program again under valgrind with `--once` added, so `--once` has priority.
    if arguments.once {
        measure::run_once(&cases)?;
        println!("All {} cases passed their checks.", cases.len());
        return Ok(());
    }
    if arguments.instructions {
        report::print(&measure::count_instructions(&cases)?, Unit::Instructions);
        return Ok(());
    }

    let results = measure::time(&cases, arguments.seconds)?;
    report::print(&results, Unit::Seconds);
    if let Some(path) = &arguments.chart {
        std::fs::write(path, report::chart(&results)?).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}

/// Returns the cases that `--shape`, `--call` and `--library` select. A flag that is absent selects everything.
fn selected_cases(arguments: &Arguments) -> Result<Vec<Case>> {
    let mut cases = cases::all(arguments.corpus.as_deref());
    if !arguments.shape.is_empty() {
        cases.retain(|case| arguments.shape.iter().any(|text| case.shape.contains(text)));
    }
    if !arguments.call.is_empty() {
        cases.retain(|case| arguments.call.contains(&case.call));
    }
    if !arguments.library.is_empty() {
        for case in &mut cases {
            case.libraries.retain(|library| arguments.library.contains(library));
        }
        cases.retain(|case| !case.libraries.is_empty());
    }
    if cases.is_empty() {
        return Err("no case matches these flags; the real documents also need `--corpus`".into());
    }
    Ok(cases)
}
