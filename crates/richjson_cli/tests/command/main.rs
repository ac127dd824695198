//! Tests of the `richjson` command. Each test starts the real binary, with the helpers in `run.rs`.

mod cbor;
mod check;
mod cid;
mod convert;
mod each;
mod envelopes;
mod files;
mod hash;
mod json;
mod keep_going;
mod limits;
mod lines;
mod lossy;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(target_os = "linux")]
mod permissions;
mod preserve;
mod run;
mod shared_data;
#[cfg(unix)]
mod terminal;
mod usage;
mod verify;
