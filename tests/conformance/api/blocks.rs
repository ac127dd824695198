//! Making and verifying DAG-JSON blocks, and computing the CIDs of MemoDB nodes.
//!
//! Except for BLAKE3, the expected hashes were computed with Python's `hashlib`.

use serde::Serialize;
use serde_dagjson::cid::{multibase::Base, multihash::Multihash};
use serde_dagjson::{Bytes, Cid, DAG_JSON_CODE, ErrorKind::*, HashAlgorithm, Options, Revision, Value};
use serde_dagjson::{from_block, to_block, to_block_with};
use serde_memodbjson::link_to_string;

use crate::check::mentions;
use crate::samples::{Entries, Field, bytes, cid, cid_v0, field, long_link, long_link_base64};

/// A valid block that is not in the canonical encoding, as another implementation might write it.
const FOREIGN: &[u8] = br#"{"b":"\u0008", "a":1e-07}"#;
const FOREIGN_SHA_256: &str = "baguqeeraaqdc3qqedftpzbj5pttagq4ak2zmsdj4dodjnefbnkwrhpcwzwda";
const FOREIGN_SHA_512: &str = "baguqee2ajpufmgbmaja2r3gyh62adtlwvwdwlu7o3ljphhvuaiunpezgpfphwmpjzswwt2f3bcjyrc66gurz6w7\
                               guijwfyckpmn5eqpg35q24ta";

fn cid_with(codec: u64, hash: u64, digest: &[u8]) -> Cid {
    Cid::new_v1(codec, Multihash::wrap(hash, digest).unwrap())
}

fn foreign_cids() -> [Cid; 3] {
    [FOREIGN_SHA_256.parse().unwrap(), FOREIGN_SHA_512.parse().unwrap(), cid_with(DAG_JSON_CODE, 0, FOREIGN)]
}

#[test]
fn a_block_is_the_compact_text_and_its_cid_in_either_revision() {
    for options in [Options::new(), Options::new().revision(Revision::Multibase)] {
        let (cid, block) = options.to_block(&field(bytes())).unwrap();
        assert_eq!(block, options.to_vec(&field(bytes())).unwrap());
        assert_eq!(cid, options.to_cid(&field(bytes())).unwrap());
        assert_eq!(options.from_block::<Field<_>>(&cid, &block).ok(), Some(field(bytes())));
    }
    let (cid, block) = to_block("borrowed").unwrap();
    assert_eq!(from_block::<&str>(&cid, &block).unwrap(), "borrowed");
}

#[test]
fn bytes_are_hashed_as_they_are_and_then_read_under_the_options() {
    for cid in foreign_cids() {
        assert_eq!(from_block::<Value>(&cid, FOREIGN).unwrap()["a"], 1e-7);
        let kind = |options: Options| options.from_block::<Value>(&cid, FOREIGN).unwrap_err().kind();
        assert_eq!(kind(Options::new().canonical(true)), NotCanonical);
        assert_eq!(kind(Options::new().max_bytes(4)), SizeLimit);
    }
}

#[test]
fn other_bytes_are_a_mismatch_before_they_are_parsed() {
    for cid in foreign_cids() {
        for block in [&[FOREIGN, b"\n"].concat(), &FOREIGN[..5], b"", b"\xff"] {
            assert_eq!(from_block::<Value>(&cid, block).unwrap_err().kind(), HashMismatch);
        }
    }
    mentions(from_block::<Value>(&to_block(&1).unwrap().0, FOREIGN).unwrap_err(), FOREIGN_SHA_256);
}

#[test]
fn a_cid_that_cannot_be_verified_gets_an_error_with_the_reason() {
    let [sha_256, sha_512, _] = foreign_cids().map(|cid| cid.hash().digest().to_vec());
    for (cid, kind, cause) in [
        (cid_with(0x71, 0x12, &sha_256), InvalidLink, "codec is 0x71"),
        (cid_v0(), InvalidLink, "codec is 0x70"),
        (cid_with(DAG_JSON_CODE, 0x1b, &sha_256), Unsupported, "unknown hash 0x1b"),
        (cid_with(DAG_JSON_CODE, 0x12, &sha_256[..20]), InvalidLink, "truncated"),
        (cid_with(DAG_JSON_CODE, 0x12, &[]), InvalidLink, "truncated"),
        (cid_with(DAG_JSON_CODE, 0x13, &sha_512[..32]), InvalidLink, "truncated"),
        (cid_with(DAG_JSON_CODE, 0x12, &sha_512), InvalidLink, "too long"),
    ] {
        let error = from_block::<Value>(&cid, FOREIGN).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
        mentions(error, cause);
    }
}

