//! A MemoDB node's CID is a hash of its CBOR, in which an item's head grows at the lengths 24, 256 and 65,536. The
//! encoder inserts the longer heads of lists and maps in a final pass, so these tests also nest them in one another.

use richjson_core::{Bytes, Link, Value};
use serde_memodbjson::to_cid;

#[test]
fn a_node_is_hashed_as_another_crate_writes_its_cbor() {
    let link: Link = "bafkqabiaaebagba".parse().unwrap();
    let scalars = [Value::Null, true.into(), false.into(), i64::MIN.into(), (-1e-7).into(), 1e21.into(), link.into()];
    for len in (0..3).chain(22..26).chain(254..258).chain([65_535, 65_536]) {
        let items = [
            Value::from("x".repeat(len)),
            Value::from((0..128u8).map(char::from).cycle().take(len).chain(['é']).collect::<String>()),
            Value::Bytes(vec![7; len]),
            Value::List(vec![Value::from(len as i64); len]),
            Value::List(scalars.iter().cycle().take(len).cloned().collect()),
            (0..len).map(|key| (format!("{key}\"]:"), Value::List(vec![]))).collect(),
        ];
        for item in items {
            let among_others = Value::List([vec![item.clone()], vec![Value::Null; 30], vec![item.clone()]].concat());
            for node in [Value::List(vec![item]), Value::from_iter([("map", among_others)])] {
                // The CID of a byte string is the hash of those bytes, so this compares the two encodings.
                let cbor = serde_ipld_dagcbor::to_vec(&node).unwrap();
                assert_eq!(to_cid(&node).unwrap().hash(), to_cid(Bytes::new(&cbor)).unwrap().hash(), "{len}");
            }
        }
    }
}
