//! The hooks with which `Embedded` reads a value ahead into a [`Value`], when it must see the value to know its type.
//!
//! That is needed for the value under a first key `"/"`, which decides whether its map is a link, and for the digits in
//! the map that stands for a number under `serde_json`'s `arbitrary_precision`. The hooks convert the links, bytes and
//! numbers at every level of the copy while it is built, so nothing is copied twice.

use alloc::{format, string::String};

use richjson_core::__private::{ValueHooks, foreign};
use serde::de::{Error, Visitor};

use super::outline::Outline;
use crate::Value;
use crate::adapter::encoded::Encoded;
use crate::reserved::{BYTES, SLASH, ValueStart};

/// Which `arbitrary_precision` numbers become an `f64`. The others stay in `serde_json`'s map form, with all their
/// digits.
#[derive(Clone, Copy)]
pub(super) enum NumberRounding {
    Never,
    /// Only a number that an `f64` holds without losing a digit, such as `1.5`.
    IfExact,
    Always,
}

impl NumberRounding {
    /// Returns the rounding that suits a visitor `V` that was passed to `deserialize_any`. Serde cannot ask a visitor
    /// whether it understands the map form, so an unknown visitor gets the choice that never loses a digit.
    pub(super) fn for_visitor<'de, V: Visitor<'de>>() -> Self {
        if foreign::is_of_serde_json::<V::Value>() {
            Self::Never
        } else if foreign::is_ours::<V::Value>() || foreign::is_of_ipld::<V::Value>() || foreign::is_buffer::<V>() {
            // `Value` and `Ipld` have only 64-bit floats. An `f64` field cannot read the map form out of a buffer.
            Self::Always
        } else {
            Self::IfExact
        }
    }
}

impl ValueHooks for NumberRounding {
    const FIRST_KEY: Option<&str> = Some(SLASH);

    fn convert_map(self, map: Value) -> crate::Result<Value> {
        match Outline::of_value(&map).reserved_for() {
            None => Ok(map),
            Some(_) => decode_map(&map).unwrap_or_else(|| Err(reserved_map_error())),
        }
    }

    fn keeps_digits(self, digits: &str) -> bool {
        match self {
            Self::Never => true,
            Self::Always => false,
            // `{:e}` prints the shortest digits that identify the float.
            Self::IfExact => digits
                .parse::<f64>()
                .is_ok_and(|float| significant_digits(digits) != significant_digits(&format!("{float:e}"))),
        }
    }
}

/// Returns the digits of a number without its sign, point, exponent, leading zeros and the zeros that end a fraction.
/// For example, both `-0.0150` and `1.5e-2` have the digits `15`.
fn significant_digits(number: &str) -> String {
    let mut mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    if mantissa.contains('.') {
        mantissa = mantissa.trim_end_matches(['0', '.']);
    }
    mantissa.trim_start_matches(['-', '0', '.']).replace('.', "")
}

/// Returns the value under `key`, if `map` is a map with no other member.
fn only_member<'a>(map: &'a Value, key: &str) -> Option<&'a Value> {
    map.as_object().filter(|members| members.len() == 1)?.get(key)
}

/// Decodes `map` to a link or to bytes, or returns `None` if it does not have exactly the form of either.
pub(super) fn decode_map(map: &Value) -> Option<crate::Result<Value>> {
    decode_under_slash(only_member(map, SLASH)?)
}

/// Like [`decode_map`], for the value of a map whose only key is `"/"`.
pub(super) fn decode_under_slash(value: &Value) -> Option<crate::Result<Value>> {
    let encoded = match value.as_str() {
        Some(cid) => Encoded::Link(cid.into()),
        None => Encoded::Bytes(only_member(value, BYTES)?.as_str()?.into()),
    };
    Some(encoded.decode())
}

pub(super) fn reserved_map_error<E: Error>() -> E {
    E::custom(
        "expected a plain map, found a link, bytes or a map that starts like them; such a map is reserved, and must \
         have no other key",
    )
}
