//! A bar that shows how much of a file has been read, if standard error is a terminal.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const WITH_LENGTH: &str = "{percent:>3}% {bar:16} {eta} left, {wide_msg}";
const WITHOUT_LENGTH: &str = "{bytes}, {bytes_per_sec}, {wide_msg}";

thread_local! {
    /// The progress bar that is on the screen, if there is one.
    static VISIBLE_BAR: RefCell<Option<ProgressBar>> = const { RefCell::new(None) };
}

/// Takes any bar off the screen while `print` runs.
pub(super) fn make_way(print: impl FnOnce()) {
    VISIBLE_BAR.with_borrow(|bar| match bar {
        Some(bar) => bar.suspend(print),
        None => print(),
    });
}

/// The progress through one file. Dropping it clears the bar.
pub struct Progress {
    bar: ProgressBar,
    /// When the bar is to appear, if it is allowed and has not yet.
    due: Option<Instant>,
}

impl Progress {
    /// For the file `name`, whose length is not known if it is a pipe or a device.
    pub fn new(name: String, len: Option<u64>) -> Self {
        let bar = ProgressBar::hidden().with_message(name);
        len.into_iter().for_each(|len| bar.set_length(len));
        Self { bar, due: None }
    }

    /// Lets the bar appear.
    pub fn allow(&mut self) {
        self.due = io::stderr().is_terminal().then(|| Instant::now() + DELAY);
    }

    pub fn advance(&mut self, len: usize) {
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            let template = if self.bar.length().is_some() { WITH_LENGTH } else { WITHOUT_LENGTH };
            self.bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            VISIBLE_BAR.set(Some(self.bar.clone()));
        }
        self.bar.inc(len as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        VISIBLE_BAR.set(None);
    }
}
