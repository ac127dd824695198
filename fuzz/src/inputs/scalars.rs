//! Scalars that random bytes would rarely spell.

use arbitrary::{Result, Unstructured};
use richjson_core::chrono::{DateTime, TimeDelta, Timelike};
use richjson_core::cid::CidGeneric;
use richjson_core::cid::multihash::Multihash;
use richjson_core::{Cid, Integer, Link, Timestamp};

const SHA2_256: u64 = 0x12;

/// How many times a thing stands: now and then so many that a short input reaches the code for large documents.
pub(super) fn repeats(u: &mut Unstructured<'_>, most: usize) -> Result<usize> {
    if u.arbitrary::<u8>()? == u8::MAX - 1 { u.int_in_range(0..=most) } else { Ok(1) }
}

/// Any text, which may be kilobytes long.
pub(super) fn text(u: &mut Unstructured<'_>) -> Result<String> {
    const LONGEST: usize = 8 * 1024;

    let piece: &str = u.arbitrary()?;
    Ok(piece.repeat(repeats(u, LONGEST / piece.len().max(8))?))
}

/// A key, often one that means something to a format or sorts differently once it is escaped.
pub(super) fn key(u: &mut Unstructured<'_>) -> Result<String> {
    const TELLING: [&str; 20] = [
        "", "/", "bytes", "map", "cid", "float", "base64", "0", "1", "!", "\"", "\n", "\\", "a:s", "\u{ffff}", "😀",
        "$", "$$", "$null", "$ref",
    ];
    if u.arbitrary()? { u.arbitrary() } else { Ok((*u.choose(&TELLING)?).to_owned()) }
}

/// An integer of any width, often at the edge of one.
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

/// Any float, often a short decimal, whose layout depends on its exponent.
pub(super) fn float(u: &mut Unstructured<'_>) -> Result<f64> {
    if u.arbitrary()? {
        return u.arbitrary();
    }
    let decimal = format!("{}e{}", u.arbitrary::<i16>()?, u.int_in_range(-12..=24)?);
    Ok(decimal.parse().expect("an integer with an exponent is a float"))
}

/// An instant in the years 0000 to 9999, leap seconds included.
pub(super) fn timestamp(u: &mut Unstructured<'_>) -> Result<Timestamp> {
    const DAYS_FROM_1970: std::ops::RangeInclusive<i64> = -719_528..=2_932_896;
    const LAST_SECOND: i64 = 86_399;

    let is_leap = u.ratio(1, 16)?;
    let second = if is_leap { LAST_SECOND } else { u.int_in_range(0..=LAST_SECOND)? };
    let precision = *u.choose(&[1_000_000_000, 1_000_000, 1_000, 1])?;
    let nanos = u.int_in_range(0..=999_999_999)? / precision * precision + u32::from(is_leap) * 1_000_000_000;
    let time = DateTime::UNIX_EPOCH + TimeDelta::days(u.int_in_range(DAYS_FROM_1970)?) + TimeDelta::seconds(second);
    Ok(time.with_nanosecond(nanos).expect("a leap second follows 23:59:59").into())
}

/// A CIDv1 with a digest of up to `N` bytes.
pub(super) fn cid_v1<const N: usize>(u: &mut Unstructured<'_>) -> Result<CidGeneric<N>> {
    let mut code = || Ok(u.arbitrary::<u64>()? >> u.int_in_range(0..=63)?);
    let (codec, hash) = (code()?, code()?);
    let len = u.int_in_range(0..=N)?.min(u.len());
    Ok(CidGeneric::new_v1(codec, Multihash::wrap(hash, u.bytes(len)?).expect("the digest fits")))
}

/// A link of either version, which may be too long for a `Cid`.
pub(super) fn link(u: &mut Unstructured<'_>) -> Result<Link> {
    if u.ratio(3, 4)? {
        return cid_v1::<200>(u).map(Link::from);
    }
    let hash = Multihash::wrap(SHA2_256, &u.arbitrary::<[u8; 32]>()?).expect("the digest fits");
    Ok(Cid::new_v0(hash).expect("a CIDv0 is a SHA-256 multihash").into())
}
