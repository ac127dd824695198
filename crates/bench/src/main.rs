//! Times writing and reading the same Rust values with the richjson crates and their peers.

mod library;
mod memory;
mod report;
mod row;
mod workloads;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// The folder with twitter.json, citm_catalog.json and canada.json; without it their rows are left out
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Check each round trip and run each job once, untimed
    #[arg(long)]
    once: bool,
    /// How many times each job is timed, in turn with the others of its row
    #[arg(long, default_value_t = 101, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Only the rows whose name has this in it
    #[arg(long, value_name = "TEXT", default_value = "")]
    rows: String,
    /// Only this library, for a profiler
    #[arg(long)]
    library: Option<library::Library>,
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
    let mut rows = workloads::all(arguments.corpus.as_deref())?;
    rows.retain(|row| row.name.contains(&arguments.rows));
    for row in &mut rows {
        row.jobs.retain(|job| arguments.library.is_none_or(|only| job.library == only));
    }
    if arguments.once {
        let jobs: Vec<_> = rows.iter().flat_map(|row| &row.jobs).collect();
        jobs.iter().for_each(|job| (job.run)());
        println!("checked and ran {} jobs in {} rows", jobs.len(), rows.len());
    } else {
        report::print(&rows.iter().map(|row| row.measure(arguments.rounds)).collect::<Vec<_>>());
    }
    Ok(())
}
