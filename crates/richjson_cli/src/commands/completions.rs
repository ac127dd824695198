//! The `completions` subcommand, which prints a script that lets a shell complete the command's arguments.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::{Shell, generate};

use crate::args::Command;
use crate::output::OutputWriter;
use crate::report::CommandError;

pub fn run(shell: Shell) -> Result<(), CommandError> {
    // `generate` panics if a write fails, as it does on a closed pipe, so collect the script in memory first.
    let mut script = Vec::new();
    generate(shell, &mut Command::command(), "richjson", &mut script);

    let mut output = OutputWriter::open(Path::new("-"))?;
    output.write(&script)?;
    output.finish()
}
