//! Encodes and decodes binary data in the base16, base32 and base64 encodings of RFC 4648.
//!
//! Byte strings and CIDs are written in these encodings. Decoding is strict, so that each byte string has exactly one
//! text in each encoding: whitespace, the wrong letter case and non-zero trailing bits are all errors. The crates
//! `data-encoding` and `base64` do the conversion. This file chooses between them and builds the error messages.

use alloc::{format, vec::Vec};
use core::fmt;

use base64::Engine;
use base64::engine::general_purpose;
use data_encoding::{Encoding, HEXLOWER};

use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::Buffer;

static BASE16: Encoding = HEXLOWER;
static BASE32: Encoding = data_encoding_macro::new_encoding! {
    symbols: "abcdefghijklmnopqrstuvwxyz234567",
};

/// Long input is passed to the `data-encoding` crate in chunks of this length, because on a 32-bit target that crate
/// panics if it must encode more than 8 MiB at once. The length is a multiple of 5 and of 8, so that no chunk splits a
/// base32 group (5 bytes, or 8 characters).
const CHUNK_LEN: usize = 4_000_000;

/// An encoding of binary data as text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    /// Lower-case hexadecimal.
    Base16,
    /// Lower-case base32, without padding.
    Base32,
    /// Base64 with `+` and `/`, without padding.
    Base64,
    /// Base64 with `+` and `/`, padded with `=`.
    Base64Padded,
    /// Base64 with `-` and `_`, without padding.
    Base64Url,
}

impl Base {
    /// Encodes `bytes` and appends the text to `out`.
    #[inline]
    pub fn encode(self, bytes: &[u8], out: &mut Buffer) {
        let Some(encoding) = self.data_encoding() else { return self.encode_base64(bytes, out) };
        for chunk in bytes.chunks(CHUNK_LEN) {
            let text_len = (chunk.len() * 8).div_ceil(self.bits_per_symbol());
            encoding.encode_mut(chunk, out.extend_zeroed(text_len));
        }
    }

    fn encode_base64(self, bytes: &[u8], out: &mut Buffer) {
        // `encoded_len` returns `None` only if the length overflows `usize`. That cannot happen here, because a slice
        // has at most `isize::MAX` bytes and base64 is only a third longer.
        let len = base64::encoded_len(bytes.len(), self == Self::Base64Padded).unwrap_or_default();
        let result = self.base64_engine().encode_slice(bytes, out.extend_zeroed(len));
        debug_assert!(result.is_ok(), "the output has the length that `base64` asked for");
    }

    /// Decodes `text`, and replaces the contents of `out` with the bytes.
    ///
    /// # Errors
    ///
    /// Returns `InvalidBytes` unless `text` is exactly what [`encode`](Self::encode) writes for some bytes.
    #[inline]
    pub fn decode(self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        out.clear();
        let Some(encoding) = self.data_encoding() else {
            return self.base64_engine().decode_vec(text, out).map_err(|_| self.decode_error(text));
        };

        if !self.is_possible_len(text.len()) {
            return Err(self.decode_error(text));
        }
        for chunk in text.as_bytes().chunks(CHUNK_LEN) {
            let start = out.len();
            out.resize(start + chunk.len() * self.bits_per_symbol() / 8, 0);
            encoding.decode_mut(chunk, &mut out[start..]).map_err(|_| self.decode_error(text))?;
        }
        Ok(())
    }

    /// Decodes base64 with `+` and `/`, whether it is padded or not, and replaces the contents of `out` with the bytes.
    ///
    /// # Errors
    ///
    /// Returns `InvalidBytes` if `text` is not base64, or has the wrong number of `=` characters.
    #[inline]
    pub fn decode_base64(text: &str, out: &mut Vec<u8>) -> Result<()> {
        let base = if text.ends_with('=') { Self::Base64Padded } else { Self::Base64 };
        base.decode(text, out)
    }

    /// Builds the error for `text` that has failed to decode.
    ///
    /// A character outside the alphabet is reported in preference to a wrong length, because a stray space or letter is
    /// usually what made the length wrong. The decoding crates would report the length first.
    #[cold]
    fn decode_error(self, text: &str) -> Error {
        let alphabet = self.alphabet();
        let symbols = text.trim_end_matches('=');
        let padding_len = text.len() - symbols.len();

        let reason = if let Some((index, character)) = symbols.match_indices(|c| !alphabet.contains(c)).next() {
            &format!("character {}, {}, is not in the alphabet", index + 1, Quoted(character))
        } else if self != Self::Base64Padded && padding_len > 0 {
            "`=` padding is not allowed"
        } else if self == Self::Base64Padded && (!text.len().is_multiple_of(4) || padding_len > 2) {
            "`=` padding must fill the last group of four exactly"
        } else if !self.is_possible_len(symbols.len()) {
            &format!("{} characters is not a possible length", text.len())
        } else {
            "the last character has non-zero trailing bits"
        };
        Error::new(ErrorKind::InvalidBytes, format_args!("invalid {self}: {reason}"))
    }

