//! Each kernel against its portable twin, and both against the plainest code that does the job.

use richjson_core::__private::kernel::{
    Job, Lengths, append_escaped, append_if_plain, into_string, plain_len, portable, valid_prefix, vector,
};

use super::spellings;
use super::tight_buffer::tight_buffer;

/// Checks every kernel on `input`. Its first byte sets the spare room of buffers.
pub fn kernels(input: &[u8]) {
    let Some((&cut, text)) = input.split_first() else { return };
    // An allocation of its own, so that the sanitizer sees a read past either end.
    let text = &Box::<[u8]>::from(text);
    let cut = usize::from(cut);

    scanning(text);
    blocks(text);
    appending(text, cut);
    utf8(text);
    spellings::bases(text);
    spellings::cid_v0(text);
    spellings::reading_numbers(text);
    spellings::writing_numbers(text, cut);
}

fn is_special(byte: &u8) -> bool {
    matches!(byte, ..0x20 | b'"' | b'\\')
}

fn scanning(text: &[u8]) {
    let expected = text.iter().position(is_special);
    assert_eq!(plain_len(text), expected.unwrap_or(text.len()));
    assert_eq!(portable::is_all_plain(text), expected.is_none());
}

/// Asks for the special bytes of a block, at the width that `run` chooses.
struct Specials<'a>(&'a [u8; 64]);

impl Job for Specials<'_> {
    type Output = u64;

    fn run(self, specials: impl Fn(&[u8; 64]) -> u64) -> u64 {
        specials(self.0)
    }
}

fn blocks(text: &[u8]) {
    for &block in text.as_chunks::<16>().0 {
        let expected = block.iter().position(is_special);
        assert_eq!([vector::first_special(block), portable::first_special(block)], [expected; 2]);
    }
    for block in text.as_chunks::<64>().0 {
        let expected = block.iter().rfold(0, |later, byte| later << 1 | u64::from(is_special(byte)));
        assert_eq!([vector::specials(block), vector::run(Specials(block)), portable::specials(block)], [expected; 3]);
    }
}

fn appending(text: &[u8], room: usize) {
    let escaped: Vec<u8> = text.iter().flat_map(escape).collect();
    // With 66 bytes of room, the longest text that is appended at once just fits.
    for room in [room, text.len() + 2, 66] {
        for lengths in [Lengths::Recurring, Lengths::Scattered] {
            let mut out = tight_buffer(b">", room);
            let must_append = room >= 66 && text.len() <= 64 && !text.iter().any(is_special);
            assert_eq!(append_if_plain(&mut out, b"(", text, b")", lengths), must_append);
            assert_eq!(*out, if must_append { [b">(", text, b")"].concat() } else { b">".to_vec() });
        }

        let mut out = tight_buffer(b">", room);
        append_escaped(&mut out, text);
        assert_eq!(*out, [b">", &escaped[..]].concat());
    }
}

/// How `serde_json` writes `byte` within a string.
fn escape(byte: &u8) -> Vec<u8> {
    if !is_special(byte) {
        return vec![*byte];
    }
    let quoted = serde_json::to_vec(&char::from(*byte)).expect("a character is JSON");
    quoted[1..quoted.len() - 1].to_vec()
}

fn utf8(text: &[u8]) {
    let valid_len = str::from_utf8(text).map_or_else(|error| error.valid_up_to(), str::len);
    assert_eq!(valid_prefix(text).as_bytes(), &text[..valid_len]);
    assert_eq!(into_string(text.to_vec()), String::from_utf8(text.to_vec()).ok());
}
