//! The loop that reads each document, transforms it and writes the result, for all subcommands that produce output.

use crate::change::{AllowedChanges, ChangeLog};
use crate::error::DocumentError;
use crate::input::{Input, InputDocument};
use crate::output::OutputWriter;
use crate::report::{ChangeWarnings, CommandError};

/// Calls `transform` for each document of `input`, and writes the bytes that it returns to `output`. The first error
/// ends the loop, and nothing is written for that document.
///
/// `transform` also receives a log in which to request changes to the document's data. The log accepts the changes in
/// `allowed_changes`, and they are reported as warnings.
pub fn transform_documents(
    mut input: Input<'_>,
    mut output: OutputWriter,
    allowed_changes: AllowedChanges,
    mut transform: impl FnMut(&InputDocument<'_>, &mut ChangeLog) -> Result<Vec<u8>, DocumentError>,
) -> Result<(), CommandError> {
    // If the results go to a terminal, they show the progress themselves, and a progress bar would garble them.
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

    // Print the totals even after an error, because the documents before the error may already have been written.
    warnings.print_totals();
    result?;

    // The input file is closed by now. That matters if the output replaces it: Windows cannot replace an open file.
    output.finish()
}
