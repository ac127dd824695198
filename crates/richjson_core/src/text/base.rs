//! The base encodings of RFC 4648, strictly: one alphabet, one case, no whitespace, no stray bits.

use alloc::vec::Vec;
use core::fmt;

use base64::{DecodeError, Engine};

use super::base32;
use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::Buffer;

/// A way to spell bytes as text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    /// Lower-case hexadecimal.
    Base16,
    /// Lower-case base32, unpadded.
    Base32,
    /// Base64 with `+` and `/`, unpadded.
    Base64,
    /// Base64 with `+` and `/`, padded.
    Base64Padded,
    /// Base64 with `-` and `_`, unpadded.
    Base64Url,
}

impl Base {
    /// Appends the text for `bytes`.
    #[inline]
    pub fn encode(self, bytes: &[u8], out: &mut Buffer) {
        match self {
            Self::Base16 => {
                let written = base16ct::lower::encode(bytes, out.extend_zeroed(bytes.len() * 2));
                debug_assert!(written.is_ok(), "the room is two symbols a byte");
            }
            Self::Base32 => base32::encode(bytes, out),
            _ => self.encode_base64(bytes, out),
        }
    }

    fn encode_base64(self, bytes: &[u8], out: &mut Buffer) {
        let len = base64::encoded_len(bytes.len(), self == Self::Base64Padded);
        let written = len.and_then(|len| engines::get(self).encode_slice(bytes, out.extend_zeroed(len)).ok());
        debug_assert!(written.is_some(), "the room is exactly what `base64` asked for");
    }

    /// Replaces the contents of `out` with the bytes that `text` spells.
    #[inline]
    pub fn decode(self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        out.clear();
        match self {
            Self::Base16 => {
                out.resize(text.len() / 2, 0);
                base16ct::lower::decode(text, out).map(drop).map_err(|error| match error {
                    base16ct::Error::InvalidEncoding => Fault::Symbol,
                    base16ct::Error::InvalidLength => Fault::Length,
                })
            }
            Self::Base32 if base32::decode(text.as_bytes(), out) => Ok(()),
            Self::Base32 if base32::is_possible_len(text.len()) => Err(Fault::StrayBits),
            Self::Base32 => Err(Fault::Length),
            _ => engines::get(self).decode_vec(text, out).map_err(|error| match error {
                DecodeError::InvalidByte(..) => Fault::Symbol,
                DecodeError::InvalidLength(_) => Fault::Length,
                DecodeError::InvalidLastSymbol { .. } => Fault::StrayBits,
                DecodeError::InvalidPadding => Fault::Padding,
            }),
        }
        .map_err(|fault| self.explain(fault, text))
    }

    /// The same for base64 with `+` and `/`, whose padding is exact or absent.
    #[inline]
    pub fn decode_base64(text: &str, out: &mut Vec<u8>) -> Result<()> {
        if text.ends_with('=') { Self::Base64Padded } else { Self::Base64 }.decode(text, out)
    }

    #[cold]
    fn explain(self, fault: Fault, text: &str) -> Error {
        let invalid =
            |cause: fmt::Arguments<'_>| Error::new(ErrorKind::InvalidBytes, format_args!("invalid {self}: {cause}"));
        // The decoders check lengths first, but a foreign character is the more telling cause.
        let foreign = text.trim_end_matches('=').char_indices().find(|&(_, c)| !self.has_symbol(c));
        match (foreign, fault) {
            (Some((at, c)), _) => {
                let symbol = Quoted(&text[at..at + c.len_utf8()]);
                invalid(format_args!("character {}, {symbol}, is not in the alphabet", at + 1))
            }
            _ if self != Self::Base64Padded && text.ends_with('=') => {
                invalid(format_args!("`=` padding is not allowed"))
            }
            (_, Fault::Padding | Fault::Symbol) => {
                invalid(format_args!("`=` padding must fill the last group of four exactly"))
            }
            (_, Fault::Length) => invalid(format_args!("{} characters is not a possible length", text.len())),
            (_, Fault::StrayBits) => invalid(format_args!("the last character has non-zero trailing bits")),
        }
    }

    fn has_symbol(self, c: char) -> bool {
        match self {
            Self::Base16 => matches!(c, '0'..='9' | 'a'..='f'),
            Self::Base32 => matches!(c, 'a'..='z' | '2'..='7'),
            Self::Base64 | Self::Base64Padded => c.is_ascii_alphanumeric() || matches!(c, '+' | '/'),
            Self::Base64Url => c.is_ascii_alphanumeric() || matches!(c, '-' | '_'),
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

enum Fault {
    Symbol,
    Length,
    StrayBits,
    Padding,
}

/// The vector engines, which need `std` to ask what the processor has.
#[cfg(all(feature = "std", any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
mod engines {
    use base64::engine::Simd;
    use base64::engine::general_purpose::{NO_PAD, PAD};
    use std::sync::LazyLock;

    use super::Base;

    pub(super) fn get(base: Base) -> &'static Simd {
        static ENGINES: LazyLock<[Simd; 3]> =
            LazyLock::new(|| [Simd::standard(PAD), Simd::url_safe(NO_PAD), Simd::standard(NO_PAD)]);
        match base {
            Base::Base64Padded => &ENGINES[0],
            Base::Base64Url => &ENGINES[1],
            _ => &ENGINES[2],
        }
    }
}

#[cfg(not(all(feature = "std", any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))))]
mod engines {
    use base64::engine::GeneralPurpose;
    use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE_NO_PAD};

    use super::Base;

    pub(super) fn get(base: Base) -> &'static GeneralPurpose {
        match base {
            Base::Base64Padded => &STANDARD,
            Base::Base64Url => &URL_SAFE_NO_PAD,
            _ => &STANDARD_NO_PAD,
        }
    }
}
