#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// The modules are used in this order: `args` parses the command line, `commands` runs the subcommand, `input` splits a
// file into documents, `codec` validates or converts each document, and `output` writes the results. `report` prints
// errors and warnings.
mod args;
mod block;
mod change;
mod codec;
mod coerce;
mod commands;
mod error;
mod format;
mod input;
mod output;
mod report;

use std::process::ExitCode;
use std::{panic, thread};

use args::Command;
use report::{CommandError, ExitStatus};

/// The stack space to reserve for each level of nesting in a document. Reading, writing and dropping a value all
/// recurse, and this amount is several times what one level needs in a debug build.
const STACK_PER_LEVEL: usize = 32 * 1024;
/// The stack space to reserve for the calls that do not recurse.
const BASE_STACK: usize = 1024 * 1024;

fn main() -> ExitCode {
    let result = args::parse().and_then(|command| run_on_large_stack(&command));
    result.unwrap_or_else(CommandError::report).into()
}

/// Runs `command` on a new thread, whose stack is large enough for the deepest document that `--max-depth` allows.
fn run_on_large_stack(command: &Command) -> Result<ExitStatus, CommandError> {
    let stack_size = BASE_STACK + STACK_PER_LEVEL * command.max_depth();
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(stack_size);
        let worker = builder
            .spawn_scoped(scope, || commands::run(command))
            .map_err(|error| CommandError::usage(format!("cannot allocate a stack for this `--max-depth`: {error}")))?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
