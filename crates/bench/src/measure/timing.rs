//! Measures the time and the peak memory of each job.
//!
//! The speed of a shared machine drifts. All jobs on one shape therefore take turns in short rounds, so that a drift
//! affects all libraries and calls alike, and the median of each job's rounds counts.

use std::time::{Duration, Instant};

use super::memory;
use super::result::CaseResult;
use crate::Result;
use crate::case::{Case, Job};
use crate::library::Library;

/// One sample repeats a short job for about this many seconds, which is far above the clock's resolution.
const SAMPLE_SECONDS: f64 = 0.5e-3;
/// A median needs a few samples, so a slow case runs this many rounds even if that exceeds its time.
const MIN_ROUNDS: usize = 5;

/// Measures each case for about `time_per_case`.
pub fn time(cases: &[Case], time_per_case: Duration) -> Result<Vec<CaseResult<'_>>> {
    let mut results = Vec::new();
    for same_shape in cases.chunk_by(|a, b| a.shape == b.shape) {
        results.extend(time_together(same_shape, time_per_case * same_shape.len() as u32)?);
    }
    Ok(results)
}

/// One job, and the seconds per run that each round measured for it.
struct TimedJob {
    case_index: usize,
    library: Library,
    job: Job,
    samples: Vec<f64>,
}

/// Lets all jobs of `cases` take turns until `time_limit` has passed.
fn time_together(cases: &[Case], time_limit: Duration) -> Result<Vec<CaseResult<'_>>> {
    let mut jobs = Vec::new();
    for (case_index, case) in cases.iter().enumerate() {
        for &library in &case.libraries {
            jobs.push(TimedJob { case_index, library, job: case.job(library)?, samples: Vec::new() });
        }
    }

    let start = Instant::now();
    let mut rounds = 0;
    while rounds < MIN_ROUNDS || start.elapsed() < time_limit {
        for timed in &mut jobs {
            timed.samples.push(sample(&mut timed.job));
        }
        rounds += 1;
    }

    let mut results: Vec<_> = cases.iter().map(CaseResult::new).collect();
    for TimedJob { case_index, library, mut job, mut samples } in jobs {
        samples.sort_by(f64::total_cmp);
        results[case_index].cost.insert(library, samples[rounds / 2]);

        // Our crates keep small buffers for the next call. One run first makes sure that they are this job's own.
        (job.run)();
        let peak = memory::peak_of(&mut job.run);
        results[case_index].memory.insert(library, peak as f64 / job.text_len as f64);
    }
    Ok(results)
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
