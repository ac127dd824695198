//! What hostile and very large input costs: memory, stack and, against hangs and quadratic work, time.
//!
//! Every test runs on a 2 MiB stack, under a ceiling on memory and a watchdog. The largest sizes are ignored in the
//! quick run: `cargo test --release --test limits -- --ignored`.

#[path = "../properties/codec.rs"]
mod codec;
mod guard;
mod meter;
mod sources;

mod collisions;
mod decoder;
mod deepest;
mod large;
mod memory;
mod nesting;
mod object_hash;
mod raw_values;
mod rejections;
mod set_memory;
mod streams;
mod writing_peaks;
