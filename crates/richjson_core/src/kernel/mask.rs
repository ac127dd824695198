//! Helpers for code that examines JSON text 64 bytes at a time, with one bit of a `u64` for each byte. The
//! pretty-printer and the scanner for streams use them to find the brackets that are outside strings.

/// Returns a copy of `block` with 0 for each byte that satisfies `is_wanted`, and 0xff for all others. Since 0 is a
/// control character, the existing SIMD search for control characters can then find the wanted bytes. The compiler
/// vectorizes this loop.
#[inline(always)]
pub(crate) fn mark_bytes(block: &[u8; 64], is_wanted: impl Fn(u8) -> bool) -> [u8; 64] {
    let mut marked = *block;
    for byte in &mut marked {
        *byte = if is_wanted(*byte) { 0 } else { 0xff };
    }
    marked
}

/// Returns a mask in which bit `n` is set if `mask` has an odd number of set bits at the positions 0 to `n`.
///
/// For a mask of quotes, the result marks each string from its opening quote up to, but not including, its closing
/// quote. With bit 0 on the left:
///
/// ```text
/// text    ["ab",1]
/// quotes  01001000
/// result  01110000
/// ```
#[inline(always)]
pub(crate) fn running_parity(mut mask: u64) -> u64 {
    // After the step that shifts by `n`, each bit is the XOR of itself and the `2 * n - 1` original bits below it.
    for shift in [1, 2, 4, 8, 16, 32] {
        mask ^= mask << shift;
    }
    mask
}
