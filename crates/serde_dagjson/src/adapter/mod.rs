//! What `JsonForm` and `Embedded` share. Each stands between a format and every value below it, and passes on all but
//! links, bytes and the maps that spell them.

pub(crate) mod read;
pub(crate) mod spelling;
pub(crate) mod write;

pub(crate) use crate::reserved::{BYTES, SLASH};
