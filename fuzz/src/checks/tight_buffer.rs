//! Creates output buffers with an exact capacity, so that AddressSanitizer detects a write that goes too far.

use richjson_core::__private::kernel::Buffer;

/// Returns a buffer that contains `start` and has exactly `room` bytes of spare capacity.
pub(super) fn tight_buffer(start: &[u8], room: usize) -> Buffer {
    let mut bytes = Vec::with_capacity(start.len() + room);
    bytes.extend(start);
    bytes.into()
}
