//! The marker types themselves, their unmarked counterparts, and markers in other serde formats.

use std::collections::{BTreeSet, HashSet};

use ipld_core::ipld::Ipld;
use serde::{Deserialize, Serialize};
use serde_dagjson::chrono::{DateTime, Utc};
use serde_dagjson::{Base16, Base32, ByteBuf, Cid, ErrorKind::*, Link, Set, Timestamp};

use super::any_marker::{AnyMarker, for_each_marker};
use crate::check::{mentions, read_as_type_fails, reads, round_trip, round_trip_all};
use crate::formats::{ALL, DAG, MEMO, TJSON};
use crate::samples::{CID_BYTES, Field, bytes, cid, field, time, timestamp};

#[test]
fn wrappers_dereference_or_convert_to_their_contents() {
    assert_eq!((Set(vec![1, 2]).len(), Base16([0u8; 3]).len(), Base32(vec![0u8]).len()), (2, 3, 1));
    assert_eq!(DateTime::<Utc>::from(timestamp()), time());
}

#[test]
fn an_optional_timestamp_may_be_absent() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Lease {
        #[serde(default, with = "serde_tjson::timestamp::option")]
        until: Option<DateTime<Utc>>,
    }
    round_trip_all(&Lease { until: None }, [r#"{"until":null}"#, r#"{"map":{"until":null}}"#, "{}"]);
}

#[test]
fn unmarked_times_and_sets_write_plainly_and_read_either_tag() {
    round_trip(TJSON, &field(time()), r#"{"v:s":"2001-09-09T01:46:40Z"}"#);
    reads(TJSON, r#"{"v:t":"2001-09-09T01:46:40Z"}"#, &field(time()));
    round_trip(TJSON, &field(HashSet::from([true])), r#"{"v:A<b>":[true]}"#);
    reads(TJSON, r#"{"v:S<b>":[true]}"#, &field(HashSet::from([true])));
}

#[test]
fn an_unmarked_vec_of_bytes_is_a_list_of_integers() {
    round_trip_all(&field(vec![7u8]), [r#"{"v":[7]}"#, r#"{"map":{"v":[7]}}"#, r#"{"v:A<u>":["7"]}"#]);
    for format in ALL {
        let text = format.write(&field(bytes())).unwrap();
        mentions(format.read::<Field<Vec<u8>>>(&text).unwrap_err(), "serde_bytes");
        mentions(format.read::<Field<[u8; 2]>>(&text).unwrap_err(), "serde_bytes");
    }
}

#[test]
fn a_binary_field_reads_every_base() {
    for text in [r#"{"v:d":"-_8"}"#, r#"{"v:d64":"-_8"}"#, r#"{"v:d32":"7p7q"}"#, r#"{"v:d16":"fbff"}"#] {
        reads(TJSON, text, &field(bytes()));
        reads(TJSON, text, &field(Base16(bytes())));
    }
    reads(TJSON, r#"{"v:d16":"015500050001020304"}"#, &field(cid()));
}

#[test]
fn links_bytes_and_strings_do_not_stand_in_for_each_other() {
    for format in [DAG, MEMO] {
        let link = format.write(&cid()).unwrap();
        read_as_type_fails::<ByteBuf>(format, &link, Mismatch);
        read_as_type_fails::<String>(format, &link, Mismatch);
        read_as_type_fails::<Cid>(format, r#""bafkqabiaaebagba""#, Mismatch);
        read_as_type_fails::<ByteBuf>(format, r#""SGk""#, Mismatch);
        read_as_type_fails::<ByteBuf>(format, "[1]", Mismatch);

        let bytes = format.write(&ByteBuf::from(CID_BYTES)).unwrap();
        assert_eq!(format.read::<Cid>(&bytes).unwrap_err().kind(), Mismatch);
        assert_eq!(format.read::<Link>(&bytes).unwrap_err().kind(), Mismatch);
    }
    read_as_type_fails::<String>(DAG, r#"{"/":{"bytes":"SGk"}}"#, Mismatch);
    read_as_type_fails::<Field<String>>(TJSON, r#"{"v:i":"1"}"#, Mismatch);
    read_as_type_fails::<Field<i8>>(TJSON, r#"{"v:s":"1"}"#, Mismatch);
}

#[test]
fn every_marker_goes_through_dag_cbor_and_plain_json() {
    for_each_marker(|marked, _| {
        let cbor = serde_ipld_dagcbor::to_vec(marked).unwrap();
        assert_eq!(&serde_ipld_dagcbor::from_slice::<AnyMarker>(&cbor).unwrap(), marked);
        let json = serde_json::to_string(marked).unwrap();
        assert_eq!(&serde_json::from_str::<AnyMarker>(&json).unwrap(), marked);
    });
}

#[test]
fn other_formats_see_links_bytes_strings_and_lists() {
    type All = (Link, Base16<ByteBuf>, Base32<ByteBuf>, Timestamp, Set<BTreeSet<u8>>);
    let all: All = (cid().into(), Base16(bytes()), Base32(bytes()), timestamp(), Set([1].into()));

    let ipld: Ipld = serde_ipld_dagcbor::from_slice(&serde_ipld_dagcbor::to_vec(&all).unwrap()).unwrap();
    let binary = Ipld::Bytes(bytes().into_vec());
    let rest = ["2001-09-09T01:46:40Z".into(), Ipld::List(vec![1.into()])];
    assert_eq!(ipld, Ipld::List([&[Ipld::Link(cid()), binary.clone(), binary][..], &rest].concat()));

    let json = r#"[[1,85,0,5,0,1,2,3,4],[251,255],[251,255],"2001-09-09T01:46:40Z",[1]]"#;
    assert_eq!(serde_json::to_string(&all).unwrap(), json);
}
