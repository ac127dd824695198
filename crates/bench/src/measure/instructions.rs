//! Counts the instructions of each job with callgrind, which gives the same result however busy the machine is.
//!
//! The program starts itself again under callgrind, with the same flags and `--once`. Callgrind counts only inside
//! `counted_run`, and writes a numbered profile each time that function returns. Both processes list the jobs in the
//! same order, so the first profile belongs to the first job, and so on.

use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use super::result::CaseResult;
use crate::Result;
use crate::case::{Case, Job};

/// The symbol of [`counted_run`], as callgrind shows it.
const COUNTED_FUNCTION: &str = "richjson_bench::measure::instructions::counted_run";

/// For large blocks, glibc uses `rep movsb` and `rep stosb`, which callgrind counts as one instruction for each byte.
/// These thresholds make glibc use its vector loops instead.
const GLIBC_TUNABLES: &str =
    "glibc.cpu.x86_rep_movsb_threshold=1000000000:glibc.cpu.x86_rep_stosb_threshold=1000000000";

/// Checks each job, and runs it once inside the function that callgrind counts.
pub fn run_once(cases: &[Case]) -> Result<()> {
    for case in cases {
        for &library in &case.libraries {
            let mut job = case.job(library)?;
            // An uncounted run fills the buffers and caches that our crates keep between calls.
            (job.run)();
            counted_run(&mut job);
        }
    }
    Ok(())
}

#[inline(never)]
fn counted_run(job: &mut Job) {
    (job.run)();
    // This prevents a tail call, after which callgrind would not see the function return.
    black_box(());
}

/// Returns the instruction count of each job. The profiles stay in a folder next to the executable.
pub fn count_instructions(cases: &[Case]) -> Result<Vec<CaseResult<'_>>> {
    let executable = env::current_exe()?;
    let folder = executable.with_file_name("callgrind");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir(&folder)?;
    run_under_callgrind(&executable, &folder)?;

    let mut results = Vec::new();
    let mut profile_number = 0;
    for case in cases {
        let mut result = CaseResult::new(case);
        for &library in &case.libraries {
            profile_number += 1;
            let profile = folder.join(format!("profile.{profile_number}"));
            let text = fs::read_to_string(&profile).map_err(|error| format!("{}: {error}", profile.display()))?;
            result.cost.insert(library, total_of(&text)?);

            // A function that was still running when the profile was written has `calls=0`. `callgrind_annotate` would
            // charge it for everything that it called, so count it as one call.
            let named_profile = folder.join(format!("{}, {}", case.name(), library.name()));
            fs::write(named_profile, text.replace("\ncalls=0 ", "\ncalls=1 "))?;
            fs::remove_file(profile)?;
        }
        results.push(result);
    }
    eprintln!("The profiles for `callgrind_annotate` are in {}.", folder.display());
    Ok(results)
}

fn run_under_callgrind(executable: &Path, folder: &Path) -> Result<()> {
    let status = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind"])
        .arg(format!("--callgrind-out-file={}", folder.join("profile").display()))
        .arg(format!("--toggle-collect={COUNTED_FUNCTION}"))
        .arg(format!("--dump-after={COUNTED_FUNCTION}"))
        .arg(executable)
        .args(env::args_os().skip(1))
        .arg("--once")
        .env("GLIBC_TUNABLES", GLIBC_TUNABLES)
        .stdout(Stdio::null())
        .status()
        .map_err(|error| format!("`--instructions` needs valgrind, which could not be started: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("the run under valgrind failed with {status}").into()) }
}

/// Returns the number on the `totals:` line of a callgrind profile.
fn total_of(profile: &str) -> Result<f64> {
    let total = profile.lines().find_map(|line| line.strip_prefix("totals: "));
    Ok(total.ok_or("a callgrind profile has no total")?.parse()?)
}
