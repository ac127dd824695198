//! `Link` and `LinkString`: parsing, conversions, and their use as plain strings and map keys.

use std::collections::{BTreeMap, HashSet};

use serde::Deserialize;
use serde::de::value::{Error as ValueError, StrDeserializer};
use serde_dagjson::cid::multibase::{self, Base};
use serde_dagjson::cid::{CidGeneric, multihash::Multihash};
use serde_dagjson::{Cid, ErrorKind::*, Link, LinkString as DagLinkString, Set, Value, value};
use serde_memodbjson::LinkString as MemoLinkString;

use crate::check::{mentions, read_as_type_fails, reads, round_trip, round_trip_all, write_fails};
use crate::formats::{ALL, DAG, ENVELOPES, Format, MEMO, MULTIBASE, TJSON};
use crate::samples::{CID_BYTES, CID_V0, Field, cid, cid_v0, field, long_link, long_link_base32, map};

const BASE32: &str = "bafkqabiaaebagba";
const BASE64URL: &str = "uAVUABQABAgME";
const BASE58: &str = "zz38REg85UM1";
const BASE36: &str = "k56om9857h7rb8";
const BASE16: &str = "f015500050001020304";

fn link() -> Link {
    cid().into()
}

fn cid_v1(codec: u64, hash_code: u64, digest: &[u8]) -> Cid {
    Cid::new_v1(codec, Multihash::wrap(hash_code, digest).unwrap())
}

#[test]
fn a_link_converts_to_and_from_a_cid_text_and_bytes() {
    for (cid, text) in [(cid(), BASE32), (cid_v0(), CID_V0)] {
        let link = Link::from(cid);
        assert_eq!(link.to_string(), text);
        assert_eq!(link.as_bytes(), cid.to_bytes());
        assert_eq!(text.parse::<Link>().unwrap(), link);
        assert_eq!(Cid::try_from(&link).unwrap(), cid);
    }
    assert_eq!(long_link().to_string(), long_link_base32());
}

#[test]
fn a_link_does_not_convert_to_a_cid_that_is_too_small() {
    assert_eq!(Cid::try_from(&long_link()).unwrap_err().kind(), InvalidLink);
    assert_eq!(CidGeneric::<16>::try_from(&Link::from(cid_v0())).unwrap_err().kind(), InvalidLink);
}

#[test]
fn links_sort_as_their_cids_do() {
    // Sorted by their bytes, the CIDv0 would come last, and the varint 0x100 would come before 0xff.
    let cids = [
        cid_v0(),
        cid_v1(1, 0xff, &[9]),
        cid_v1(1, 0x100, &[9]),
        cid_v1(1, 0x100, &[0, 0]),
        cid_v1(0xff, 0, &[]),
        cid_v1(0x100, 0, &[]),
    ];
    assert!(cids.is_sorted());
    assert!(cids.map(Link::from).is_sorted_by(|a, b| a < b));
}

#[test]
fn a_link_has_the_same_parts_as_its_cid() {
    for cid in [cid(), cid_v0(), cid_v1(0x0129, 0xb220, &[7; 32]), cid_v1(u64::MAX, u64::MAX, &[])] {
        let link = Link::from(cid);
        assert_eq!(link.codec(), cid.codec());
        assert_eq!(link.hash_code(), cid.hash().code());
        assert_eq!(link.digest(), cid.hash().digest());
    }
    assert_eq!(long_link().digest(), [0; 65]);
}

#[test]
fn a_link_parses_from_every_base_that_a_cid_does() {
    for text in [BASE32, BASE64URL, BASE58, BASE36, BASE16, "BAFKQABIAAEBAGBA", "bAFKQABIAAEBAGBA"] {
        assert_eq!(text.parse::<Cid>().unwrap(), cid());
        assert_eq!(text.parse::<Link>().unwrap(), link(), "{text}");
    }

    let bases: Vec<Base> = ('\0'..='z').chain(['🚀']).filter_map(|prefix| Base::from_code(prefix).ok()).collect();
    assert!(bases.len() >= 25);
    for base in bases {
        for link in [link(), long_link()] {
            assert_eq!(multibase::encode(base, &link).parse::<Link>().unwrap(), link, "{base:?}");
        }
    }
}

