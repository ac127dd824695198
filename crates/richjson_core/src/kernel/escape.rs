//! Appends the contents of a JSON string to the output, with the escapes that RFC 8785 prescribes.
//!
//! The serializers call this for every string and key. Only quotes, backslashes and control characters are escaped.
//! [`append_if_plain`] is the fast path for a short string that needs no escapes, and [`append_escaped`] handles every
//! string. Both read the text only once, by checking each block of it while they copy that block.

use core::array;

use super::{Buffer, VectorTask, is_plain, vector};

/// The JSON escape for each byte value, such as `\n` or `\u001f`. The table ends at the backslash (0x5c), because no
/// higher byte needs escaping.
///
/// Each entry is the escape's text, padded to seven bytes, and then the text's length in one byte. The fixed size of
/// eight bytes lets one instruction copy any entry.
static ESCAPES: [[u8; 8]; b'\\' as usize + 1] = {
    let hex_digits = b"0123456789abcdef";
    let mut escapes = [[0; 8]; b'\\' as usize + 1];
    let mut byte = 0;
    while byte < escapes.len() {
        let letter = match byte as u8 {
            0x08 => b'b',
            0x0c => b'f',
            b'\n' => b'n',
            b'\r' => b'r',
            b'\t' => b't',
            itself @ (b'"' | b'\\') => itself,
            _ => b'u',
        };
        let len = if letter == b'u' { 6 } else { 2 };
        escapes[byte] = [b'\\', letter, b'0', b'0', hex_digits[byte / 16], hex_digits[byte % 16], 0, len];
        byte += 1;
    }
    escapes
};
const LEN_INDEX: usize = 7;

/// Returns the escape that the serializers write for `byte`, or `None` if they write the byte as it is.
pub fn escape_of(byte: u8) -> Option<&'static [u8]> {
    if is_plain(byte) {
        return None;
    }
    let escape = &ESCAPES[usize::from(byte)];
    Some(&escape[..escape[LEN_INDEX].into()])
}

/// Appends `before`, `text` and `after` to `out` and returns `true`, if `text` needs no escapes and has at most 64
/// bytes. Otherwise appends nothing and returns `false`. It also returns `false` unless `out` already has room for
/// `before`, `after` and 64 more bytes.
///
/// This fast path makes no function calls, not even to grow `out`, so that its caller need not save any registers.
#[inline(always)]
pub fn append_if_plain(out: &mut Buffer, before: &[u8], text: &[u8], after: &[u8]) -> bool {
    let old_len = out.len();
    if out.capacity() - old_len < before.len().saturating_add(after.len()).saturating_add(64) {
        return false;
    }

    // SAFETY: `out` has spare capacity for `before`, `after` and 64 more bytes, as checked above. The `match` copies
    // all of `text` if it has at most 64 bytes, using chunks that are no longer than `text`, and rejects longer text.
    // So `before`, `text` and `after` are all written before `set_len` makes them part of `out`.
    unsafe {
        let start = out.spare_ptr();
        let target = start.add(before.len());
        // Copy `text` to `target` in chunks of a fixed size, and check whether any byte of them needs escaping. The
        // `match` has only a few wide ranges of lengths, so that the processor mispredicts it less often.
        let is_all_plain = match text.len() {
            4..=16 => is_plain_16(copy_in_chunks::<4, 4>(text, target).as_flattened()),
            17..=32 => {
                let [first, last] = copy_in_chunks::<16, 2>(text, target);
                is_plain_16(&first) & is_plain_16(&last)
            }
            33..=64 => {
                let chunks = copy_in_chunks::<16, 4>(text, target);
                vector::special_mask(&chunks.as_flattened().as_chunks().0[0]) == 0
            }
            1..=3 => copy_in_chunks::<1, 3>(text, target).iter().all(|&[byte]| is_plain(byte)),
            len => len == 0,
        };

        if is_all_plain {
            start.copy_from_nonoverlapping(before.as_ptr(), before.len());
            target.add(text.len()).copy_from_nonoverlapping(after.as_ptr(), after.len());
            out.set_len(old_len + before.len() + text.len() + after.len());
        }
        is_all_plain
    }
}

/// Returns whether none of the 16 bytes in `block` needs escaping.
#[inline]
fn is_plain_16(block: &[u8]) -> bool {
    block.first_chunk().is_some_and(|&block| vector::first_special(block).is_none())
}

