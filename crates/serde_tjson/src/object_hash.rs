//! `object_hash`: a hash of a document's data that does not depend on how the data is encoded.
//!
//! The value is first serialized as TJSON, and that text is then parsed and hashed. This way the serializer's rules
//! apply without being repeated here: which fields are left out, when a tuple becomes an object, how a map's keys are
//! written, and what is an error. So a signer who hashes a struct gets the same hash as a verifier who hashes the
//! `Value` that was read from the signer's document.

use alloc::{format, string::String, vec::Vec};

use richjson_core::__private::Limits;
use richjson_core::__private::read::{ListCursor, MapCursor, Settings, ValueDeserializer, ValueKind};
use richjson_core::__private::text::Number;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::de::{Tag, open_unchecked_set, push_compactly};
use crate::{Options, Result};

/// Hashes the data of the TJSON document that [`to_vec`](crate::to_vec) would write for `value`.
///
/// TJSON has no canonical form, so a signature over the text breaks when the document is re-encoded. Sign this hash
/// instead. It does not depend on whitespace, escapes, the order of an object's or a set's members, the base of binary
/// data, or whether an integer is tagged `i` or `u`.
///
/// ```
/// use serde_tjson::{Base16, Value};
///
/// #[derive(serde::Serialize)]
/// struct Key {
///     serial: u32,
///     bytes: Base16<[u8; 2]>,
/// }
///
/// let signed = Key { serial: 7, bytes: Base16([0xca, 0xfe]) };
/// let received: Value = serde_tjson::from_str(r#"{ "bytes:d": "yv4", "serial:i": "7" }"#)?;
/// assert_eq!(serde_tjson::object_hash(&signed)?, serde_tjson::object_hash(&received)?);
/// # Ok::<(), serde_tjson::Error>(())
/// ```
///
/// A struct ignores members that it does not know, and its hash then does not cover them. To verify everything that
/// was received, hash it as a [`Value`](crate::Value) or a [`RawValue`](crate::RawValue).
///
/// # Definition
///
/// This is Ben Laurie's *objecthash*, and no later release will change it. The hash of a value is the SHA-256 of one
/// tag byte followed by a payload:
///
/// | kind | tag | payload |
/// |---|---|---|
/// | null, with [envelopes](Options::envelopes) | `n` | nothing |
/// | boolean | `b` | `0` or `1` |
/// | integer | `i` | its decimal text |
/// | float | `f` | see below |
/// | string | `u` | its UTF-8, not normalized |
/// | bytes in any base, and so a link | `r` | the bytes |
/// | timestamp | `t` | the text that this crate writes for it |
/// | array | `l` | its elements' hashes, in order |
/// | set | `s` | its members' hashes, sorted |
/// | object | `d` | for each member, the hash of its name as a string, then the hash of its value; these pairs sorted |
///
/// A member's name is hashed without its TJSON tag. An envelope is hashed as the value that it stands for. Objecthash
/// has no timestamps, so that row is this crate's convention.
///
/// The payload of both `0.0` and `-0.0` is `+0:`. Any other float is written as ±m × 2<sup>e</sup> with ½ < m ≤ 1. Its
/// payload is the sign, e in decimal, a colon, and the binary digits of m from the ones place to the last 1. So 1.0 is
/// `+0:1`, and 1.5 is `+1:011`.
///
/// # Errors
///
/// Fails whenever [`to_vec`](crate::to_vec) fails, with the same error.
pub fn object_hash<T: ?Sized + Serialize>(value: &T) -> Result<[u8; 32]> {
    Options::new().object_hash(value)
}

impl Options {
    /// Hashes `value` as [`object_hash()`] does, with these options.
    ///
    /// The [`envelopes`](Self::envelopes) option can affect the hash, so the signer and the verifier must use the same
    /// setting. With that option, a `None` field is hashed as a null instead of being left out, and tuples and unit
    /// variants are never converted to objects.
    ///
    /// # Errors
    ///
    /// Fails whenever [`Options::to_vec`] fails, with the same error. In particular, it fails if the value's compact
    /// TJSON text is longer than `max_bytes`.
    pub fn object_hash<T: ?Sized + Serialize>(self, value: &T) -> Result<[u8; 32]> {
        self.hash_document(&self.to_string(value)?)
    }

    /// Hashes a document that was written with these options.
    fn hash_document(self, text: &str) -> Result<Hash> {
        // The serializer enforced the depth and size limits when it wrote `text`, so they are not checked again.
        let settings = Settings { limits: Limits::NONE, ..self.reading() };
        settings.open_str(text).read(hash_value)
    }
}

/// A SHA-256 digest.
type Hash = [u8; 32];

/// Reads the next value and returns its hash.
fn hash_value(mut value: ValueDeserializer<'_, '_, Tag>) -> Result<Hash> {
    match value.valid_kind()? {
        ValueKind::List => hash_array(value),
        ValueKind::Set => hash_set(value),
        ValueKind::Map => hash_object(value),
        kind => hash_scalar(kind, value),
    }
}

