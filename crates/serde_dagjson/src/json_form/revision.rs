//! How a `JsonForm` learns that the bytes it is given are of [`Revision::Multibase`].
//!
//! The reader tells it directly where it can. Serde's buffer carries nothing but the bytes, so there the reader leaves
//! a warning with the thread. That only ever leads to an error, never to another spelling.

use alloc::{string::String, vec::Vec};
use core::fmt::Write;

use serde::de::{self, Expected};

use crate::de::bytes::decode;
use crate::ser::encoding::MULTIBASE_CURE;
use crate::{Result, Revision};

/// The document has given away bytes of the older revision.
const WARNED: u8 = 1;
/// A `JsonForm` has refused some.
const REFUSED: u8 = 2;

/// Tells the visitor, if it is a `JsonForm`'s, that the bytes about to come are of the older revision.
///
/// `expecting` is the one call that leaves a visitor whole, so the `#` flag carries the news. Asking for a newtype by
/// name would not do: serde's buffer would strip the newtype off a link.
#[cold]
pub(crate) fn announce_multibase(visitor: &dyn Expected, type_name: &str) {
    update(|flags| flags | WARNED);
    // Any other visitor is left alone, since its `expecting` may be a stub. `erased_serde` hides which one it is.
    if type_name.contains("serde_dagjson::json_form::") || type_name.contains("dyn erased_serde::") {
        let _ = write!(String::new(), "{visitor:#}");
    }
}

/// Refuses the `text` of unannounced bytes if their document's revision would take it for other bytes.
///
/// Any other text is right in the current revision, and refused by a writer of the older one.
pub(super) fn check_unannounced<E: de::Error>(text: &str) -> Result<(), E> {
    if update(|flags| flags) & WARNED == 0 || decode(text, Revision::Multibase, false, &mut Vec::new()).is_err() {
        return Ok(());
    }
    update(|flags| flags | REFUSED);
    Err(refusal())
}

#[cold]
fn refusal<E: de::Error>() -> E {
    E::custom(format_args!("bytes would change; {MULTIBASE_CURE}"))
}

/// Runs what reads one document, apart from any other in whose midst that happens.
///
/// An untagged enum or a flattened `Option` swallows a refusal, so it is repeated here.
#[inline]
pub(crate) fn watched<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    let _watch = Watch { kept: 0, outer: update(|_| 0) };
    let mut result = read();
    if update(|flags| flags) & REFUSED != 0
        && !result.as_ref().is_err_and(|error| error.message().contains(MULTIBASE_CURE))
    {
        result = Err(refusal());
    }
    result
}

/// Ends a document's warning when it is dropped.
pub(crate) struct Watch {
    /// The flags that stay if they are still set, and those that are set again.
    kept: u8,
    outer: u8,
}

impl Default for Watch {
    /// Leaves the warning of a document in whose midst this one is read.
    fn default() -> Self {
        Self { kept: update(|flags| flags), outer: 0 }
    }
}

impl Drop for Watch {
    #[inline]
    fn drop(&mut self) {
        update(|flags| flags & self.kept | self.outer);
    }
}

/// Changes the flags, and returns the old ones.
#[cfg(feature = "std")]
#[inline]
fn update(change: impl FnOnce(u8) -> u8) -> u8 {
    std::thread_local!(static FLAGS: core::cell::Cell<u8> = const { core::cell::Cell::new(0) });
    FLAGS.replace(change(FLAGS.get()))
}

/// Without `std` all threads share the flags. Some processors have no atomic swap.
#[cfg(not(feature = "std"))]
fn update(change: impl FnOnce(u8) -> u8) -> u8 {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
    static FLAGS: AtomicU8 = AtomicU8::new(0);
    let old = FLAGS.load(Relaxed);
    let new = change(old);
    if new != old {
        FLAGS.store(new, Relaxed);
    }
    old
}
