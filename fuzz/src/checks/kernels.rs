//! Compares the core's SIMD code and its portable code with simple loops that look at one byte at a time.

use richjson_core::__private::kernel::{
    VectorTask, append_escaped, append_if_plain, into_string, plain_len, portable, valid_utf8_prefix, vector,
};

use super::encodings;
use super::tight_buffer::tight_buffer;

/// Checks every kernel on `input`. The first byte sets the spare capacity of the output buffers, and the rest is text.
pub fn kernels(input: &[u8]) {
    let Some((&spare_capacity, text)) = input.split_first() else { return };
    let spare_capacity = usize::from(spare_capacity);
    // Copy the text into an allocation of its own, so that the sanitizer detects a read past either end.
    let text = &Box::<[u8]>::from(text);

    check_scanning(text);
    check_blocks(text);
    check_appending(text, spare_capacity);
    check_utf8(text);
    encodings::bases(text);
    encodings::cid_v0(text);
    encodings::reading_numbers(text);
    encodings::writing_numbers(text, spare_capacity);
}

fn needs_escape(byte: &u8) -> bool {
    matches!(byte, ..0x20 | b'"' | b'\\')
}

fn check_scanning(text: &[u8]) {
    let expected = text.iter().position(needs_escape);
    assert_eq!(plain_len(text), expected.unwrap_or(text.len()));
    assert_eq!(portable::is_all_plain(text), expected.is_none());
}

/// A task that returns the bitmask of one block. It lets a check reach the AVX2 code, which only `vector::run` calls.
struct MaskTask<'a>(&'a [u8; 64]);

impl VectorTask for MaskTask<'_> {
    type Output = u64;

    fn run(self, special_mask: impl Fn(&[u8; 64]) -> u64) -> u64 {
        special_mask(self.0)
    }
}

fn check_blocks(text: &[u8]) {
    for &block in text.as_chunks::<16>().0 {
        let expected = block.iter().position(needs_escape);
        assert_eq!(vector::first_special(block), expected);
        assert_eq!(portable::first_special(block), expected);
    }
    for block in text.as_chunks::<64>().0 {
        let expected = block.iter().rfold(0, |mask, byte| mask << 1 | u64::from(needs_escape(byte)));
        assert_eq!(vector::special_mask(block), expected);
        assert_eq!(vector::run(MaskTask(block)), expected);
        assert_eq!(portable::special_mask(block), expected);
    }
}

fn check_appending(text: &[u8], spare_capacity: usize) {
    // `append_if_plain` requires space for 64 bytes of text and for the two bytes that this check puts around it.
    const REQUIRED_CAPACITY: usize = 66;

    let escaped: Vec<u8> = text.iter().flat_map(escape).collect();
    for spare_capacity in [spare_capacity, text.len() + 2, REQUIRED_CAPACITY] {
        let mut out = tight_buffer(b">", spare_capacity);
        let must_append = spare_capacity >= REQUIRED_CAPACITY && text.len() <= 64 && !text.iter().any(needs_escape);
        assert_eq!(append_if_plain(&mut out, b"(", text, b")"), must_append);
        assert_eq!(*out, if must_append { [b">(", text, b")"].concat() } else { b">".to_vec() });

        let mut out = tight_buffer(b">", spare_capacity);
        append_escaped(&mut out, text);
        assert_eq!(*out, [b">", &escaped[..]].concat());
    }
}

/// Returns the text that `serde_json` writes for `byte` inside a string.
fn escape(byte: &u8) -> Vec<u8> {
    if !needs_escape(byte) {
        return vec![*byte];
    }
    let quoted = serde_json::to_vec(&char::from(*byte)).expect("a character is JSON");
    quoted[1..quoted.len() - 1].to_vec()
}

fn check_utf8(text: &[u8]) {
    let valid_len = str::from_utf8(text).map_or_else(|error| error.valid_up_to(), str::len);
    assert_eq!(valid_utf8_prefix(text).as_bytes(), &text[..valid_len]);
    assert_eq!(into_string(text.to_vec()), String::from_utf8(text.to_vec()).ok());
}
