//! Buffers with no room to hide a stray write.

use richjson_core::__private::kernel::Buffer;

/// A buffer that holds `start` and has exactly `room` to spare, so that the sanitizer sees a write past that.
pub(super) fn tight_buffer(start: &[u8], room: usize) -> Buffer {
    let mut bytes = Vec::with_capacity(start.len() + room);
    bytes.extend(start);
    bytes.into()
}
