//! The hooks with which `Embedded` reads a value ahead into a [`Value`], when it must see the value to know its type.
//!
//! That is needed for the value under a first key `"/"`, which decides whether its map is a link, and for the digits in
//! the map that stands for a number under `serde_json`'s `arbitrary_precision`. The hooks convert the links, bytes and
//! numbers at every level of the copy while it is built, so nothing is copied twice.

use alloc::{format, string::String};

use richjson_core::__private::{ValueHooks, foreign};
use serde::de::{Error, Visitor};

use super::outline::Outline;
use crate::adapter::encoded::Encoded;
use crate::reserved::{BYTES, SLASH};
use crate::{Map, Value};

/// The hooks for one copy. The function says whether a number must keep its digits, as [`keeps_digits_for`] does.
#[derive(Clone, Copy)]
pub(super) struct CopyHooks(pub(super) fn(&str) -> bool);

impl ValueHooks for CopyHooks {
    const FIRST_KEY: Option<&str> = Some(SLASH);

    fn convert_map(self, map: Value) -> crate::Result<Value> {
        match map.as_object().and_then(Map::first_key_value) {
            Some((key, value)) if outline_of(value).under(key) == Outline::Reserved => {
                decode_map(&map).unwrap_or_else(|| Err(reserved_map_error()))
            }
            _ => Ok(map),
        }
    }

    fn keeps_digits(self, digits: &str) -> bool {
        self.0(digits)
    }
}

/// Returns whether a visitor `V` that was passed to `deserialize_any` gets the `arbitrary_precision` number with these
/// `digits` in `serde_json`'s map form. Otherwise the visitor gets a 64-bit number.
pub(super) fn keeps_digits_for<'de, V: Visitor<'de>>(digits: &str) -> bool {
    if foreign::is_of_serde_json::<V::Value>() {
        return true;
    }
    // `Value` and `Ipld` have only 64-bit floats. An `f64` field cannot read the map form out of a buffer.
    if foreign::is_ours::<V::Value>() || foreign::is_of_ipld::<V::Value>() || foreign::is_buffer::<V>() {
        return false;
    }
    // Serde cannot ask a visitor whether it understands the map form, so an unknown visitor gets a float unless that
    // would lose a digit. `{:e}` prints the shortest digits that identify the float.
    digits.parse::<f64>().is_ok_and(|float| significant_digits(digits) != significant_digits(&format!("{float:e}")))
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

/// Returns as much of the outline of `value` as matters to a map around it. A `Value`'s keys are already sorted.
pub(super) fn outline_of(value: &Value) -> Outline {
    match value.as_object().and_then(Map::first_key_value) {
        Some((key, Value::String(_))) => Outline::String.under(key),
        _ if value.is_string() => Outline::String,
        _ => Outline::Other,
    }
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
