//! Each kernel against its portable twin, and both against the plainest code that does the job.

use data_encoding::{BASE64, BASE64_NOPAD, BASE64URL_NOPAD};
use richjson_core::__private::kernel::{Buffer, into_string, portable, valid_prefix, vector};
use richjson_core::__private::text::{Base, Number, scan_float, scan_number};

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
    base64(text);
    numbers(text);
}

fn plain_len(text: &[u8]) -> usize {
    text.iter().take_while(|byte| !matches!(byte, ..0x20 | b'"' | b'\\')).count()
}

/// A buffer that holds `start` and has exactly `room` to spare, so that the sanitizer sees a write past that.
fn tight_buffer(start: &[u8], room: usize) -> Buffer {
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

/// The vector engines against the scalar code of `data-encoding`.
fn base64(text: &[u8]) {
    for (base, twin) in [(Base::Base64, BASE64_NOPAD), (Base::Base64Padded, BASE64), (Base::Base64Url, BASE64URL_NOPAD)]
    {
        let decode = |digits: &str| {
            let mut bytes = Vec::new();
            base.decode(digits, &mut bytes).ok().map(|()| bytes)
        };
        let digits = twin.encode(text);
        let mut out = Buffer::default();
        base.encode(text, &mut out);
        assert_eq!(*out, *digits.as_bytes(), "{base}");
        assert_eq!(decode(&digits).as_deref(), Some(text), "{base}");

        // `data-encoding` also reads padded texts that follow one another, so ask for its own spelling.
        let digits = valid_prefix(text);
        let expected = twin.decode(digits.as_bytes()).ok().filter(|bytes| twin.encode(bytes) == digits);
        assert_eq!(decode(digits), expected, "{base}");
    }
}

/// The scanner, which takes eight digits at a time, against the standard library.
fn numbers(text: &[u8]) {
    if let Ok((float, len)) = scan_float(text) {
        assert_eq!(valid_prefix(&text[..len]).parse().map(f64::to_bits), Ok(float.to_bits()));
    }
    let Ok((number, len)) = scan_number(text) else { return };
    assert!(!text.get(len).is_some_and(u8::is_ascii_digit), "a digit was left over");
    let digits = valid_prefix(&text[..len]);
    match number {
        Number::Unsigned(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::Signed(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::WideUnsigned(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::WideSigned(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::Float(float) => assert_eq!(digits.parse().map(f64::to_bits), Ok(float.to_bits())),
    }
}