#[test]
fn text_that_is_not_exactly_one_cid_is_rejected() {
    let v0_in_base16 = multibase::encode(Base::Base16Lower, cid_v0().to_bytes());
    for (text, reason) in [
        ("", "empty string"),
        ("é", "multibase prefix"),
        ("/ipfs/bafkqabiaaebagba", "multibase prefix"),
        ("z0", "not valid"),
        ("z", "invalid CID"),
        ("Q", "prefix"),
        ("f0155000500010203", "4 follow"),
        ("f01550005000102030405", "6 follow"),
        (&v0_in_base16, "CIDv0"),
        (&format!("z{CID_V0}"), "CIDv0"),
    ] {
        let error = text.parse::<Link>().unwrap_err();
        assert_eq!(error.kind(), InvalidLink, "{text}");
        mentions(error, reason);
    }
}

#[test]
fn only_bases_that_decode_in_quadratic_time_have_a_length_limit() {
    // The digest's length is a varint: 0x80 0x18 is 3,072, and 0x80 0x40 is 8,192.
    let inline = |len: &[u8], digest: &[u8]| Link::try_from(&[&[1, 0x55, 0], len, digest].concat()[..]).unwrap();
    let short_enough = inline(&[0x80, 0x18], &[0xff; 3072]);
    assert_eq!(multibase::encode(Base::Base10, &short_enough).parse::<Link>().unwrap(), short_enough);
    let longer = inline(&[0x80, 0x40], &[0xff; 8192]);
    assert_eq!(multibase::encode(Base::Base16Lower, &longer).parse::<Link>().unwrap(), longer);

    for prefix in ['9', 'k', 'K', 'z', 'Z'] {
        let error = format!("{prefix}{}", "2".repeat(8193)).parse::<Link>().unwrap_err();
        assert_eq!(error.kind(), InvalidLink);
        mentions(error, "at most 8192 digits");
    }
}

