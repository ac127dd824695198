//! `completions`.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::{Shell, generate};

use crate::args::Command;
use crate::output::Output;
use crate::report::Failure;

pub fn run(shell: Shell) -> Result<(), Failure> {
    // The generator panics if its writer fails.
    let mut script = Vec::new();
    generate(shell, &mut Command::command(), "richjson", &mut script);
    let mut output = Output::open(Path::new("-"))?;
    output.write(&script).and_then(|()| output.finish())
}
