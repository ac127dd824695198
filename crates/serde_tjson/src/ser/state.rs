//! What the writer remembers from one value to the next.

use alloc::boxed::Box;

use richjson_core::__private::ErrorExt;
use richjson_core::__private::write::{Position, Trail, ValueSerializer, WriteContext};

use super::shape::Nestings;
use crate::de::SetChecker;
use crate::{Error, ErrorKind, Result};

/// What follows a tag: the end of the key.
pub(super) const AFTER_TAG: &[u8] = b"\":";

/// TJSON's rules for writing, and what they remember from one value to the next.
#[derive(Default)]
pub struct TjsonFormat {
    pub(super) has_envelopes: bool,
    /// Where the document starts, if it may need an envelope.
    pub(super) top: Option<Position>,
    pub(super) nestings: Nestings,
    pub(super) marks: Trail,
    /// Sets are checked when the outermost one closes.
    pub(super) open_sets: usize,
    pub(super) set_checker: Option<Box<SetChecker>>,
}

impl TjsonFormat {
    #[inline]
    pub(crate) fn new(has_envelopes: bool) -> Self {
        Self { has_envelopes, ..Self::default() }
    }
}

pub(super) type Value<'a> = ValueSerializer<'a, TjsonFormat>;

/// Plans an envelope for the top value, which is `found` to be no object, or else refuses it.
#[cold]
pub(super) fn envelop_top(WriteContext { writer, format }: &mut WriteContext<TjsonFormat>, found: &str) -> Result<()> {
    if !format.has_envelopes {
        return Err(needs_envelopes(format_args!(
            "a TJSON document must be an object, found {found}; put it in a struct or a map"
        )));
    }
    format.top = Some(writer.out.position());
    Ok(())
}

pub(super) fn needs_envelopes(message: core::fmt::Arguments<'_>) -> Error {
    let mut error = Error::new(ErrorKind::Unsupported, message);
    error.advise_option("the option ", "envelopes", " has a spelling for it");
    error
}
