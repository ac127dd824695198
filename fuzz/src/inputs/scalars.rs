//! Generators for the scalars in an arbitrary `Value` or `Node`.
//!
//! Uniformly random bytes would rarely form a valid link, a reserved key or an integer at the boundary of its type, so
//! these generators favour such values.

use arbitrary::{Result, Unstructured};
use richjson_core::chrono::{DateTime, TimeDelta, Timelike};
use richjson_core::cid::CidGeneric;
use richjson_core::cid::multihash::Multihash;
use richjson_core::{Cid, Integer, Link, Timestamp};

/// The multihash code of SHA-256.
const SHA2_256: u64 = 0x12;

/// Chooses how often to repeat something: usually once, but up to `most` times for one input byte in 256. Repetition
/// lets a short fuzzer input reach the code for large documents.
pub(super) fn repeats(u: &mut Unstructured<'_>, most: usize) -> Result<usize> {
    if u.arbitrary::<u8>()? == u8::MAX - 1 { u.int_in_range(0..=most) } else { Ok(1) }
}

/// Generates a string, which is occasionally several kilobytes long.
pub(super) fn text(u: &mut Unstructured<'_>) -> Result<String> {
    const LONGEST: usize = 8 * 1024;

    let piece: &str = u.arbitrary()?;
    Ok(piece.repeat(repeats(u, LONGEST / piece.len().max(8))?))
}

/// Generates a map key. Half of the keys come from a list of names that a format reserves, or whose sort order is easy
/// to get wrong.
pub(super) fn key(u: &mut Unstructured<'_>) -> Result<String> {
    const SPECIAL_KEYS: [&str; 20] = [
        "", "/", "bytes", "map", "cid", "float", "base64", "0", "1", "!", "\"", "\n", "\\", "a:s", "\u{ffff}", "😀",
        "$", "$$", "$null", "$ref",
    ];
    if u.arbitrary()? { u.arbitrary() } else { Ok((*u.choose(&SPECIAL_KEYS)?).to_owned()) }
}

/// Generates an integer of up to 128 bits, often within 1 of a boundary of `i64` or `u64`.
pub(super) fn integer(u: &mut Unstructured<'_>) -> Result<Integer> {
    Ok(match u.int_in_range(0..=7)? {
        0 => u.arbitrary::<u8>()?.into(),
        1 => u.arbitrary::<i8>()?.into(),
        2 => u.arbitrary::<u64>()?.into(),
        3 => u.arbitrary::<i64>()?.into(),
        4 => u.arbitrary::<u128>()?.into(),
        5 => u.arbitrary::<i128>()?.into(),
        _ => (*u.choose(&[-(1 << 63), 1 << 63, 1 << 64])? + u.int_in_range(-1..=1i128)?).into(),
    })
}

/// Generates a float. Half are short decimals around the exponents at which the output changes to scientific notation.
pub(super) fn float(u: &mut Unstructured<'_>) -> Result<f64> {
    if u.arbitrary()? {
        return u.arbitrary();
    }
    let decimal = format!("{}e{}", u.arbitrary::<i16>()?, u.int_in_range(-12..=24)?);
    Ok(decimal.parse().expect("an integer with an exponent is a float"))
}

/// Generates a timestamp in the years 0000 to 9999, which may be a leap second.
pub(super) fn timestamp(u: &mut Unstructured<'_>) -> Result<Timestamp> {
    const DAYS_FROM_1970: std::ops::RangeInclusive<i64> = -719_528..=2_932_896;
    const LAST_SECOND: i64 = 86_399;

    let is_leap = u.ratio(1, 16)?;
    let second = if is_leap { LAST_SECOND } else { u.int_in_range(0..=LAST_SECOND)? };
    let precision = *u.choose(&[1_000_000_000, 1_000_000, 1_000, 1])?;
    let mut nanos: u32 = u.int_in_range(0..=999_999_999)? / precision * precision;
    if is_leap {
        // `chrono` represents a leap second as a second that has more than a billion nanoseconds.
        nanos += 1_000_000_000;
    }

    let time = DateTime::UNIX_EPOCH + TimeDelta::days(u.int_in_range(DAYS_FROM_1970)?) + TimeDelta::seconds(second);
    Ok(time.with_nanosecond(nanos).expect("a leap second follows 23:59:59").into())
}

/// Generates a version 1 CID with a digest of up to `N` bytes.
pub(super) fn cid_v1<const N: usize>(u: &mut Unstructured<'_>) -> Result<CidGeneric<N>> {
    // The random shift varies the magnitude of a code, and so the length of its varint encoding.
    let mut code = || Ok(u.arbitrary::<u64>()? >> u.int_in_range(0..=63)?);
    let codec = code()?;
    let hash = code()?;
    let len = u.int_in_range(0..=N)?.min(u.len());
    Ok(CidGeneric::new_v1(codec, Multihash::wrap(hash, u.bytes(len)?).expect("the digest fits")))
}

/// Generates a link of version 0 or 1. Its digest may be longer than the 64 bytes that a `Cid` holds.
pub(super) fn link(u: &mut Unstructured<'_>) -> Result<Link> {
    if u.ratio(3, 4)? {
        return cid_v1::<200>(u).map(Link::from);
    }
    let hash = Multihash::wrap(SHA2_256, &u.arbitrary::<[u8; 32]>()?).expect("the digest fits");
    Ok(Cid::new_v0(hash).expect("a CIDv0 is a SHA-256 multihash").into())
}