#[test]
fn a_link_in_a_document_still_has_only_its_formats_base() {
    for text in [BASE58, BASE36, BASE16, "BAFKQABIAAEBAGBA", "bAFKQABIAAEBAGBA"] {
        for format in [DAG, MULTIBASE] {
            assert_eq!(format.read::<Link>(&format!(r#"{{"/":"{text}"}}"#)).unwrap_err().kind(), InvalidLink);
        }
        assert_eq!(MEMO.read::<Link>(&format!(r#"{{"cid":"{text}"}}"#)).unwrap_err().kind(), InvalidLink);
        for format in ALL {
            read_as_type_fails::<BTreeMap<Link, u8>>(format, &format.write(&map([(text, 1)])).unwrap(), InvalidLink);
        }
    }
}

/// Returns a struct whose field `v` is the string `text`, in DAG-JSON, MemoDB JSON and TJSON.
fn as_field(text: &str) -> [String; 3] {
    [format!(r#"{{"v":"{text}"}}"#), format!(r#"{{"map":{{"v":"{text}"}}}}"#), format!(r#"{{"v:s":"{text}"}}"#)]
}

/// Returns a map from the key `text` to `true`, in DAG-JSON, MemoDB JSON and TJSON.
fn as_key(text: &str) -> [String; 3] {
    [format!(r#"{{"{text}":true}}"#), format!(r#"{{"map":{{"{text}":true}}}}"#), format!(r#"{{"{text}:b":true}}"#)]
}

#[test]
fn a_link_string_is_written_in_the_base_of_its_crate() {
    round_trip_all(&field(DagLinkString(link())), as_field(BASE32).each_ref().map(String::as_str));
    round_trip_all(&field(MemoLinkString(link())), as_field(BASE64URL).each_ref().map(String::as_str));

    round_trip(MULTIBASE, &DagLinkString(long_link()), &format!(r#""{}""#, long_link_base32()));
    let with_envelopes = ENVELOPES.write(&MemoLinkString(link())).unwrap();
    assert_eq!(with_envelopes, ENVELOPES.write(BASE64URL).unwrap());
    reads(ENVELOPES, &with_envelopes, &MemoLinkString(link()));
}

#[test]
fn a_link_string_is_a_map_key() {
    let dag_keys = BTreeMap::from([(DagLinkString(link()), true)]);
    let memo_keys = BTreeMap::from([(MemoLinkString(link()), true)]);
    round_trip_all(&dag_keys, as_key(BASE32).each_ref().map(String::as_str));
    round_trip_all(&memo_keys, as_key(BASE64URL).each_ref().map(String::as_str));

    let json = serde_json::to_string(&memo_keys).unwrap();
    assert_eq!(json, r#"{"uAVUABQABAgME":true}"#);
    assert_eq!(serde_json::from_str::<BTreeMap<DagLinkString, bool>>(&json).unwrap(), dag_keys);
}

#[test]
fn a_link_string_is_read_from_any_base_even_in_canonical_mode() {
    for format in [DAG, MEMO, TJSON, MULTIBASE, DAG.canonical().unwrap(), MEMO.canonical().unwrap()] {
        for text in [BASE32, BASE64URL, BASE58, BASE36, BASE16] {
            let document = format.write(&field(text)).unwrap();
            reads(format, &document, &field(DagLinkString(link())));
            reads(format, &document, &field(MemoLinkString(link())));
        }
    }
}

#[test]
fn a_link_string_is_a_plain_string_to_other_formats() {
    let cbor = serde_ipld_dagcbor::to_vec(&DagLinkString(link())).unwrap();
    assert_eq!(cbor, serde_ipld_dagcbor::to_vec(BASE32).unwrap());
    assert_eq!(serde_ipld_dagcbor::from_slice::<MemoLinkString>(&cbor).unwrap().0, link());

    // Web frameworks deserialize a path segment from a deserializer that has nothing but one string.
    assert_eq!(DagLinkString::deserialize(StrDeserializer::<ValueError>::new(BASE58)).unwrap().0, link());
}

#[test]
fn a_link_string_is_not_a_link_in_a_document() {
    for format in [DAG, MEMO] {
        read_as_type_fails::<DagLinkString>(format, &format.write(&link()).unwrap(), Mismatch);
    }
    assert!(serde_dagjson::links(&serde_dagjson::to_vec(&DagLinkString(link())).unwrap()).unwrap().is_empty());
}

#[test]
fn an_invalid_link_string_is_an_error_with_a_path() {
    for format in ALL {
        let error = format.read::<Field<MemoLinkString>>(&format.write(&field("f0155")).unwrap()).unwrap_err();
        assert_eq!(error.path(), "v");
        assert!(error.offset().is_some());
        mentions(error, "invalid CID");
    }

    let limited = Format::Dag(serde_dagjson::Options::new().max_bytes(BASE32.len()));
    assert_eq!(limited.write(&DagLinkString(link())).unwrap_err().kind(), SizeLimit);
}

#[test]
fn only_dag_jsons_link_string_can_write_a_cid_v0() {
    round_trip(DAG, &DagLinkString::from(cid_v0()), &format!(r#""{CID_V0}""#));

    let v0 = MemoLinkString::from(cid_v0());
    reads(MEMO, &format!(r#""{CID_V0}""#), &v0);
    assert_eq!(v0.to_string(), CID_V0);
    mentions(write_fails(MEMO, &field(v0), Custom, "v"), "CIDv0");
}

#[test]
fn a_link_string_displays_parses_and_converts() {
    assert_eq!(BASE58.parse::<DagLinkString>().unwrap().to_string(), BASE32);
    assert_eq!(format!("{:>14}", BASE58.parse::<MemoLinkString>().unwrap()), format!(" {BASE64URL}"));
    assert_eq!("x".parse::<DagLinkString>().unwrap_err().kind(), InvalidLink);
    assert_eq!(Link::from(MemoLinkString::from(link())), link());
    assert!(HashSet::from([DagLinkString::from(cid())]).contains(&link()));
}

/// A second `TryFrom<&_>` or `PartialEq` for `Link` would make these lines ambiguous, and break programs like them.
#[test]
fn conversions_to_a_link_are_inferred() {
    let parsed = Link::try_from(CID_BYTES.to_vec().as_ref()).unwrap();
    assert!(parsed == cid().into());
    assert!(parsed == BASE32.parse().unwrap());
}

#[test]
fn a_value_lists_its_links_in_document_order() {
    let [a, b, c] = [1, 2, 3].map(|byte| Link::from(cid_v1(0x55, 0, &[byte])));
    let value = value!({"z": a, "aa": [b, {"x": Set([&c, &a])}, [], "text"], "b": b});
    let links: Vec<Link> = value.links().cloned().collect();
    assert_eq!(links.iter().collect::<Vec<_>>(), [&b, &c, &a, &b, &a]);
    assert_eq!(links, serde_dagjson::links(&serde_dagjson::to_vec(&value).unwrap()).unwrap());

    assert_eq!(value!(a).links().collect::<Vec<_>>(), [&a]);
    assert_eq!(value!({"/": BASE32}).links().count(), 0);
}

#[test]
fn no_value_is_too_deep_to_list_its_links() {
    let mut deep = (0..200_000).fold(Value::from(cid()), |inner, _| Value::List(vec![inner]));
    assert_eq!(deep.links().count(), 1);

    // Take the value apart level by level, because dropping it whole would overflow the stack.
    while let Value::List(mut elements) = deep {
        deep = elements.remove(0);
    }
}
