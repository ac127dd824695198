//! The object hash agrees with a direct implementation of its definition, and does not depend on a document's encoding.

use proptest::prelude::*;
use serde_tjson::chrono::{DateTime, SecondsFormat, Utc};
use serde_tjson::{Options, RawValue, Value};
use sha2::{Digest, Sha256};

use crate::model::generate::{document, finite_float};
use crate::seeded;

/// Hashes `value` by the table in the documentation of `object_hash`, sharing no code with the library.
fn model_hash(value: &Value) -> Vec<u8> {
    let sorted = |mut parts: Vec<Vec<u8>>| {
        parts.sort();
        parts.concat()
    };
    let (tag, payload) = match value {
        Value::Null => (b'n', Vec::new()),
        Value::Bool(boolean) => (b'b', u8::from(*boolean).to_string().into()),
        Value::Integer(integer) => (b'i', integer.to_string().into()),
        Value::Float(float) => (b'f', model_float(*float).into()),
        Value::String(text) => (b'u', text.clone().into()),
        Value::Bytes(bytes) => (b'r', bytes.clone()),
        Value::Timestamp(time) => {
            (b't', DateTime::<Utc>::from(*time).to_rfc3339_opts(SecondsFormat::AutoSi, true).into())
        }
        Value::List(elements) => (b'l', elements.iter().flat_map(model_hash).collect()),
        Value::Set(members) => (b's', sorted(members.iter().map(model_hash).collect())),
        Value::Map(members) => {
            let pairs = members.iter().map(|(name, value)| [model_hash(&name.as_str().into()), model_hash(value)]);
            (b'd', sorted(pairs.map(|pair| pair.concat()).collect()))
        }
        other => panic!("TJSON cannot hold {other:?}"),
    };
    Sha256::digest([vec![tag], payload].concat()).to_vec()
}

/// Finds a float's digits by halving, doubling and subtracting, all of which are exact here.
fn model_float(float: f64) -> String {
    if float == 0.0 {
        return "+0:".into();
    }
    let mut mantissa = float.abs();
    let mut exponent = 0;
    while mantissa > 1.0 {
        mantissa /= 2.0;
        exponent += 1;
    }
    while mantissa <= 0.5 {
        mantissa *= 2.0;
        exponent -= 1;
    }

    let mut text = format!("{}{exponent}:", if float < 0.0 { '-' } else { '+' });
    while mantissa != 0.0 {
        text.push(if mantissa >= 1.0 { '1' } else { '0' });
        mantissa = mantissa.fract() * 2.0;
    }
    text
}

#[track_caller]
fn assert_float_matches_the_model(float: f64) {
    let hash = Options::new().envelopes(true).object_hash(&float).unwrap();
    assert_eq!(hash.to_vec(), model_hash(&float.into()), "{float:e}");
}

#[test]
fn every_power_of_two_and_its_neighbours_match_the_model() {
    let mut power = f64::from_bits(1);
    while power.is_finite() {
        for float in [power.next_down(), power, power.next_up(), -power] {
            assert_float_matches_the_model(float);
        }
        power *= 2.0;
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_float_matches_the_model(float in finite_float()) {
        assert_float_matches_the_model(float);
    }

    #[test]
    fn the_hash_is_that_of_the_written_document(data in document(), has_envelopes: bool) {
        let options = Options::new().envelopes(has_envelopes);
        match options.to_string_pretty(&data) {
            Err(error) => prop_assert_eq!(options.object_hash(&data).unwrap_err().to_string(), error.to_string()),
            Ok(text) => {
                let value: Value = options.from_str(&text)?;
                let expected = model_hash(&value);
                prop_assert_eq!(&options.object_hash(&data)?[..], &expected);
                prop_assert_eq!(&options.object_hash(&value)?[..], &expected);

                // A `RawValue` can only capture an object, and not a value in an envelope.
                if matches!(value, Value::Map(_)) {
                    prop_assert_eq!(&options.object_hash(&options.from_str::<RawValue>(&text)?)?[..], &expected);
                }
            }
        }
    }
}
