//! Runs the jobs of each case, and measures their time and memory, or their instructions.

mod instructions;
mod memory;
mod result;
mod timing;

pub use instructions::{count_instructions, run_once};
pub use result::CaseResult;
pub use timing::time;
