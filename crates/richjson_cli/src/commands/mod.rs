//! The subcommands, and the loop from input to output that they share.

mod check;
mod cid;
mod completions;
mod convert;
mod links;
mod usage;
mod verify;

use crate::args::Command;
use crate::change::Changes;
use crate::fault::Fault;
use crate::input::Input;
use crate::output::Output;
use crate::report::{Failure, Status, Warnings};

pub fn run(command: &Command) -> Result<Status, Failure> {
    match command {
        Command::Check(args) => return check::run(args),
        Command::Convert(args) => convert::run(args)?,
        Command::Fmt(args) => convert::run_fmt(args)?,
        Command::Cid(args) => cid::run(args)?,
        Command::Verify(args) => verify::run(args)?,
        Command::Links(args) => links::run(args)?,
        Command::Completions { shell } => completions::run(*shell)?,
    }
    Ok(Status::Success)
}

/// Writes what `transform` makes of each document, whole or not at all, and warns of the changes it made.
fn pipe(
    mut input: Input,
    mut output: Output,
    mut transform: impl FnMut(&[u8]) -> Result<(Vec<u8>, Changes), Fault>,
) -> Result<(), Failure> {
    // Results on a terminal show the progress themselves, and a bar would garble them.
    if !output.is_terminal() {
        input.show_progress();
    }
    let mut warnings = Warnings::new(input.name());
    let mut transform_all = || {
        while let Some(document) = input.next_document()? {
            let (result, changes) = transform(&document.bytes).map_err(|fault| document.blame(fault))?;
            warnings.add(changes, || document.place());
            output.write(&result)?;
            if input.may_block() {
                output.flush()?;
            }
        }
        Ok(())
    };
    let outcome = transform_all();
    // The output may replace the input, and Windows renames over no open file.
    drop(input);
    // A stream's earlier lines have gone out even if a later one failed.
    warnings.finish();
    outcome.and_then(|()| output.finish())
}
