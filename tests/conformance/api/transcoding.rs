//! `serde_transcode` hands a link over as a newtype called `<unknown>`, a name that anyone's type can have.

use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Deserializer, Serializer, Value, to_value};
use serde_transcode::{Transcoder, transcode};

use crate::check::round_trip_all;
use crate::samples::{CID_BYTES, cid, field};

const LINK: &str = r#"{"/":"bafkqabiaaebagba"}"#;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "<unknown>")]
struct Unknown(ByteBuf);

/// Fails if `serde_transcode` changes the name of its newtypes or of its `Transcoder`.
#[test]
fn a_transcoded_link_stays_a_link() {
    assert_eq!(to_value(Transcoder::new(&mut Deserializer::from_str(LINK))).unwrap(), Value::from(cid()));

    let cbor = serde_ipld_dagcbor::to_vec(&cid()).unwrap();
    let mut serializer = Serializer::new();
    transcode(&mut serde_ipld_dagcbor::de::Deserializer::from_slice(&cbor), &mut serializer).unwrap();
    assert_eq!(serializer.into_vec(), LINK.as_bytes());
}

#[test]
fn a_users_newtype_of_that_name_keeps_its_bytes() {
    round_trip_all(
        &field(Unknown(ByteBuf::from(CID_BYTES))),
        [
            r#"{"v":{"/":{"bytes":"AVUABQABAgME"}}}"#,
            r#"{"map":{"v":{"base64":"AVUABQABAgME"}}}"#,
            r#"{"v:d":"AVUABQABAgME"}"#,
        ],
    );
}

#[test]
fn a_transcoded_link_stays_a_link_behind_erased_serde() {
    let mut deserializer = Deserializer::from_str(LINK);
    let erased: &dyn erased_serde::Serialize = &Transcoder::new(&mut deserializer);
    assert_eq!(serde_dagjson::to_string(erased).unwrap(), LINK);
}
