//! Lets `Embedded` read a value ahead into a [`Value`], when it must see the content to choose a visitor method.
//!
//! There are two such cases. The value under a first key `"/"` decides whether its map is a link or bytes. And with its
//! feature `arbitrary_precision`, `serde_json` presents a number as a map that holds the digits. [`CopyHooks`] converts
//! nested links, bytes and numbers while the `Value` is built, so no second pass is needed.

use alloc::{format, string::String};

use richjson_core::__private::{ValueHooks, foreign};
use serde::de::{Error, Visitor};

use super::outline::Outline;
use crate::adapter::encoded::Encoded;
use crate::reserved::{BYTES, SLASH};
use crate::{Map, Value};

/// Decodes maps such as `{"/":"bafy…"}` to links and bytes while a `Value` is built.
///
/// `serde_json`'s feature `arbitrary_precision` also presents numbers as maps. The function in the field gets the
/// digits of such a number, and returns `true` to keep the map, or `false` to convert it to an integer or an `f64`.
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

/// Decides how an `arbitrary_precision` number reaches `V`, a visitor that was passed to `deserialize_any`. Returns
/// `true` to pass the map `{"$serde_json::private::Number":"<digits>"}`, and `false` to pass a 64-bit number.
pub(super) fn keeps_digits_for<'de, V: Visitor<'de>>(digits: &str) -> bool {
    if foreign::is_of_serde_json::<V::Value>() {
        return true;
    }
    // `Value` and `Ipld` have only 64-bit floats, so they get a number. So does the buffer that serde fills for
    // `flatten` and untagged enums, because an `f64` field could not read the digits back from it.
    if foreign::is_ours::<V::Value>() || foreign::is_of_ipld::<V::Value>() || foreign::is_buffer::<V>() {
        return false;
    }
    // Any other visitor may not understand `serde_json`'s map of digits, so keep the digits only if an `f64` would lose
    // some of them. `{:e}` prints the shortest digits that identify the float.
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

/// Classifies `value` just enough to tell whether `{"/":value}` starts like a link or like bytes. That depends on
/// whether `value` is a string, or a map that starts with `{"bytes":"…"`. A `Value`'s keys are already sorted.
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

/// Decodes `{"/":"…"}` to a link and `{"/":{"bytes":"…"}}` to bytes. Returns `None` for any other value.
pub(super) fn decode_map(map: &Value) -> Option<crate::Result<Value>> {
    decode_under_slash(only_member(map, SLASH)?)
}

/// Decodes the `value` in `{"/":value}`: a string to a link, and `{"bytes":"…"}` to bytes. Otherwise returns `None`.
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
