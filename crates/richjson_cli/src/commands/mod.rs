//! The subcommands. `main` calls [`run`], which passes the parsed arguments to the module of the chosen subcommand.
//!
//! Each subcommand checks its flags before it opens any file, so that bad usage is reported first.

mod check;
mod cid;
mod completions;
mod convert;
mod flags;
mod hash;
mod links;
mod pipeline;
mod verify;

use crate::args::Command;
use crate::report::{CommandError, ExitStatus};

pub fn run(command: &Command) -> Result<ExitStatus, CommandError> {
    match command {
        Command::Check(args) => return check::run(args),
        Command::Convert(args) => convert::run(args)?,
        Command::Fmt(args) => convert::run_fmt(args)?,
        Command::Cid(args) => cid::run(args)?,
        Command::Verify(args) => verify::run(args)?,
        Command::Hash(args) => hash::run(args)?,
        Command::Links(args) => links::run(args)?,
        Command::Completions { shell } => completions::run(*shell)?,
    }
    Ok(ExitStatus::Success)
}