/// Copies up to `N * COUNT` bytes of `text` to `target` as `COUNT` chunks of `N` bytes, and returns the chunks.
///
/// A chunk that would run past the end of `text` is moved back to end there, so no branch depends on the length. For
/// example, `abcdef` in four chunks of four bytes is copied as `abcd`, `cdef`, `cdef` and `cdef`.
///
/// # Safety
///
/// `text` must have at least `N` bytes, and `target` must be valid for writing `text.len()` bytes.
#[inline(always)]
unsafe fn copy_in_chunks<const N: usize, const COUNT: usize>(text: &[u8], target: *mut u8) -> [[u8; N]; COUNT] {
    array::from_fn(|index| {
        let offset = (index * N).min(text.len() - N);
        // SAFETY: `offset + N` is at most `text.len()`, and the caller guarantees that `target` is valid for writing
        // that many bytes. A byte array needs no alignment.
        unsafe {
            let chunk = text.as_ptr().add(offset).cast::<[u8; N]>().read();
            target.add(offset).cast::<[u8; N]>().write(chunk);
            chunk
        }
    })
}

/// Appends `text` to `out`, with each quote, backslash and control character replaced by its JSON escape.
#[inline(never)]
pub fn append_escaped(out: &mut Buffer, text: &[u8]) {
    vector::run(EscapeTask { out, text });
}

/// The loop that implements [`append_escaped`]. It appends `text` to `out` with JSON escapes, 64 bytes at a time.
pub(super) struct EscapeTask<'a> {
    pub(super) out: &'a mut Buffer,
    pub(super) text: &'a [u8],
}

impl VectorTask for EscapeTask<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) {
        let Self { out, text } = self;
        out.reserve(text.len() + 64);

        let mut rest = text;
        while let Some((block, after_block)) = rest.split_first_chunk() {
            match special_mask(block) {
                0 => out.extend(block),
                // This 64-byte block has bytes to escape. `escape_block` needs a 128-byte array that starts with the
                // block, so if `rest` is shorter than that, pass a copy of the block that is padded with spaces.
                mask => match rest.first_chunk() {
                    Some(window) => escape_block(out, window, mask, 64),
                    None => escape_block(out, &pad_with_spaces(block), mask, 64),
                },
            }
            rest = after_block;
        }

        match text.last_chunk() {
            // Fewer than 64 bytes are left to append. If the last 64 bytes of `text` need no escapes, append all 64,
            // because a copy of a fixed size is faster. The first `64 - rest.len()` of them are already at the end of
            // `out`, so remove those first.
            Some(last_block) if special_mask(last_block) == 0 => {
                out.truncate(out.len() - (64 - rest.len()));
                out.extend(last_block);
            }
            _ => {
                let window = pad_with_spaces(rest);
                escape_block(out, &window, special_mask(&window.as_chunks().0[0]), rest.len());
            }
        }
    }
}

/// Copies `text`, which must have at most 128 bytes, into an array, and fills the rest of the array with spaces.
#[inline]
pub(crate) fn pad_with_spaces(text: &[u8]) -> [u8; 128] {
    let mut window = [b' '; 128];
    window[..text.len()].copy_from_slice(text);
    window
}

/// Appends the first `len` bytes of `window`, at most 64, to `out`. Byte `n` is escaped if bit `n` of `mask` is set.
///
/// The text between two escapes is appended by copying 64 bytes and keeping only the wanted ones, so no branch depends
/// on its length. Such a copy can start as late as index 64, which is why `window` must have 128 bytes.
#[inline(always)]
fn escape_block(out: &mut Buffer, window: &[u8; 128], mut mask: u64, len: usize) {
    // Returns the 64 bytes of `window` from index `start`, which is at most 64. The `% 128` has no effect on that
    // index, but it lets the compiler omit a bounds check.
    let block_at = |start: usize| window[start % 128..].as_chunks::<64>().0[0];

    let mut run_start = 0;
    while mask != 0 {
        let index = mask.trailing_zeros() as usize;
        let escape = &ESCAPES[usize::from(window[index])];
        out.extend_from_block(block_at(run_start), index - run_start);
        out.extend_from_block(*escape, escape[LEN_INDEX].into());
        run_start = index + 1;
        // Clear the lowest set bit.
        mask &= mask - 1;
    }
    out.extend_from_block(block_at(run_start), len - run_start);
}
