//! The stack and the memory that the object hash takes.

use serde_tjson::{ErrorKind, Options, Value};

use crate::guard::with_timeout_and_small_stack;
use crate::meter::capped;

const ENVELOPES: Options = Options::new().envelopes(true);

#[test]
fn the_deepest_document_fits_the_stack() {
    with_timeout_and_small_stack(|| {
        let wrappers: [fn(Value) -> Value; 4] = [
            |inner| Value::List(vec![inner]),
            |inner| Value::List(vec![inner, Value::Null]),
            |inner| Value::Set(vec![inner, Value::Null]),
            |inner| Value::from_iter([("a", inner)]),
        ];
        for wrap in wrappers {
            let deepest = (0..256).fold(Value::Float(0.1), |inner, _| wrap(inner));
            ENVELOPES.object_hash(&deepest).unwrap();
            assert_eq!(ENVELOPES.object_hash(&wrap(deepest)).unwrap_err().kind(), ErrorKind::DepthLimit);
        }
    });
}

/// A set keeps 32 bytes for each member and an object 64, however short the member's text is. Each length here is one
/// more than a power of two, which is the worst case for a list of hashes that doubles its capacity.
#[test]
fn short_members_are_hashed_in_16_times_their_text() {
    with_timeout_and_small_stack(|| {
        for len in [4097, 8193, 65_537] {
            let set = Value::Set((0..len).map(Value::from).collect());
            let object: Value = (0..len).map(|number| (format!("{number:x}"), "")).collect();
            for value in [set, object] {
                let text_len = ENVELOPES.to_vec(&value).unwrap().len();
                capped(16 * text_len, || ENVELOPES.object_hash(&value)).unwrap();
            }
        }
    });
}
