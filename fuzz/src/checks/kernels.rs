//! Each kernel against its portable twin, and both against the plainest code that does the job.

use richjson_core::__private::kernel::{Buffer, into_string, portable, valid_prefix, vector};

use super::spellings;

/// Checks every kernel on `input`. Its first byte sets the spare room of buffers, and where sorting starts.
pub fn kernels(input: &[u8]) {
    let Some((&cut, text)) = input.split_first() else { return };
    // An allocation of its own, so that the sanitizer sees a read past either end.
    let text = &Box::<[u8]>::from(text);
    let cut = usize::from(cut);

    scanning(text);
    appending(text, cut);
    permuting(text, cut);
    utf8(text);
    spellings::bases(text);
    spellings::cid_v0(text);
    spellings::reading_numbers(text);
    spellings::writing_numbers(text, cut);
}

fn plain_len(text: &[u8]) -> usize {
    text.iter().take_while(|byte| !matches!(byte, ..0x20 | b'"' | b'\\')).count()
}

/// A buffer that holds `start` and has exactly `room` to spare, so that the sanitizer sees a write past that.
pub(super) fn tight_buffer(start: &[u8], room: usize) -> Buffer {
    let mut bytes = Vec::with_capacity(start.len() + room);
    bytes.extend(start);
    bytes.into()
}

fn scanning(text: &[u8]) {
    let expected = plain_len(text);
    assert_eq!([vector::plain_len(text), portable::plain_len(text)], [expected; 2]);
    assert_eq!(portable::is_all_plain(text), expected == text.len());
}

fn appending(text: &[u8], room: usize) {
    let plain = &text[..plain_len(text)];
    for append in [vector::append_plain, portable::append_plain] {
        for room in [room, text.len()] {
            let mut out = tight_buffer(b">", room);
            assert_eq!(append(&mut out, text), plain.len());
            assert_eq!(*out, [b">", plain].concat());
        }
    }
}

/// Sorts the comma-separated pieces after `start`, as the writer sorts members.
fn permuting(text: &[u8], start: usize) {
    let Some(region) = text.get(start..) else { return };
    let mut end = start;
    let mut pieces = Vec::new();
    for piece in region.split_inclusive(|&byte| byte == b',') {
        pieces.push(end..end + piece.len());
        end += piece.len();
    }
    pieces.sort_by_key(|piece| &text[piece.clone()]);

    let mut expected = text[..start].to_vec();
    expected.extend(pieces.iter().flat_map(|piece| &text[piece.clone()]));
    let mut buffer = tight_buffer(text, 0);
    buffer.permute(start, pieces.into_iter());
    assert_eq!(*buffer, expected);
}

fn utf8(text: &[u8]) {
    let valid_len = str::from_utf8(text).map_or_else(|error| error.valid_up_to(), str::len);
    assert_eq!(valid_prefix(text).as_bytes(), &text[..valid_len]);
    assert_eq!(into_string(text.to_vec()), String::from_utf8(text.to_vec()).ok());
}
