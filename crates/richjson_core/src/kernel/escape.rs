//! Copies a string's text while it looks for the bytes to escape, which are those of RFC 8785.

use core::{array, hint::select_unpredictable};

use super::{Buffer, VectorTask, is_plain, vector};

/// For each byte up to the backslash, its escape, with that escape's length in the last place.
static ESCAPES: [[u8; 8]; b'\\' as usize + 1] = {
    let mut escapes = [*b"\\u0000 \x06"; b'\\' as usize + 1];
    let mut byte = 0;
    while byte < escapes.len() {
        let letter = match byte as u8 {
            0x08 => b'b',
            0x0c => b'f',
            b'\n' => b'n',
            b'\r' => b'r',
            b'\t' => b't',
            same @ (b'"' | b'\\') => same,
            _ => b'u',
        };
        let digits = b"0123456789abcdef";
        escapes[byte] =
            [b'\\', letter, b'0', b'0', digits[byte / 16], digits[byte % 16], 0, if letter == b'u' { 6 } else { 2 }];
        byte += 1;
    }
    escapes
};

/// The escape that `byte` is written as, if it needs one.
pub fn escape_of(byte: u8) -> Option<&'static [u8]> {
    ESCAPES.get(usize::from(byte)).filter(|_| !is_plain(byte)).map(|escape| &escape[..escape[7].into()])
}

/// What to expect of one text's length after another. The wrong choice costs a tenth on "words" or on "`flatten`".
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lengths {
    /// As with keys.
    Recurring,
    /// As with values.
    Scattered,
}

/// Appends `before`, `text` and `after` if `text` is short and plain and there is room, and says whether it did.
///
/// It calls nothing, so the function that it is in needs no frame.
#[inline(always)]
pub fn append_if_plain(out: &mut Buffer, before: &[u8], text: &[u8], after: &[u8], lengths: Lengths) -> bool {
    let len = out.len();
    if out.capacity() - len < before.len().saturating_add(after.len()).saturating_add(64) {
        return false;
    }
    // SAFETY: there is room for the three parts, which are written whole before they are kept. Each arm has the
    // lengths that its function asks for.
    unsafe {
        let start = out.spare();
        let target = start.add(before.len());
        // Few arms, since a length that varies is a branch that is mispredicted.
        let is_all_plain = match text.len() {
            4..=32 if lengths == Lengths::Scattered => {
                are_plain(&copy_last_16(text, target)) & are_plain(copy_parts::<4, 4>(text, target).as_flattened())
            }
            4..=16 => are_plain(copy_parts::<4, 4>(text, target).as_flattened()),
            17..=32 => copy_parts::<16, 2>(text, target).iter().fold(true, |plain, part| plain & are_plain(part)),
            33..=64 => vector::specials(as_block(&copy_parts::<16, 4>(text, target))) == 0,
            1..=3 => copy_parts::<1, 3>(text, target).iter().all(|&[byte]| is_plain(byte)),
            len => len == 0,
        };
        if is_all_plain {
            start.copy_from_nonoverlapping(before.as_ptr(), before.len());
            target.add(text.len()).copy_from_nonoverlapping(after.as_ptr(), after.len());
            out.keep(len + before.len() + text.len() + after.len());
        }
        is_all_plain
    }
}

/// Appends `before`, `text` and `after` if `text` is short and needs no escapes, and returns whether it did.
#[inline(always)]
pub fn try_append_plain(out: &mut Buffer, before: &[u8], text: &[u8], after: &[u8]) -> bool {
    append_if_plain(out, before, text, after, Lengths::Recurring)
}

#[inline]
fn are_plain(block: &[u8]) -> bool {
    block.first_chunk().is_some_and(|&block| vector::first_special(block).is_none())
}

#[inline]
fn as_block(parts: &[[u8; 16]; 4]) -> &[u8; 64] {
    &parts.as_flattened().as_chunks().0[0]
}

/// Copies the last 16 bytes of `text` to their place, or spaces to the start if it has fewer, and returns them.
///
/// # Safety
///
/// `target` has room for `text`, and for 16 bytes.
#[inline(always)]
unsafe fn copy_last_16(text: &[u8], target: *mut u8) -> [u8; 16] {
    static SPACES: [u8; 16] = [b' '; 16];
    let at = text.len().saturating_sub(16);
    let source = select_unpredictable(text.len() >= 16, text.as_ptr().wrapping_add(at), SPACES.as_ptr());
    // SAFETY: either source has 16 bytes, and so has the room from `at` on.
    unsafe {
        let last = source.cast::<[u8; 16]>().read();
        target.add(at).cast::<[u8; 16]>().write(last);
        last
    }
}

/// Copies the start of `text` as `COUNT` parts of `N` bytes, which overlap if it is shorter, and returns them.
///
/// # Safety
///
/// `text` has `N` bytes at least, and `target` has room for all of it.
#[inline(always)]
unsafe fn copy_parts<const N: usize, const COUNT: usize>(text: &[u8], target: *mut u8) -> [[u8; N]; COUNT] {
    array::from_fn(|index| {
        let at = (index * N).min(text.len() - N);
        // SAFETY: `N` bytes from `at` on lie within both `text` and the room at `target`.
        unsafe {
            let part = text.as_ptr().add(at).cast::<[u8; N]>().read();
            target.add(at).cast::<[u8; N]>().write(part);
            part
        }
    })
}

/// Appends `text` with its escapes.
#[inline(never)]
pub fn append_escaped(out: &mut Buffer, text: &[u8]) {
    vector::run(Escape { out, text });
}

pub(super) struct Escape<'a> {
    pub(super) out: &'a mut Buffer,
    pub(super) text: &'a [u8],
}

impl VectorTask for Escape<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) {
        let Self { out, text } = self;
        out.reserve(text.len() + 64);
        let mut rest = text;
        while let Some((block, after)) = rest.split_first_chunk() {
            match specials(block) {
                0 => out.extend(block),
                found => match rest.first_chunk() {
                    Some(window) => escape_block(out, window, found, 64),
                    None => escape_block(out, &padded(block), found, 64),
                },
            }
            rest = after;
        }
        match text.last_chunk() {
            // What this block shares with the one before was appended as it is.
            Some(last) if specials(last) == 0 => {
                out.truncate(out.len() - (64 - rest.len()));
                out.extend(last);
            }
            _ => {
                let window = padded(rest);
                escape_block(out, &window, specials(&window.as_chunks().0[0]), rest.len());
            }
        }
    }
}

/// Up to 128 bytes, and spaces after them.
#[inline]
pub(crate) fn padded(text: &[u8]) -> [u8; 128] {
    let mut window = [b' '; 128];
    window[..text.len()].copy_from_slice(text);
    window
}

/// Appends the first `len` bytes of `window`, 64 at most, escaping those that are `found`.
///
/// Each plain run is copied as a whole block, so only the number of escapes is left to mispredict.
#[inline(always)]
fn escape_block(out: &mut Buffer, window: &[u8; 128], mut found: u64, len: usize) {
    let block_at = |start: usize| window[start % 128..].as_chunks::<64>().0[0];
    let mut start = 0;
    while found != 0 {
        let special = found.trailing_zeros() as usize;
        let escape = &ESCAPES[usize::from(window[special])];
        out.extend_from_block(block_at(start), special - start);
        out.extend_from_block(*escape, escape[7].into());
        (start, found) = (special + 1, found & (found - 1));
    }
    out.extend_from_block(block_at(start), len - start);
}
