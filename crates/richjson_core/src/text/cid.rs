//! Validates CIDs (content identifiers), and converts them between bytes and text.
//!
//! The `Link` type and the format crates use this module instead of the parser in the `cid` crate. That parser
//! limits the digest (the hash) to 64 bytes and ignores any bytes after it. Our links may have a digest of any length,
//! and must have no trailing bytes.
//!
//! | version | bytes                                                              | default text        |
//! |---------|--------------------------------------------------------------------|---------------------|
//! | 0       | `0x12`, `0x20`, a SHA-256 digest                                   | base58, `Qm…`       |
//! | 1       | varints for 1, the codec, the hash code and the length; the digest | `b` and then base32 |

use alloc::vec::Vec;
use core::fmt::Display;

use cid::Version;

use super::{Base, base58};
use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::Buffer;

/// The first two bytes of every CIDv0: 0x12 identifies the hash function SHA-256, and 0x20 is the hash's length, 32.
const V0_PREFIX: [u8; 2] = [0x12, 0x20];

/// The fields of a CID. They are declared in the order in which the `cid` crate's `Cid` compares them, so that the
/// derived `Ord` sorts CIDs in the same order as that crate.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CidParts<'a> {
    pub(crate) version: Version,
    pub(crate) codec: u64,
    pub(crate) hash_code: u64,
    pub(crate) digest_len: u64,
    pub(crate) digest: &'a [u8],
}

/// Creates an `InvalidLink` error with the given message.
#[cold]
pub fn invalid(message: impl Display) -> Error {
    Error::new(ErrorKind::InvalidLink, message)
}

/// Checks that `bytes` are exactly one CID, and returns its version.
///
/// # Errors
///
/// Returns `InvalidLink` if the CID is malformed, is truncated or is followed by more bytes.
#[inline]
pub fn check(bytes: &[u8]) -> Result<Version> {
    match *bytes {
        // A CIDv1 is four varints (version, codec, hash function, digest length) and then the digest. This fast path
        // handles the case in which each varint is a single byte, that is, below 0x80.
        [1, ..0x80, ..0x80, len @ ..0x80, ref digest @ ..] if digest.len() == usize::from(len) => Ok(Version::V1),
        _ => parse(bytes).map(|parts| parts.version),
    }
}

/// Splits the binary CID in `bytes` into its fields. Fails unless `bytes` are exactly one CID.
pub(crate) fn parse(mut bytes: &[u8]) -> Result<CidParts<'_>> {
    let parts = if let Some(digest) = bytes.strip_prefix(&V0_PREFIX) {
        // A CIDv0 always has the codec DAG-PB (0x70) and the hash function SHA-256 (0x12).
        CidParts { version: Version::V0, codec: 0x70, hash_code: 0x12, digest_len: 32, digest }
    } else {
        let version = read_varint(&mut bytes)?;
        if version != 1 {
            return Err(invalid(format_args!("invalid CID: expected version 1, found {version}")));
        }
        CidParts {
            version: Version::V1,
            codec: read_varint(&mut bytes)?,
            hash_code: read_varint(&mut bytes)?,
            digest_len: read_varint(&mut bytes)?,
            digest: bytes,
        }
    };

    let stated = parts.digest_len;
    let found = parts.digest.len();
    if found as u64 != stated {
        return Err(invalid(format_args!("invalid CID: it states a digest of {stated} bytes, but {found} follow")));
    }
    Ok(parts)
}

/// Reads an unsigned varint from the start of `bytes`, and advances `bytes` past it.
///
/// Each byte holds seven bits of the value, the least significant first, and has its top bit set if another byte
/// follows. For example, `[0xa9, 0x02]` is `0x29 + (0x02 << 7)`, or 0x129.
fn read_varint(bytes: &mut &[u8]) -> Result<u64> {
    let mut value = 0;
    for (index, &byte) in bytes.iter().enumerate() {
        // The first nine bytes supply 7 bits each, or 63 in all, so a tenth byte above 1 would overflow the `u64`.
        if index == 9 && byte > 1 {
            return Err(invalid("invalid CID: a varint is longer than 64 bits"));
        }
        if index > 0 && byte == 0 {
            return Err(invalid("invalid CID: a varint is not minimal"));
        }

        value |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            *bytes = &bytes[index + 1..];
            return Ok(value);
        }
    }
    Err(invalid("invalid CID: it ends before its digest"))
}

/// Appends the text of the CID in `bytes`, which must be valid, to `out`. A CIDv0 is written in base58, and a CIDv1 as
/// the letter `b` followed by base32.
#[inline]
pub fn write(bytes: &[u8], out: &mut Buffer) {
    if bytes.starts_with(&V0_PREFIX)
        && let Ok(v0) = bytes.try_into()
    {
        out.extend(&base58::encode(v0));
    } else {
        out.push(b'b');
        Base::Base32.encode(bytes, out);
    }
}

/// Decodes the text of a CID, and replaces the contents of `out` with the CID's bytes. A CIDv0 must be in base58, and a
/// CIDv1 must be the letter `b` followed by base32.
///
/// # Errors
///
/// Returns `InvalidLink` if `text` is in another base or is not a valid CID.
#[inline]
pub fn read(text: &str, out: &mut Vec<u8>) -> Result<()> {
    match text.strip_prefix('b') {
        Some(encoded) => read_v1(Base::Base32, encoded, out),
        None if text.starts_with("Qm") => read_v0(text, out),
        None => Err(wrong_prefix("a CIDv1 link must be base32 (prefix `b`)", text)),
    }
}

/// Decodes the text of a CIDv1, and replaces the contents of `out` with the CID's bytes. A CID's text starts with a
/// letter that names its base, such as `b` for base32. `encoded` is the text after that letter.
///
/// # Errors
///
/// Returns `InvalidLink` if `encoded` is not valid in `base`, or does not hold a CIDv1.
#[inline]
pub fn read_v1(base: Base, encoded: &str, out: &mut Vec<u8>) -> Result<()> {
    base.decode(encoded, out).map_err(|error| invalid(format_args!("invalid CID: after its prefix, {error}")))?;
    match check(out)? {
        Version::V1 => Ok(()),
        Version::V0 => Err(invalid(format_args!("a CID in {base} must be version 1, found version 0"))),
    }
}

fn read_v0(text: &str, out: &mut Vec<u8>) -> Result<()> {
    let Ok(symbols) = text.as_bytes().try_into() else {
        let found = text.chars().count();
        return Err(invalid(format_args!("a CIDv0 is {} characters of base58, found {found}", base58::TEXT_LEN)));
    };
    let Some(bytes) = base58::decode(symbols).filter(|bytes| bytes.starts_with(&V0_PREFIX)) else {
        return Err(invalid(format_args!("invalid CIDv0: {} is not a SHA-256 multihash in base58", Quoted(text))));
    };
    out.clear();
    out.extend(bytes);
    Ok(())
}

/// Creates the error for a CID whose first letter names a base that the format does not allow. `requirement` is the
/// start of the message, and says which base is allowed.
#[cold]
pub fn wrong_prefix(requirement: &str, text: &str) -> Error {
    match text.chars().next() {
        Some(prefix) => invalid(format_args!("{requirement}, found prefix {}", Quoted(&text[..prefix.len_utf8()]))),
        None => invalid(format_args!("{requirement}, found an empty string")),
    }
}
