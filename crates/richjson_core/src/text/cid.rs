//! CIDs as bytes and as text, checked whole and at any length.

use alloc::vec::Vec;
use core::fmt::Display;

use cid::Version;

use super::{Base, base58};
use crate::error::{Error, ErrorExt, ErrorKind, Quoted, Result};
use crate::kernel::Buffer;

/// A CIDv0 is a bare SHA-256 multihash: these two bytes, then the digest.
const V0_HEADER: [u8; 2] = [0x12, 0x20];

/// An error about a CID.
#[cold]
pub fn invalid(message: impl Display) -> Error {
    Error::new(ErrorKind::InvalidLink, message)
}

/// Checks that `bytes` are exactly one CID.
#[inline]
pub fn check(bytes: &[u8]) -> Result<Version> {
    match *bytes {
        // Nearly every CID: version 1, then three varints of one byte.
        [1, ..0x80, ..0x80, size @ ..0x80, ref digest @ ..] if digest.len() == usize::from(size) => Ok(Version::V1),
        _ => parse(bytes).map(|parts| parts.version),
    }
}

/// What a CID says, in the order in which a `Cid` compares it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CidParts<'a> {
    pub(crate) version: Version,
    pub(crate) codec: u64,
    pub(crate) hash_code: u64,
    pub(crate) digest_len: u64,
    pub(crate) digest: &'a [u8],
}

/// The parts of the CID in `bytes`.
pub(crate) fn parse(bytes: &[u8]) -> Result<CidParts<'_>> {
    let parts = if let Some(digest) = bytes.strip_prefix(&V0_HEADER) {
        CidParts { version: Version::V0, codec: 0x70, hash_code: 0x12, digest_len: 32, digest }
    } else {
        let mut rest = bytes;
        match varint(&mut rest)? {
            1 => {}
            other => return Err(invalid(format_args!("invalid CID: expected version 1, found {other}"))),
        }
        let (codec, hash, digest_len) = (varint(&mut rest)?, varint(&mut rest)?, varint(&mut rest)?);
        CidParts { version: Version::V1, codec, hash_code: hash, digest_len, digest: rest }
    };
    let (stated, found) = (parts.digest_len, parts.digest.len());
    if found as u64 != stated {
        return Err(invalid(format_args!("invalid CID: it states a digest of {stated} bytes, but {found} follow")));
    }
    Ok(parts)
}

fn varint(rest: &mut &[u8]) -> Result<u64> {
    let mut value = 0;
    for (index, &byte) in rest.iter().enumerate() {
        if index == 9 && byte > 1 {
            return Err(invalid("invalid CID: a varint is longer than 64 bits"));
        }
        if index > 0 && byte == 0 {
            return Err(invalid("invalid CID: a varint is not minimal"));
        }
        value |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            *rest = &rest[index + 1..];
            return Ok(value);
        }
    }
    Err(invalid("invalid CID: it ends before its digest"))
}

/// Appends the usual text of a checked CID: base58 for version 0, `b` and base32 for version 1.
#[inline]
pub fn write(bytes: &[u8], out: &mut Buffer) {
    if bytes.starts_with(&V0_HEADER)
        && let Ok(v0) = bytes.try_into()
    {
        out.extend(&base58::encode(v0));
    } else {
        out.push(b'b');
        Base::Base32.encode(bytes, out);
    }
}

/// Replaces the contents of `out` with the CID whose usual text is `text`.
#[inline]
pub fn read(text: &str, out: &mut Vec<u8>) -> Result<()> {
    match text.strip_prefix('b') {
        Some(digits) => read_v1(Base::Base32, digits, out),
        None if text.starts_with("Qm") => read_v0(text, out),
        None => Err(wrong_prefix("a CIDv1 link must be base32 (prefix `b`)", text)),
    }
}

/// Replaces the contents of `out` with the CIDv1 that `digits`, the text after a multibase prefix, spell.
#[inline]
pub fn read_v1(base: Base, digits: &str, out: &mut Vec<u8>) -> Result<()> {
    base.decode(digits, out).map_err(|error| invalid(format_args!("invalid CID: after its prefix, {error}")))?;
    match check(out)? {
        Version::V1 => Ok(()),
        Version::V0 => Err(invalid(format_args!("a CID in {base} must be version 1, found version 0"))),
    }
}

fn read_v0(text: &str, out: &mut Vec<u8>) -> Result<()> {
    let Ok(symbols) = text.as_bytes().try_into() else {
        let (expected, found) = (base58::TEXT_LEN, text.chars().count());
        return Err(invalid(format_args!("a CIDv0 is {expected} characters of base58, found {found}")));
    };
    let Some(bytes) = base58::decode(symbols).filter(|bytes| bytes.starts_with(&V0_HEADER)) else {
        return Err(invalid(format_args!("invalid CIDv0: {} is not a SHA-256 multihash in base58", Quoted(text))));
    };
    out.clear();
    out.extend(bytes);
    Ok(())
}

/// The error for a CID in a multibase that `rule` does not allow.
#[cold]
pub fn wrong_prefix(rule: &str, text: &str) -> Error {
    match text.chars().next() {
        Some(prefix) => invalid(format_args!("{rule}, found prefix {}", Quoted(&text[..prefix.len_utf8()]))),
        None => invalid(format_args!("{rule}, found an empty string")),
    }
}