    /// Returns whether valid text in this encoding can have `len` characters, not counting padding. For example, base16
    /// text cannot have an odd length.
    #[inline]
    fn is_possible_len(self, len: usize) -> bool {
        // Count the bits that are left over after the last whole byte. If they fill a whole character, that character
        // encodes nothing, so the length is invalid. Eight characters always make whole bytes, so only `len % 8`
        // matters.
        let leftover_bits = (len % 8 * self.bits_per_symbol()) % 8;
        leftover_bits < self.bits_per_symbol()
    }

    #[inline]
    fn bits_per_symbol(self) -> usize {
        match self {
            Self::Base16 => 4,
            Self::Base32 => 5,
            _ => 6,
        }
    }

    fn alphabet(self) -> &'static str {
        match self {
            Self::Base16 => "0123456789abcdef",
            Self::Base32 => "abcdefghijklmnopqrstuvwxyz234567",
            Self::Base64 | Self::Base64Padded => base64::alphabet::STANDARD.as_str(),
            Self::Base64Url => base64::alphabet::URL_SAFE.as_str(),
        }
    }

    /// Returns the `data-encoding` crate's codec for base16 or base32. Returns `None` for base64, which is handled by
    /// the faster `base64` crate.
    #[inline]
    fn data_encoding(self) -> Option<&'static Encoding> {
        match self {
            Self::Base16 => Some(&BASE16),
            Self::Base32 => Some(&BASE32),
            _ => None,
        }
    }

    /// Returns the `base64` crate's SIMD encoder and decoder for this variant of base64. Detecting the processor's SIMD
    /// features needs `std`.
    #[cfg(all(feature = "std", any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
    fn base64_engine(self) -> &'static impl Engine {
        use base64::engine::Simd;
        use general_purpose::{NO_PAD, PAD};
        use std::sync::LazyLock;

        static ENGINES: LazyLock<[Simd; 3]> =
            LazyLock::new(|| [Simd::standard(PAD), Simd::url_safe(NO_PAD), Simd::standard(NO_PAD)]);
        let [padded, url_safe, unpadded] = &*ENGINES;
        match self {
            Self::Base64Padded => padded,
            Self::Base64Url => url_safe,
            _ => unpadded,
        }
    }

    /// Returns the `base64` crate's portable encoder and decoder for this variant of base64. This version is for builds
    /// in which that crate cannot use SIMD.
    #[cfg(not(all(
        feature = "std",
        any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))
    )))]
    fn base64_engine(self) -> &'static impl Engine {
        match self {
            Self::Base64Padded => &general_purpose::STANDARD,
            Self::Base64Url => &general_purpose::URL_SAFE_NO_PAD,
            _ => &general_purpose::STANDARD_NO_PAD,
        }
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Base16 => "lower-case base16",
            Self::Base32 => "lower-case base32",
            Self::Base64 | Self::Base64Padded => "base64",
            Self::Base64Url => "base64url",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_of_several_chunks_round_trips() {
        let bytes: Vec<u8> = (0..251).cycle().take(2 * CHUNK_LEN + 500_001).collect();
        for base in [Base::Base16, Base::Base32] {
            let mut text = Buffer::new();
            base.encode(&bytes, &mut text);
            assert_eq!(text.len(), (bytes.len() * 8).div_ceil(base.bits_per_symbol()));

            let mut decoded = Vec::new();
            base.decode(str::from_utf8(&text).unwrap(), &mut decoded).unwrap();
            assert!(decoded == bytes);
        }
    }

    #[test]
    fn a_decoding_error_names_its_reason() {
        for (base, text, reason) in [
            (Base::Base16, "fF", "character 2, `F`, is not in the alphabet"),
            (Base::Base16, "fbf", "3 characters is not a possible length"),
            (Base::Base32, "my======", "`=` padding is not allowed"),
            (Base::Base32, "mzxw6y", "6 characters is not a possible length"),
            (Base::Base32, "mz", "non-zero trailing bits"),
            (Base::Base64, "Zm9é", "character 4, `é`, is not in the alphabet"),
            (Base::Base64Url, "Zm9vY", "5 characters is not a possible length"),
            (Base::Base64Padded, "Zg==Zg==", "character 3, `=`, is not in the alphabet"),
            (Base::Base64Padded, "Zg=", "must fill the last group"),
            (Base::Base64Padded, "Z===", "must fill the last group"),
            (Base::Base64Padded, "Zh==", "non-zero trailing bits"),
        ] {
            let error = base.decode(text, &mut Vec::new()).unwrap_err();
            assert!(error.message().contains(reason), "{text}: {error}");
        }
    }
}