/// Each algorithm, with its multihash code and its digest of the block `[2]`. The BLAKE3 digest comes from a separate
/// implementation of the specification, which reproduces the published test vectors for inputs of 0 and 1 bytes.
const DIGESTS: [(HashAlgorithm, u64, &str); 6] = [
    (HashAlgorithm::Sha2_256, 0x12, "038966de9f6b9a901b20b4c6ca8b2a46009feebe031babc842d43690c0bc222b"),
    (
        HashAlgorithm::Sha2_512,
        0x13,
        "4ca814fde16bd9f4656d98c02c666184ea125a6fc27f2428076db5549e32dfe5\
         5ce0988929f88ea639c4ebda1f062c444d54bd0c28b7466f64957a7c862b83b1",
    ),
    (HashAlgorithm::Sha3_256, 0x16, "b082263082e2947a6858f338d96b4636ae35dbc787fc5e32881b77593703abbd"),
    (
        HashAlgorithm::Sha3_512,
        0x14,
        "190cc9bafd4bdc1362759fb72c013ab003c8ff2880acbd7ec0a97d08c833494d\
         5a2b40a75a970bfeaf0131d6710fd354f018c489ee6d206e50856176102ee65a",
    ),
    (HashAlgorithm::Blake2b256, 0xb220, "3efd3f9811032d07bd3878bdfd9153574b0b9a77a52f610ed6768a5b345e0262"),
    (HashAlgorithm::Blake3, 0x1e, "00d90f8e9b82803c657eece05542018247fb3d356b807c83f48a6204b11fe285"),
];

fn from_hex(digits: &str) -> Vec<u8> {
    Base::Base16Lower.decode(digits).unwrap()
}

#[test]
fn every_algorithm_makes_and_verifies_a_block() {
    for (algorithm, code, digest) in DIGESTS {
        let cid = cid_with(DAG_JSON_CODE, code, &from_hex(digest));
        assert_eq!(to_block_with(&[2], algorithm).unwrap(), (cid, b"[2]".to_vec()));
        assert_eq!(from_block::<[u8; 1]>(&cid, b"[2]").unwrap(), [2]);
        assert_eq!(from_block::<Value>(&cid, b"[3]").unwrap_err().kind(), HashMismatch);

        let truncated = cid_with(DAG_JSON_CODE, code, &from_hex(digest)[..31]);
        assert_eq!(from_block::<Value>(&truncated, b"[2]").unwrap_err().kind(), InvalidLink);
    }
}

