//! Generates the random documents that the tests exchange with other libraries.
//!
//! The seed is fixed, so every run tests the same documents. The DAG-JSON and TJSON tests share the scalar generators.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use richjson_core::Value;

const DOCUMENT_COUNT: u32 = 3_000;
const SEED: u64 = 0x0129;

/// Runs `check` on each generated document. If it panics, reports the smallest document that fails.
pub fn for_each(documents: impl Strategy<Value = Value>, check: impl FnMut(&Value)) {
    let config = Config {
        cases: DOCUMENT_COUNT,
        rng_seed: RngSeed::Fixed(SEED),
        failure_persistence: None,
        ..Config::default()
    };
    let check = std::cell::RefCell::new(check);
    let outcome = TestRunner::new(config).run(&documents, |document| {
        check.borrow_mut()(&document);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Generates a character. Half are ASCII, so that many need an escape.
pub fn character() -> impl Strategy<Value = char> + Clone {
    prop_oneof![proptest::char::range('\0', '\x7f'), any::<char>()]
}

pub fn text(characters: impl Strategy<Value = char>, max_len: usize) -> impl Strategy<Value = String> {
    vec(characters, 0..=max_len).prop_map(String::from_iter)
}

pub fn string() -> impl Strategy<Value = Value> {
    text(character(), 40).prop_map(Value::String)
}

/// Generates bytes, often enough of them to reach the SIMD code for base64.
pub fn bytes() -> impl Strategy<Value = Value> {
    vec(any::<u8>(), 0..100).prop_map(Value::Bytes)
}

/// Generates a finite float. Half are short decimals around the exponents at which scientific notation begins.
pub fn float() -> impl Strategy<Value = f64> {
    let decimal = (any::<i16>(), -12..=24).prop_map(|(digits, power)| format!("{digits}e{power}").parse().unwrap());
    prop_oneof![any::<f64>().prop_filter("finite", |float| float.is_finite()), decimal]
}

/// Generates a DAG-JSON document from the given generators for floats, links and the characters of keys. The reserved
/// key `"/"` never occurs.
pub fn nested(
    float: impl Strategy<Value = f64> + 'static,
    link: impl Strategy<Value = Value> + 'static,
    key_character: impl Strategy<Value = char> + Clone + 'static,
) -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (any::<i128>(), 0..128).prop_map(|(bits, shift)| Value::from(bits >> shift)),
        any::<u128>().prop_map(Value::from),
        float.prop_map(Value::from),
        string(),
        bytes(),
        link,
    ];
    scalar.prop_recursive(5, 48, 6, move |value| {
        let key = text(key_character.clone(), 4).prop_filter("not reserved", |key| key != "/");
        prop_oneof![vec(value.clone(), 0..8).prop_map(Value::List), btree_map(key, value, 0..8).prop_map(Value::Map)]
    })
}
