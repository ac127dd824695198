//! Runs the real `richjson` binary.

mod cbor;
mod check;
mod cid;
mod convert;
mod each;
mod envelopes;
mod files;
mod json;
mod limits;
mod lines;
mod lossy;
#[cfg(target_os = "linux")]
mod memory;
mod preserve;
#[cfg(target_os = "linux")]
mod rights;
mod run;
mod shared;
#[cfg(unix)]
mod terminal;
mod usage;
mod verify;
