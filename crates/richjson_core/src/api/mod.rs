//! The methods of serde's traits on each format's `Serializer` and `Deserializer`, which only pass their call on.

mod deserializer;
mod raw;
mod serializer;
mod top_level;

pub use top_level::TopLevelCompound;
