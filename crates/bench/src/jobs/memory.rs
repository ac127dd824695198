//! The most heap memory that a job holds at once.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

thread_local! {
    /// The bytes held now and at most, or `None` while jobs are timed.
    static USAGE: Cell<Option<(isize, isize)>> = const { Cell::new(None) };
}

/// The peak, in bytes, of what `job` allocates.
pub fn peak_of(job: impl FnOnce()) -> usize {
    USAGE.set(Some((0, 0)));
    job();
    USAGE.take().map_or(0, |(_, peak)| peak.unsigned_abs())
}

#[inline]
fn count(change: isize) {
    if let Some((held, peak)) = USAGE.get() {
        USAGE.set(Some((held + change, peak.max(held + change))));
    }
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.realloc(block, layout, size) }
    }
}
