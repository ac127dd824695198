//! Bounds on the stack and the time that a test may use.
//!
//! The bounds are very loose. They catch unbounded recursion and quadratic time, and do not measure speed.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use crate::meter::MIB;

/// The default stack size of a thread that `std::thread::spawn` starts.
const STACK_SIZE: usize = 2 * MIB;
/// Far longer than any test needs on a busy machine, but far shorter than a quadratic algorithm would need.
const TIMEOUT: Duration = Duration::from_secs(180);
/// How many times slower a hard input may be than an easy one. Repeating the work at each of 100 levels of nesting
/// would exceed this factor ten times over.
const MAX_SLOWDOWN: u32 = 10;
const ATTEMPTS: usize = 5;

/// Runs `test` on a thread with a 2 MiB stack, and fails if it does not finish within `TIMEOUT`.
pub fn with_timeout_and_small_stack(test: impl FnOnce() + Send + 'static) {
    let (sender, receiver) = mpsc::channel::<()>();
    let name = thread::current().name().unwrap_or_default().to_owned();
    let worker = thread::Builder::new().name(name).stack_size(STACK_SIZE).spawn(move || {
        // Nothing is sent. Dropping the sender when the test returns or panics wakes the waiting thread.
        let _sender = sender;
        test();
    });
    assert_eq!(receiver.recv_timeout(TIMEOUT), Err(RecvTimeoutError::Disconnected), "still running after {TIMEOUT:?}");
    worker.unwrap().join().unwrap_or_else(|cause| panic::resume_unwind(cause));
}

/// Fails if `hard` is more than `MAX_SLOWDOWN` times slower than `easy`, which should process as much data.
///
/// Other processes can only slow a run down, so the assertion passes if any of several attempts is fast enough.
#[track_caller]
pub fn assert_not_much_slower<T>(what: &str, easy: impl Fn() -> T, hard: impl Fn() -> T) {
    let time = |job: &dyn Fn() -> T| {
        let start = Instant::now();
        job();
        start.elapsed()
    };
    let is_close = (0..ATTEMPTS).any(|_| time(&hard) <= time(&easy) * MAX_SLOWDOWN);
    assert!(is_close, "{what} took {:?}, against {:?} for the easy case", time(&hard), time(&easy));
}
