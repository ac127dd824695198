//! Measures the time and the peak memory of each job.
//!
//! The speed of a shared machine drifts. The jobs of a case therefore take turns in short rounds, so that a drift
//! affects all libraries alike, and the median of each job's rounds counts.

use std::time::{Duration, Instant};

use super::memory;
use super::result::CaseResult;
use crate::Result;
use crate::case::{Case, Job};

/// One sample repeats a short job for about this many seconds, which is far above the clock's resolution.
const SAMPLE_SECONDS: f64 = 0.5e-3;
/// A median needs a few samples, so a slow case runs this many rounds even if that exceeds its time.
const MIN_ROUNDS: usize = 5;

/// Measures each case for about `time_per_case`.
pub fn time(cases: &[Case], time_per_case: Duration) -> Result<Vec<CaseResult<'_>>> {
    cases.iter().map(|case| time_case(case, time_per_case)).collect()
}

fn time_case(case: &Case, time_limit: Duration) -> Result<CaseResult<'_>> {
    let mut jobs: Vec<Job> = case.libraries.iter().map(|&library| case.job(library)).collect::<Result<_>>()?;
    let mut samples = vec![Vec::new(); jobs.len()];

    let start = Instant::now();
    let mut rounds = 0;
    while rounds < MIN_ROUNDS || start.elapsed() < time_limit {
        for (job, samples) in jobs.iter_mut().zip(&mut samples) {
            samples.push(sample(job));
        }
        rounds += 1;
    }

    let mut result = CaseResult::new(case);
    for ((&library, job), mut samples) in case.libraries.iter().zip(&mut jobs).zip(samples) {
        samples.sort_by(f64::total_cmp);
        result.cost.insert(library, samples[rounds / 2]);

        // Our crates keep small buffers for the next call. One run first makes sure that they are this job's own.
        (job.run)();
        let peak = memory::peak_of(&mut job.run);
        result.memory.insert(library, peak as f64 / job.text_len as f64);
    }
    Ok(result)
}

/// Returns the seconds that one run of `job` takes.
fn sample(job: &mut Job) -> f64 {
    // The first run warms the caches and the allocator after another library's turn. The second estimates the time.
    (job.run)();
    let estimate = seconds_per_run(job, 1);
    if estimate >= SAMPLE_SECONDS {
        return estimate;
    }
    // A coarse clock can report zero, so the estimate is at least 10 ns.
    let runs = SAMPLE_SECONDS / estimate.max(10e-9);
    seconds_per_run(job, runs.ceil() as u32)
}

fn seconds_per_run(job: &mut Job, runs: u32) -> f64 {
    let start = Instant::now();
    for _ in 0..runs {
        (job.run)();
    }
    start.elapsed().as_secs_f64() / f64::from(runs)
}
