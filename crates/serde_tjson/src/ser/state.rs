//! The state that the TJSON serializer keeps during a document. The other files in `ser/` all work on it.
//!
//! Much of it serves the option `envelopes`. TJSON cannot hold a null, an array of mixed types, or a document that is
//! not an object. With that option, such a value is wrapped in an object called an envelope, such as `{"$:u":"1"}`.

use alloc::boxed::Box;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::write::{OutputPosition, Trail, ValueSerializer, WriteContext};

use super::shape::NestingTable;
use crate::de::SetChecker;
use crate::{Error, ErrorKind, Result};

/// The options for writing TJSON, and the state of the document that is being written.
#[derive(Default)]
pub struct TjsonFormat {
    pub(super) has_envelopes: bool,
    /// Where the top-level value starts, if it is not an object and has to be wrapped in one when it is complete.
    pub(super) top_level_envelope: Option<OutputPosition>,
    pub(super) nestings: NestingTable,
    /// The positions at which the text has to change if an open array turns out to have elements of mixed types.
    pub(super) edit_points: Trail,
    /// The number of sets that are open. Only the outermost one checks for duplicates, for all the sets inside it too.
    pub(super) open_set_count: usize,
    /// The buffers for finding duplicates in a set. They are allocated for the first set and reused for later ones.
    pub(super) set_checker: Option<Box<SetChecker>>,
}

impl TjsonFormat {
    #[inline]
    pub(crate) fn new(has_envelopes: bool) -> Self {
        Self { has_envelopes, ..Self::default() }
    }
}

pub(super) type TjsonSerializer<'a> = ValueSerializer<'a, TjsonFormat>;

/// Handles a top-level value that is not an object. With the option `envelopes`, this notes that the value has to be
/// wrapped in an object later. Otherwise it returns an error that describes the value as `found`.
#[cold]
pub(super) fn plan_top_level_envelope(context: &mut WriteContext<TjsonFormat>, found: &str) -> Result<()> {
    if !context.format.has_envelopes {
        return Err(needs_envelopes(format_args!(
            "a TJSON document must be an object, found {found}; put it in a struct or a map"
        )));
    }
    context.format.top_level_envelope = Some(context.writer.out.position());
    Ok(())
}

/// Returns the error for a value that can be written only with the option `envelopes`.
pub(super) fn needs_envelopes(message: core::fmt::Arguments<'_>) -> Error {
    let mut error = Error::new(ErrorKind::Unsupported, message);
    error.add_option_hint("the option ", "envelopes", " can encode it");
    error
}
