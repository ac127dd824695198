//! Measures the peak heap memory of a job, with a global allocator that counts bytes on request.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Heap memory in bytes, relative to the start of the measurement. A job that frees older memory makes it negative.
#[derive(Clone, Copy, Default)]
struct Usage {
    current: isize,
    peak: isize,
}

thread_local! {
    /// Is `None` outside `peak_of`, so that counting adds almost nothing to the time of a job.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

/// Runs `job`, and returns the most bytes that it had allocated at any one time.
pub fn peak_of(job: impl FnOnce()) -> usize {
    USAGE.set(Some(Usage::default()));
    job();
    USAGE.take().map_or(0, |usage| usage.peak.unsigned_abs())
}

#[inline]
fn count(change: isize) {
    if let Some(usage) = USAGE.get() {
        let current = usage.current + change;
        USAGE.set(Some(Usage { current, peak: usage.peak.max(current) }));
    }
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the system allocator has the same requirements as this method.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the system allocator has the same requirements as this method.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the system allocator has the same requirements as this method.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: the system allocator has the same requirements as this method.
        unsafe { System.realloc(block, layout, size) }
    }
}
