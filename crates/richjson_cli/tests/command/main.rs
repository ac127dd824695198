//! Runs the real `richjson` binary.

mod cbor;
mod check;
mod cid;
mod convert;
mod files;
mod json;
mod limits;
mod lines;
mod lossy;
mod run;
mod shared;
#[cfg(unix)]
mod terminal;
mod usage;
