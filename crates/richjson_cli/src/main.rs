#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod args;
mod block;
mod change;
mod codec;
mod commands;
mod fault;
mod fit;
mod format;
mod input;
mod output;
mod path;
mod report;

use std::process::ExitCode;
use std::{panic, thread};

use args::Command;
use report::{Failure, Status};

/// Reading, writing and dropping a value all recurse. This is several times what a level takes in a debug build.
const STACK_PER_LEVEL: usize = 32 * 1024;
const BASE_STACK: usize = 1024 * 1024;

fn main() -> ExitCode {
    args::parse().and_then(|command| run_on_deep_stack(&command)).unwrap_or_else(Failure::report).into()
}

/// Runs `command` on a stack that has room for the deepest document it allows.
fn run_on_deep_stack(command: &Command) -> Result<Status, Failure> {
    let stack_size = BASE_STACK + STACK_PER_LEVEL * command.limits().max_depth;
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(stack_size).spawn_scoped(scope, || commands::run(command));
        let worker = worker.map_err(|error| Failure::usage(format!("no room for this `--max-depth`: {error}")))?;
        worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}
