//! How a `JsonForm` learns that the bytes it reads come from a document of [`Revision::Multibase`].
//!
//! That older revision of DAG-JSON puts `m` before the base64. `JsonForm` must encode bytes as the document did, but
//! serde passes it only the decoded bytes. The DAG-JSON deserializer therefore informs it in two ways:
//!
//! - If the bytes go straight to `JsonForm`'s visitor, [`announce_multibase`] signals to that visitor.
//! - If serde buffers the bytes first, as it does for `flatten`, no signal can travel with them, so the deserializer
//!   only sets a thread-local flag. The flag cannot say which bytes it applies to, so it never selects an encoding. It
//!   only makes [`check_buffered_bytes`] reject bytes that would be silently corrupted when written back.

use alloc::{string::String, vec::Vec};
use core::fmt::Write;

use serde::de::{self, Expected};

use crate::de::bytes::decode;
use crate::ser::format::MULTIBASE_ADVICE;
use crate::{Result, Revision};

/// The flag that is set once the current document has yielded bytes in `Revision::Multibase` (`m` before the base64).
const SAW_MULTIBASE: u8 = 1;
/// The flag that is set once [`check_buffered_bytes`] has returned an error for the current document.
const REJECTED_BYTES: u8 = 2;

/// Records that `visitor` is about to get bytes that were encoded as in `Revision::Multibase`, with `m` before the
/// base64. `type_name` is the name of the visitor's type.
///
/// If the visitor belongs to a `JsonForm`, this function also signals to it, by formatting its `expecting` with `{:#}`.
/// No other method can be called without consuming the visitor. `JsonForm` cannot ask for the revision with a special
/// `deserialize_newtype_struct` call either: on input that serde has buffered, that call would turn a link into bytes.
#[cold]
pub(crate) fn announce_multibase(visitor: &dyn Expected, type_name: &str) {
    update_flags(|flags| flags | SAW_MULTIBASE);
    // Call `expecting` only on a visitor that belongs to a `JsonForm`, or that may be one hidden by `erased_serde`. Any
    // other visitor's `expecting` may be a stub that panics.
    if type_name.contains("serde_dagjson::json_form::") || type_name.contains("dyn erased_serde::") {
        let _ = write!(String::new(), "{visitor:#}");
    }
}

/// Rejects bytes that would be silently corrupted if their plain `base64` were written back as `Revision::Multibase`.
///
/// That revision puts `m` before the base64. If serde buffers bytes from such a document, `JsonForm` does not learn the
/// revision, and encodes them without the prefix. Text that happens to start with `m`, such as `mSGk`, could then be
/// decoded as different bytes. Text that is invalid in `Multibase` is safe, because the serializer rejects it.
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

/// Calls `read`, which reads one whole document, with the thread-local flags `SAW_MULTIBASE` and `REJECTED_BYTES`
/// cleared. The previous flags are restored afterwards, since a `Deserialize` implementation may read one document in
/// the middle of another.
///
/// If [`check_buffered_bytes`] failed during `read`, this function returns that error even if `read` succeeded, because
/// an untagged enum or a flattened `Option` discards errors.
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

/// When dropped, resets the thread-local flags `SAW_MULTIBASE` and `REJECTED_BYTES`, so that the flags of one document
/// do not affect the next.
pub(crate) struct RevisionFlagsGuard {
    /// A mask of the thread-local flags that dropping this guard leaves unchanged. It clears all others.
    flags_to_keep: u8,
    /// The thread-local flags that dropping this guard turns on, after it has applied `flags_to_keep`.
    flags_to_set: u8,
}

impl Default for RevisionFlagsGuard {
    /// Returns a guard that, when dropped, clears the thread-local flags that were set after its creation. It never
    /// turns a flag back on, because each `Deserializer` holds such a guard, and they can be dropped in any order.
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

/// Applies `change` to this thread's flags (`SAW_MULTIBASE` and `REJECTED_BYTES`), and returns their previous value.
#[cfg(feature = "std")]
#[inline]
fn update_flags(change: impl FnOnce(u8) -> u8) -> u8 {
    std::thread_local!(static FLAGS: core::cell::Cell<u8> = const { core::cell::Cell::new(0) });
    FLAGS.replace(change(FLAGS.get()))
}

/// Applies `change` to the flags (`SAW_MULTIBASE` and `REJECTED_BYTES`), and returns their previous value. Without
/// `std` there is no thread-local storage, so all threads share the flags.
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