fn hash_array(array: ValueDeserializer<'_, '_, Tag>) -> Result<Hash> {
    let mut elements = ListCursor::open(array)?;
    let mut hasher = Sha256::new_with_prefix(b"l");
    while elements.advance()? {
        hasher.update(elements.read(hash_value)?);
    }
    Ok(hasher.finalize().into())
}

fn hash_set(set: ValueDeserializer<'_, '_, Tag>) -> Result<Hash> {
    // Do not check for duplicate members: the serializer did that when it wrote this text.
    let mut members = open_unchecked_set(set)?;
    let mut hashes = Vec::new();
    while members.advance()? {
        push_compactly(&mut hashes, members.read(hash_value)?);
    }
    hashes.sort_unstable();
    Ok(tagged_hash(b's', hashes.as_flattened()))
}

fn hash_object(object: ValueDeserializer<'_, '_, Tag>) -> Result<Hash> {
    // Skip the full check for duplicate names: the serializer did that when it wrote this text.
    let mut members = MapCursor::open_without_full_check(object)?;
    let mut pairs = Vec::new();
    while members.advance()? {
        let name_hash = tagged_hash(b'u', members.name().as_bytes());
        let value_hash = members.read(hash_value)?;
        push_compactly(&mut pairs, [name_hash, value_hash]);
    }
    pairs.sort_unstable();
    Ok(tagged_hash(b'd', pairs.as_flattened().as_flattened()))
}

fn hash_scalar(kind: ValueKind, value: ValueDeserializer<'_, '_, Tag>) -> Result<Hash> {
    let lexer = &mut value.context.lexer;
    Ok(match kind {
        ValueKind::Null => {
            value.null()?;
            tagged_hash(b'n', b"")
        }
        ValueKind::Bool => tagged_hash(b'b', if lexer.boolean()? { b"1" } else { b"0" }),
        ValueKind::Bytes => tagged_hash(b'r', value.bytes()?),
        ValueKind::Timestamp => tagged_hash(b't', lexer.string()?.as_bytes()),
        // A number in quotes is an integer. Its decimal text is exactly what has to be hashed, so it is not parsed.
        ValueKind::Number if lexer.next_byte() == b'"' => tagged_hash(b'i', lexer.string()?.as_bytes()),
        ValueKind::Number => {
            let Number::Float(float) = value.number()? else { unreachable!("a number without quotes is a float") };
            tagged_hash(b'f', float_payload(float).as_bytes())
        }
        _ => tagged_hash(b'u', lexer.string()?.as_bytes()),
    })
}

/// Returns the SHA-256 of `tag` followed by `payload`.
fn tagged_hash(tag: u8, payload: &[u8]) -> Hash {
    Sha256::new_with_prefix([tag]).chain_update(payload).finalize().into()
}

/// Returns the text that is hashed for a finite float. With the float written as ±m × 2^e, where 1/2 < m ≤ 1, the text
/// is the sign, then e, a colon, and the binary digits of m. For example, 6.0 is binary 0.11 × 2^3, which gives
/// `+3:011`.
fn float_payload(float: f64) -> String {
    /// How many of an `f64`'s low bits hold its fraction. The biased exponent comes above them.
    const FRACTION_BITS: u32 = 52;
    /// The leading 1 of a normal float's significand, which is not stored.
    const IMPLICIT_BIT: u64 = 1 << FRACTION_BITS;
    /// The smallest positive `f64` is 2 to this power.
    const MIN_EXPONENT: i32 = -1074;

    if float == 0.0 {
        return "+0:".into();
    }
    let sign = if float < 0.0 { '-' } else { '+' };

    // Split the float's absolute value into two integers, so that it equals significand × 2^exponent.
    let bits = float.abs().to_bits();
    let fraction = bits % IMPLICIT_BIT;
    let biased_exponent = (bits >> FRACTION_BITS) as i32;
    let (significand, exponent) = match biased_exponent {
        // A subnormal float has no implicit bit, and the same scale as the smallest normal float.
        0 => (fraction, MIN_EXPONENT),
        _ => (IMPLICIT_BIT | fraction, MIN_EXPONENT + biased_exponent - 1),
    };

    // Rewrite the float as binary 1.xxx × 2^leading_power. `digits` holds the bits 1xxx, without trailing zeros.
    let leading_power = exponent + significand.ilog2() as i32;
    let digits = significand >> significand.trailing_zeros();
    if digits == 1 {
        // The float is a power of two: exactly 1 × 2^leading_power.
        format!("{sign}{leading_power}:1")
    } else {
        // The hash format requires a mantissa of at most 1, so write binary 1.xxx × 2^n as 0.1xxx × 2^(n + 1).
        format!("{sign}{}:0{digits:b}", leading_power + 1)
    }
}