#[test]
fn every_algorithm_follows_the_options() {
    let multibase = Options::new().revision(Revision::Multibase);
    for (algorithm, ..) in DIGESTS {
        let (cid, block) = multibase.to_block_with(&bytes(), algorithm).unwrap();
        assert_eq!(block, br#"{"/":{"bytes":"m+/8"}}"#);
        assert_eq!(multibase.canonical(true).from_block(&cid, &block).ok(), Some(bytes()));
        assert_eq!(multibase.max_bytes(4).from_block::<Value>(&cid, &block).unwrap_err().kind(), SizeLimit);
        assert_eq!(multibase.max_depth(1).to_block_with(&[[1]], algorithm).unwrap_err().kind(), DepthLimit);
    }
}

#[test]
fn a_blake3_digest_may_be_longer_than_32_bytes() {
    // These are the first 64 bytes of BLAKE3's published test vector for the empty input.
    let mut digest = from_hex(
        "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262\
         e00f03e7b69af26b7faaf09fcd333050338ddfe085b8cc869ca98b206c08243a",
    );
    let error_kind =
        |digest: &[u8]| from_block::<Value>(&cid_with(DAG_JSON_CODE, 0x1e, digest), b"").unwrap_err().kind();

    // An empty block that passes verification then fails to parse, with `Eof`.
    for len in [32, 33, 64] {
        assert_eq!(error_kind(&digest[..len]), Eof);
    }
    digest[63] ^= 1;
    assert_eq!(error_kind(&digest), HashMismatch);
}

fn node_cid(node: &(impl ?Sized + Serialize)) -> Cid {
    serde_memodbjson::to_cid(node).unwrap()
}

#[test]
fn a_small_memodb_node_is_inline_in_its_cid() {
    let inline = |codec, block: &[u8]| cid_with(codec, 0, block);
    assert_eq!(node_cid(Bytes::new(&[7; 34])), inline(0x55, &[7; 34]));
    assert_eq!(node_cid(Bytes::new(b"")), inline(0x55, b""));
    assert_eq!(node_cid(&[bytes()]), inline(0x71, b"\x81\x42\xfb\xff"));
    assert_eq!(node_cid(&cid()), inline(0x71, b"\xd8\x2a\x4a\x00\x01\x55\x00\x05\x00\x01\x02\x03\x04"));
    assert_eq!(node_cid(&(23, 24u128, -25, 1.5f32)), inline(0x71, b"\x84\x17\x18\x18\x38\x18\xfb\x3f\xf8\0\0\0\0\0\0"));
    let map = Entries(vec![("aa", vec![]), ("\n", vec![true]), ("b", vec![false])]);
    assert_eq!(node_cid(&map), inline(0x71, b"\xa3\x61\n\x81\xf5\x61b\x81\xf4\x62aa\x80"));

    assert_eq!(node_cid(&[[-f64::NAN]]), inline(0x0171, b"\x81\x81\xfb\x7f\xf8\0\0\0\0\0\0"));
    assert_eq!([(1u64 << 63) - 1, 1 << 63].map(|integer| node_cid(&field(integer)).codec()), [0x71, 0x0171]);
}

#[test]
fn a_larger_memodb_node_is_hashed() {
    let deepest = (1..256).fold(Value::List(vec![]), |inner, _| [inner].into());
    for (cid, expected) in [
        (node_cid(Bytes::new(&[0; 35])), "uAVWg5AIgCyGcf90FWS8xUztk7dBTAc-FnwRZhzOQNqGgXUoRWj0"),
        (node_cid(&"a".repeat(33)), "uAXGg5AIgdOaxiLnI4I3_3msPcWF8Z2XaejwFchnNQhQ2COCxMkE"),
        (node_cid(&vec![[0; 0]; 65_536]), "uAXGg5AIgtUhk7-5V3TojFMbRr1ZX3O9TEE7LDSN676zP_vgEZlM"),
        (node_cid(&deepest), "uAXGg5AIga16BCyKX5Lc3GRnWNkA14kRHQyXUToLqdLz5XGEPEDo"),
    ] {
        assert_eq!(link_to_string(&cid.into()).unwrap(), expected);
    }
}

#[test]
fn a_value_that_memodb_json_cannot_hold_has_no_cid() {
    let options = serde_memodbjson::Options::new();
    for (result, kind) in [
        (options.to_cid(&field(cid_v0())), InvalidLink),
        (options.to_cid(&field(i128::from(i64::MIN) - 1)), OutOfRange),
        (options.to_cid(&field(Entries(vec![("a", 1), ("a", 2)]))), DuplicateKey),
        (options.max_depth(1).to_cid(&field([1])), DepthLimit),
    ] {
        assert_eq!(result.map_err(|error| (error.kind(), error.path().to_owned())), Err((kind, "v".to_owned())));
    }
    assert_eq!(options.max_bytes(3).to_cid("long").unwrap_err().kind(), SizeLimit);
}

#[test]
fn a_link_of_any_length_is_encoded_as_the_memodb_server_prints_it() {
    assert_eq!(link_to_string(&long_link()).unwrap(), format!("u{}", long_link_base64()));
    assert_eq!(link_to_string(&cid_v0().into()).unwrap_err().kind(), InvalidLink);
}
