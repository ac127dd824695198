//! An allocator that counts the memory that each thread holds, and fails an allocation that exceeds the cap.
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Debug;
use std::ptr;

pub const KIB: usize = 1 << 10;
pub const MIB: usize = 1 << 20;

/// No test comes near this, so a thread that does is stopped before it takes the machine along.
const CEILING: isize = 1536 * MIB as isize;

/// A buffer that grows by a quarter is copied five times over, and the writer has a few.
pub const MAX_COPY_FACTOR: usize = 20;

#[global_allocator]
static ALLOCATOR: Meter = Meter;

thread_local! {
    /// Less than zero on a thread that frees what another allocated.
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static COPIED: Cell<usize> = const { Cell::new(0) };
}

/// What a job took from the heap.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// The most bytes that it held at once, its result included.
    pub peak: usize,
    /// How often it allocated or resized a block.
    pub allocations: usize,
    /// How many bytes an allocator would have copied whose `realloc` never resizes a block in place.
    pub copied: usize,
}

/// Runs `job` on this thread, and says what it took.
pub fn measure<T>(job: impl FnOnce() -> T) -> (T, Usage) {
    let (held, allocations, copied) = (HELD.get(), ALLOCATIONS.get(), COPIED.get());
    PEAK.set(held);
    let result = job();
    let (allocations, copied) = (ALLOCATIONS.get() - allocations, COPIED.get().wrapping_sub(copied));
    (result, Usage { peak: PEAK.get().abs_diff(held), allocations, copied })
}

/// Runs `write`, and fails the test if it holds over 16 times its text, or has that copied again and again.
#[track_caller]
pub fn write_within_memory_bound(what: impl Debug, write: impl FnOnce() -> String) -> String {
    let (text, Usage { peak, copied, .. }) = measure(write);
    let len = text.len();
    assert!(len > 32 * KIB, "the output must dwarf the writer's fixed costs");
    assert!(peak <= 16 * len, "{what:?} held {peak} bytes to write {len}");
    assert!(copied <= MAX_COPY_FACTOR * len, "{what:?} had {copied} bytes copied to write {len}");
    text
}

/// Runs `job`, and fails the test if it ever holds more than `cap` bytes.
#[track_caller]
pub fn capped<T>(cap: usize, job: impl FnOnce() -> T) -> T {
    let (result, Usage { peak, .. }) = measure(job);
    assert!(peak <= cap, "held {peak} bytes, more than the cap of {cap}");
    result
}

/// Gets a block from `allocate` that makes this thread hold `growth` more bytes, unless that passes the ceiling.
fn admit(growth: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let held = HELD.get().saturating_add(growth);
    if held > CEILING {
        return ptr::null_mut();
    }
    HELD.set(held);
    PEAK.set(PEAK.get().max(held));
    ALLOCATIONS.set(ALLOCATIONS.get() + 1);
    allocate()
}

struct Meter;

// SAFETY: each call goes to the system's allocator unchanged, or fails as any allocation may.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        admit(layout.size().cast_signed(), || unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        COPIED.set(COPIED.get().wrapping_add(size.min(layout.size())));
        // SAFETY: the caller's promises are passed on.
        admit(size.cast_signed() - layout.size().cast_signed(), || unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size().cast_signed());
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn the_meter_sees_the_peak_every_allocation_and_every_copy() {
    let ((), usage) = measure(|| {
        drop(std::hint::black_box(vec![1u8; 1000]));
        let mut growing = std::hint::black_box(vec![1u8; 10]);
        growing.reserve_exact(490);
        std::hint::black_box(growing);
    });
    assert_eq!((usage.peak, usage.allocations, usage.copied), (1000, 3, 10));
}
