//! The scanning and writing kernels: the only `unsafe` code in the published crates.
//!
//! Every function here is safe to call with any arguments. Each one in `vector` has a twin in `portable`, which
//! other processors use and which the tests and the fuzzer compare it with.
#![allow(unsafe_code)]

mod buffer;
mod float;
pub mod portable;
mod utf8;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod vector;

pub use buffer::Buffer;
pub(crate) use float::append_shortest;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use portable as vector;
pub use utf8::{into_string, valid_prefix};
pub use vector::{append_plain, plain_len};

/// A 1 in each byte of a word.
pub(crate) const ONES: u64 = u64::MAX / 0xff;

/// Whether `byte` stands for itself inside a JSON string.
#[inline(always)]
pub const fn is_plain(byte: u8) -> bool {
    byte >= 0x20 && byte != b'"' && byte != b'\\'
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    fn twins_agree(text: &[u8]) {
        let expected = text.iter().take_while(|&&byte| is_plain(byte)).count();
        assert_eq!(portable::plain_len(text), expected, "{text:?}");
        assert_eq!(vector::plain_len(text), expected, "{text:?}");
        assert_eq!(portable::is_all_plain(text), expected == text.len(), "{text:?}");
        for append in [portable::append_plain, vector::append_plain] {
            let mut out = Buffer::default();
            out.push(b'>');
            assert_eq!(append(&mut out, text), expected, "{text:?}");
            assert_eq!(out[1..], text[..expected]);
        }
    }

    #[test]
    fn every_byte_at_every_place_of_every_length() {
        for len in 0..70 {
            let mut text = vec![b'a'; len];
            twins_agree(&text);
            for place in 0..len {
                for byte in 0..=u8::MAX {
                    text[place] = byte;
                    twins_agree(&text);
                }
                text[place] = b'#' + place as u8 % 50;
            }
        }
    }
}
