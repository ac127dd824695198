//! How a `JsonForm` learns that the bytes it reads come from a document of [`Revision::Multibase`].
//!
//! The wrapper must encode bytes as the document did, but serde passes it only the decoded bytes. The DAG-JSON reader
//! therefore tells it in two ways:
//!
//! - If the wrapper's visitor gets the bytes straight from the reader, [`announce_multibase`] signals to that visitor.
//! - If serde buffers the bytes first, as it does for `flatten`, nothing can travel with them. The reader then leaves
//!   only a thread-local flag. The flag cannot say which bytes it applies to, so it never changes an encoding. It only
//!   makes [`check_buffered_bytes`] reject bytes that could silently change.

use alloc::{string::String, vec::Vec};
use core::fmt::Write;

use serde::de::{self, Expected};

use crate::de::bytes::decode;
use crate::ser::format::MULTIBASE_ADVICE;
use crate::{Result, Revision};

/// The flag that says that the current document has passed bytes of the older revision to some visitor.
const SAW_MULTIBASE: u8 = 1;
/// The flag that says that a `JsonForm` has rejected bytes of the current document.
const REJECTED_BYTES: u8 = 2;

/// Records that the reader is about to pass bytes of the older revision to `visitor`, whose type is called `type_name`.
///
/// A `JsonForm`'s visitor is told directly, by formatting its `expecting` with `{:#}`. That is the only method of a
/// visitor that does not consume the visitor. The wrapper cannot instead ask the reader through a named newtype,
/// because serde's buffer would answer that request by removing the newtype around a link.
#[cold]
pub(crate) fn announce_multibase(visitor: &dyn Expected, type_name: &str) {
    update_flags(|flags| flags | SAW_MULTIBASE);
    // Other visitors are not asked, since their `expecting` may be a stub that panics. `erased_serde` hides the type of
    // its visitor, which could be a `JsonForm`'s.
    if type_name.contains("serde_dagjson::json_form::") || type_name.contains("dyn erased_serde::") {
        let _ = write!(String::new(), "{visitor:#}");
    }
}

/// Checks `base64`, the current revision's encoding of bytes that reached a `JsonForm` without an announcement.
///
/// If the document is of the older revision and `base64` is valid there too, as `mSGk` is, then writing the text back
/// in that revision would silently produce other bytes, so this function returns an error. Any other text is safe,
/// because a writer of the older revision rejects it.
pub(super) fn check_buffered_bytes<E: de::Error>(base64: &str) -> Result<(), E> {
    if flags() & SAW_MULTIBASE == 0 || decode(base64, Revision::Multibase, false, &mut Vec::new()).is_err() {
        return Ok(());
    }
    update_flags(|flags| flags | REJECTED_BYTES);
    Err(bytes_would_change())
}

#[cold]
fn bytes_would_change<E: de::Error>() -> E {
    E::custom(format_args!("bytes would change; {MULTIBASE_ADVICE}"))
}

/// Calls `read`, which reads one whole document, with this thread's revision flags cleared. The previous flags are
/// restored afterwards, since a `Deserialize` implementation may read one document in the middle of another.
///
/// An untagged enum or a flattened `Option` discards errors. So if a `JsonForm` rejected bytes during `read`, this
/// function returns that error whatever `read` returned.
#[inline]
pub(crate) fn with_revision_flags<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    let _restore_flags = RevisionFlagsGuard { flags_to_keep: 0, flags_to_set: update_flags(|_| 0) };
    let mut result = read();
    if flags() & REJECTED_BYTES != 0 && !result.as_ref().is_err_and(|error| error.message().contains(MULTIBASE_ADVICE))
    {
        result = Err(bytes_would_change());
    }
    result
}

/// A guard that, when it is dropped, removes the revision flags that one document set on this thread.
pub(crate) struct RevisionFlagsGuard {
    /// The flags that are left as they are. All others are cleared.
    flags_to_keep: u8,
    /// The flags that are then set.
    flags_to_set: u8,
}

impl Default for RevisionFlagsGuard {
    /// Returns the guard for a `Deserializer`. Several of those can be alive at once and be dropped in any order, so
    /// the guard sets no flags. It only keeps the flags that an enclosing document had already set.
    fn default() -> Self {
        Self { flags_to_keep: flags(), flags_to_set: 0 }
    }
}

impl Drop for RevisionFlagsGuard {
    #[inline]
    fn drop(&mut self) {
        update_flags(|flags| (flags & self.flags_to_keep) | self.flags_to_set);
    }
}

#[inline]
fn flags() -> u8 {
    update_flags(|flags| flags)
}

/// Applies `change` to this thread's revision flags, and returns the previous flags.
#[cfg(feature = "std")]
#[inline]
fn update_flags(change: impl FnOnce(u8) -> u8) -> u8 {
    std::thread_local!(static FLAGS: core::cell::Cell<u8> = const { core::cell::Cell::new(0) });
    FLAGS.replace(change(FLAGS.get()))
}

/// Applies `change` to the revision flags, and returns the previous flags. Without `std` there is no thread-local
/// storage, so all threads share the flags.
#[cfg(not(feature = "std"))]
fn update_flags(change: impl FnOnce(u8) -> u8) -> u8 {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
    static FLAGS: AtomicU8 = AtomicU8::new(0);

    // The load and the store are separate because some embedded processors have no atomic swap.
    let old = FLAGS.load(Relaxed);
    let new = change(old);
    if new != old {
        FLAGS.store(new, Relaxed);
    }
    old
}
