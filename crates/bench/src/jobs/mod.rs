//! From a value, a call and a library to a job that has been checked and can be timed.

mod codec;
mod damage;
mod job;
mod memory;
mod sample;

pub use codec::{AllPeers, Codec, IpldPeer, JsonPeers, Peers, Setup};
pub use job::{Figures, Job, measure};
pub use sample::{Data, Sample, Sorted, Subject, Text};
