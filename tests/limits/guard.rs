//! Bounds on stack and time. They catch a cost of the wrong order, and are no measure of speed.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use crate::meter::MIB;

/// The stack of a thread that `std::thread::spawn` starts.
const STACK: usize = 2 * MIB;
/// Many times what any test needs on a busy machine, and a small part of what quadratic work would.
const PATIENCE: Duration = Duration::from_secs(180);
/// Work that was done again at each of a hundred levels would cost ten times this.
const SLOWDOWN: u32 = 10;
const ATTEMPTS: usize = 5;

/// Runs `test` on a small stack, and fails if it does not end.
pub fn guarded(test: impl FnOnce() + Send + 'static) {
    let (running, ended) = mpsc::channel::<()>();
    let name = thread::current().name().unwrap_or_default().to_owned();
    let worker = thread::Builder::new().name(name).stack_size(STACK).spawn(move || {
        let _dropped_at_the_end = running;
        test();
    });
    assert_eq!(ended.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected), "still running after {PATIENCE:?}");
    worker.unwrap().join().unwrap_or_else(|cause| panic::resume_unwind(cause));
}

/// Fails the test if `hard` takes an order of magnitude longer than `easy`, which does as much real work.
///
/// A busy machine only ever adds time, so one good attempt is enough.
#[track_caller]
pub fn assert_same_order<T>(what: &str, easy: impl Fn() -> T, hard: impl Fn() -> T) {
    let time = |job: &dyn Fn() -> T| {
        let start = Instant::now();
        job();
        start.elapsed()
    };
    let is_close = (0..ATTEMPTS).any(|_| time(&hard) <= time(&easy) * SLOWDOWN);
    assert!(is_close, "{what} took {:?}, against {:?} for the easy case", time(&hard), time(&easy));
}
