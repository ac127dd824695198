//! The loop that reads each document, transforms it and writes the result, for all subcommands that produce output.

use crate::change::{AllowedChanges, ChangeLog};
use crate::error::DocumentError;
use crate::input::{Input, InputDocument};
use crate::output::OutputWriter;
use crate::report::{ChangeWarnings, CommandError};

/// Calls `transform` for each document of `input`, and writes the bytes that it returns to `output`. The first error
/// ends the loop, and nothing is written for that document.
///
/// `transform` also receives a `ChangeLog`, in which it records lossy changes such as turning a set into a list. The
/// changes in `allowed_changes` are printed as warnings, and any other change is an error.
pub fn transform_documents(
    mut input: Input<'_>,
    mut output: OutputWriter,
    allowed_changes: AllowedChanges,
    mut transform: impl FnMut(&InputDocument<'_>, &mut ChangeLog) -> Result<Vec<u8>, DocumentError>,
) -> Result<(), CommandError> {
    // Show no progress bar if the results go to a terminal. It would garble them, and they already show the progress.
    if !output.is_terminal() {
        input.enable_progress();
    }

    let mut warnings = ChangeWarnings::new(input.name());
    let result = input.for_each_document(|document| {
        let mut changes = ChangeLog::new(allowed_changes);
        let bytes = transform(document, &mut changes).map_err(|error| document.locate(error))?;
        warnings.add(changes, |warning| document.warn(warning));
        output.write(&bytes)?;
        if document.next_may_block { output.flush() } else { Ok(()) }
    });

    // Print the total number of lossy changes before returning any error, because earlier documents with such changes
    // may already have been written.
    warnings.print_totals();
    result?;

    // Finish the output only now that the input file is closed. The output may replace the input file, and Windows
    // cannot replace a file that is open.
    output.finish()
}
