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
use crate::input::{Document, Input};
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
    mut input: Input<'_>,
    mut output: Output,
    mut transform: impl FnMut(&Document<'_>) -> Result<(Vec<u8>, Changes), Fault>,
) -> Result<(), Failure> {
    // Results on a terminal show the progress themselves, and a bar would garble them.
    if !output.is_terminal() {
        input.show_progress();
    }
    let mut warnings = Warnings::new(input.name());
    // This closes the input. The output may replace it, and Windows renames over no open file.
    let outcome = input.for_each(|document| {
        let (result, changes) = transform(document).map_err(|fault| document.blame(fault))?;
        warnings.add(changes, |example| document.place(example));
        output.write(&result)?;
        if document.may_block { output.flush() } else { Ok(()) }
    });
    // A stream's earlier lines have gone out even if a later one failed.
    warnings.finish();
    outcome.and_then(|()| output.finish())
}
