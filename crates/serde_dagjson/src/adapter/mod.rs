//! The code that `JsonForm` and `Embedded` share.
//!
//! Each of the two wrappers sits between a format and a value. It converts between links or bytes and the maps that
//! encode them, `{"/":"…"}` and `{"/":{"bytes":"…"}}`, and forwards everything else. Those maps can appear at any
//! depth, so a wrapper must also wrap every serializer, deserializer and visitor that serde passes further down.
//! `de.rs` and `ser.rs` do that forwarding, and `encoded.rs` has the maps themselves.

pub(crate) mod de;
pub(crate) mod encoded;
pub(crate) mod ser;
