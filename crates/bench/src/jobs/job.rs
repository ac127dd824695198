//! One library's work in one cell, and how it is timed.

use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::memory;
use crate::Result;

/// A sample repeats a short job until about this many seconds have passed.
const SAMPLE_SECONDS: f64 = 0.5e-3;
/// A job that takes longer than this is not run once more before each sample.
const LONG_SECONDS: f64 = 10e-3;
const FEWEST_ROUNDS: u32 = 3;

pub struct Job {
    /// The length of the library's own text.
    text_len: usize,
    /// Makes what so many runs use up, outside their time.
    supply: Box<dyn FnMut(u32)>,
    run: Box<dyn FnMut()>,
}

#[derive(Clone, Copy)]
pub struct Figures {
    /// The median.
    pub seconds: f64,
    /// Peak heap memory over the length of the text.
    pub peak_per_byte: f64,
}

impl Job {
    pub fn new<T>(text_len: usize, mut work: impl FnMut() -> Result<T> + 'static) -> Self {
        let run = Box::new(move || drop(black_box(work().expect("the job passed its check"))));
        Self { text_len, supply: Box::new(drop), run }
    }

    /// A job that uses up a copy of `input` each time.
    pub fn consuming<I: Clone + 'static, T>(
        text_len: usize,
        input: I,
        work: impl Fn(I) -> Result<T> + 'static,
    ) -> Self {
        let stock = Rc::new(RefCell::new(Vec::new()));
        let supplied = Rc::clone(&stock);
        let supply = Box::new(move |runs| supplied.borrow_mut().extend((0..runs).map(|_| input.clone())));
        Self { supply, ..Self::new(text_len, move || work(stock.borrow_mut().pop().expect("each run is supplied"))) }
    }

    /// The seconds that one of so many `runs` takes.
    pub fn time(&mut self, runs: u32) -> f64 {
        (self.supply)(runs);
        let start = Instant::now();
        self.repeat(runs);
        start.elapsed().as_secs_f64() / f64::from(runs)
    }

    /// A frame of its own, so that a profiler can count this and nothing else.
    #[inline(never)]
    fn repeat(&mut self, runs: u32) {
        (0..runs).for_each(|_| (self.run)());
    }

    fn peak_per_byte(&mut self) -> f64 {
        (self.supply)(1);
        memory::peak_of(&mut self.run) as f64 / self.text_len as f64
    }
}

/// Times the jobs in turn, so that a change in the machine's speed hits them all alike.
pub fn measure(jobs: &mut [Job], budget: Duration, most_rounds: u32) -> Vec<Figures> {
    let start = Instant::now();
    let mut estimates: Vec<_> = jobs.iter_mut().map(|job| job.time(1)).collect();
    let mut samples = vec![Vec::new(); jobs.len()];
    let mut peaks = vec![0.0; jobs.len()];
    for round in (0..most_rounds).take_while(|&round| round < FEWEST_ROUNDS || start.elapsed() < budget) {
        for (index, job) in jobs.iter_mut().enumerate() {
            // This refills the caches and the allocator after another library's turn.
            if estimates[index] < LONG_SECONDS {
                job.time(1);
            }
            estimates[index] = job.time((SAMPLE_SECONDS / estimates[index].max(1e-8)).ceil() as u32);
            samples[index].push(estimates[index]);
            // Straight after a run, the job finds its own spare buffers on this thread and not those of another.
            if round == 0 {
                peaks[index] = job.peak_per_byte();
            }
        }
    }
    let figures = |(mut samples, peak_per_byte): (Vec<f64>, f64)| {
        samples.sort_by(f64::total_cmp);
        Figures { seconds: samples[samples.len() / 2], peak_per_byte }
    };
    samples.into_iter().zip(peaks).map(figures).collect()
}
