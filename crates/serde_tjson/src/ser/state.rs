//! The state that the TJSON serializer keeps during a document. The other files in `ser/` all work on it.
//!
//! Much of it is for the `envelopes` option. Plain TJSON cannot hold a null, an array of mixed types, or a top-level
//! value that is not an object. The option wraps such values in objects, called envelopes, such as `{"$:u":"1"}`.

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
    /// The output position of the top-level value, if that value is not an object. A TJSON document must be an object,
    /// so the value is wrapped in one when it is complete.
    pub(super) top_level_envelope: Option<OutputPosition>,
    pub(super) nestings: NestingTable,
    /// The output positions to edit if an unfinished array turns out to have elements of mixed types. TJSON does not
    /// allow such an array, so its elements are then rewritten as objects.
    pub(super) edit_points: Trail,
    /// The number of nested sets that are being written. The check for duplicate members runs only when the outermost
    /// set closes, and covers the inner sets too.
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

/// Handles a top-level value that is not an object, which plain TJSON does not allow. With the `envelopes` option, this
/// records the value's position, so that it can be wrapped in an object later. Otherwise it returns an error, in which
/// `found` describes the value.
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

/// Returns the error for a value that plain TJSON cannot hold, such as a null, with a hint to use `Options::envelopes`.
pub(super) fn needs_envelopes(message: core::fmt::Arguments<'_>) -> Error {
    let mut error = Error::new(ErrorKind::Unsupported, message);
    error.add_option_hint("the option ", "envelopes", " can encode it");
    error
}
