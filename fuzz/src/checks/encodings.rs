//! Compares the core's encoders and decoders for bytes and numbers with other libraries that do the same job.
//!
//! The `kernels` target calls each function here with the same arbitrary bytes.

use std::sync::LazyLock;

use data_encoding::{BASE64, BASE64_NOPAD, BASE64URL_NOPAD, Encoding, HEXLOWER, Specification};
use richjson_core::__private::kernel::{Buffer, valid_utf8_prefix};
use richjson_core::__private::text::{
    Base, Number, WholeFloat, cid, scan_float, scan_number, write_float, write_i64, write_u64,
};

use super::tight_buffer::tight_buffer;

/// Each of the core's bases, paired with the equivalent encoding of `data-encoding`.
static REFERENCE_ENCODINGS: LazyLock<[(Base, Encoding); 5]> = LazyLock::new(|| {
    let base32 = Specification { symbols: "abcdefghijklmnopqrstuvwxyz234567".into(), ..Specification::new() };
    [
        (Base::Base16, HEXLOWER),
        (Base::Base32, base32.encoding().expect("there are 32 symbols")),
        (Base::Base64, BASE64_NOPAD),
        (Base::Base64Padded, BASE64),
        (Base::Base64Url, BASE64URL_NOPAD),
    ]
});

/// Checks that encoding and decoding in each base agree with `data-encoding`.
pub(super) fn bases(text: &[u8]) {
    for (base, reference) in &*REFERENCE_ENCODINGS {
        let decode = |digits: &str| {
            let mut bytes = Vec::new();
            base.decode(digits, &mut bytes).ok().map(|()| bytes)
        };
        let digits = reference.encode(text);
        let mut out = Buffer::default();
        base.encode(text, &mut out);
        assert_eq!(*out, *digits.as_bytes(), "{base}");
        assert_eq!(decode(&digits).as_deref(), Some(text), "{base}");

        // `data-encoding` also accepts concatenated padded strings, which we reject. So count the input as valid only
        // if encoding the decoded bytes reproduces it.
        let digits = valid_utf8_prefix(text);
        let expected = reference.decode(digits.as_bytes()).ok().filter(|bytes| reference.encode(bytes) == digits);
        assert_eq!(decode(digits), expected, "{base}");
    }
}

/// Checks that encoding and decoding a version 0 CID, which is written in base58, agree with `bs58`.
pub(super) fn cid_v0(text: &[u8]) {
    // A version 0 CID starts with the multihash code of SHA-256 and the length of the digest.
    const HEADER: &[u8] = &[0x12, 0x20];

    if let Some(digest) = text.get(..32) {
        let bytes = [HEADER, digest].concat();
        let mut out = Buffer::default();
        cid::write(&bytes, &mut out);
        assert_eq!(*out, bs58::encode(bytes).into_vec());
    }
    if let Some(digits) = text.get(..44) {
        let encoded = format!("Qm{}", valid_utf8_prefix(digits));
        let expected = bs58::decode(&encoded).into_vec().ok();
        let mut bytes = Vec::new();
        let read = cid::read(&encoded, &mut bytes).ok().map(|()| bytes);
        assert_eq!(read, expected.filter(|bytes| bytes.len() == 34 && bytes.starts_with(HEADER)));
    }
}

/// Checks that parsing a number at the start of `text` agrees with the standard library.
pub(super) fn reading_numbers(text: &[u8]) {
    if let Ok((float, len)) = scan_float(text) {
        assert_eq!(valid_utf8_prefix(&text[..len]).parse().map(f64::to_bits), Ok(float.to_bits()));
    }
    let Ok((number, len)) = scan_number(text) else { return };
    assert!(!text.get(len).is_some_and(u8::is_ascii_digit), "a digit was left over");
    let digits = valid_utf8_prefix(&text[..len]);
    match number {
        Number::Unsigned(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::Signed(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::WideUnsigned(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::WideSigned(integer) => assert_eq!(digits.parse(), Ok(integer)),
        Number::Float(float) => assert_eq!(digits.parse().map(f64::to_bits), Ok(float.to_bits())),
    }
}

/// Writes the first eight bytes of `text` as a `u64`, an `i64` and an `f64`, and compares the output with other
/// libraries. The output buffer has only `room % 64` bytes of spare capacity, to expose writes past its end.
pub(super) fn writing_numbers(text: &[u8], room: usize) {
    let Some(bits) = text.first_chunk().copied().map(u64::from_le_bytes) else { return };
    let written = |write: &dyn Fn(&mut Buffer)| {
        let mut out = tight_buffer(b"", room % 64);
        write(&mut out);
        valid_utf8_prefix(&out).to_owned()
    };
    assert_eq!(written(&|out| write_u64(bits, out)), bits.to_string());
    assert_eq!(written(&|out| write_i64(bits.cast_signed(), out)), bits.cast_signed().to_string());

    let float = f64::from_bits(bits);
    if float.is_finite() {
        let bare = ecmascript_text(float);
        let point = if bare.contains(['.', 'e']) { "" } else { ".0" };
        assert_eq!(written(&|out| write_float(float, WholeFloat::Bare, out)), bare);
        assert_eq!(written(&|out| write_float(float, WholeFloat::WithPoint, out)), bare + point);
    }
}

/// Formats `float` as ECMAScript does, except that negative zero keeps its sign.
fn ecmascript_text(float: f64) -> String {
    let sign = if float.is_sign_negative() { "-" } else { "" };
    format!("{sign}{}", ryu_js::Buffer::new().format_finite(float.abs()))
}
