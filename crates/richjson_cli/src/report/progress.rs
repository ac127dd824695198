//! A progress bar that shows how much of a file has been read, if standard error is a terminal.
//!
//! The bar shares the terminal with errors and warnings, so those are printed through [`with_bar_hidden`]. Do not use
//! `indicatif::MultiProgress` for that: it panics when the terminal has been closed, while a single bar ignores the
//! write error.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// How long to wait before showing the progress bar, so that it does not flicker during short jobs.
const DELAY: Duration = Duration::from_secs(1);
const TEMPLATE_WITH_LENGTH: &str = "{percent:>3}% {bar:16} {eta} left, {wide_msg}";
const TEMPLATE_WITHOUT_LENGTH: &str = "{bytes}, {bytes_per_sec}, {wide_msg}";

thread_local! {
    /// The progress bar that is on the screen, if there is one. A thread-local variable is enough, because a subcommand
    /// runs entirely on one thread.
    static VISIBLE_BAR: RefCell<Option<ProgressBar>> = const { RefCell::new(None) };
}

/// Calls `print`. If a progress bar is on the screen, it is erased before the call and drawn again afterwards.
pub(super) fn with_bar_hidden<T>(print: impl FnOnce() -> T) -> T {
    VISIBLE_BAR.with_borrow(|bar| match bar {
        Some(bar) => bar.suspend(print),
        None => print(),
    })
}

/// The progress bar for one input file. It is hidden until it is enabled, and is erased when it is dropped.
pub struct ProgressDisplay {
    bar: ProgressBar,
    /// When the progress bar should appear. It is `None` if the bar is not enabled, or has appeared already.
    show_at: Option<Instant>,
}

impl ProgressDisplay {
    /// Creates a progress bar, hidden at first, for a file of `len` bytes. `len` is `None` for a pipe or a device.
    pub fn new(file_name: String, len: Option<u64>) -> Self {
        let bar = ProgressBar::with_draw_target(len, ProgressDrawTarget::hidden()).with_message(file_name);
        Self { bar, show_at: None }
    }

    /// Lets the progress bar appear after a short delay, if standard error is a terminal.
    pub fn enable(&mut self) {
        if io::stderr().is_terminal() {
            self.show_at = Some(Instant::now() + DELAY);
        }
    }

    /// Records that `len` more bytes of the file have been read.
    pub fn advance(&mut self, len: usize) {
        if self.show_at.is_some_and(|show_at| show_at <= Instant::now()) {
            self.show();
        }
        self.bar.inc(len as u64);
    }

    fn show(&mut self) {
        self.show_at = None;
        let template = if self.bar.length().is_some() { TEMPLATE_WITH_LENGTH } else { TEMPLATE_WITHOUT_LENGTH };
        self.bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
        self.bar.set_draw_target(ProgressDrawTarget::stderr());
        VISIBLE_BAR.set(Some(self.bar.clone()));
    }
}

impl Drop for ProgressDisplay {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        VISIBLE_BAR.set(None);
    }
}
