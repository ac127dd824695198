//! Binary data and CIDs each have exactly one valid encoding in a format, and every byte of a CID is validated.

use serde_dagjson::cid::multibase::Base::{Base32Lower, Base58Btc, Base64Url};
use serde_dagjson::{Base16, Base32, ByteBuf, Cid, ErrorKind::*, Link};

use crate::check::{read_as_type_fails, rejects, round_trip, round_trip_all};
use crate::formats::{DAG, MEMO, MULTIBASE, TJSON};
use crate::samples::{CID_BYTES, CID_V0, Field, cid_v0, field};

#[test]
fn the_vectors_of_rfc_4648() {
    for (plain, padded, base32, base16) in [
        ("", "", "", ""),
        ("f", "Zg==", "my", "66"),
        ("fo", "Zm8=", "mzxq", "666f"),
        ("foo", "Zm9v", "mzxw6", "666f6f"),
        ("foob", "Zm9vYg==", "mzxw6yq", "666f6f62"),
        ("fooba", "Zm9vYmE=", "mzxw6ytb", "666f6f6261"),
        ("foobar", "Zm9vYmFy", "mzxw6ytboi", "666f6f626172"),
    ] {
        let bytes = ByteBuf::from(plain);
        let base64 = padded.trim_end_matches('=');
        round_trip(DAG, &bytes, &format!(r#"{{"/":{{"bytes":"{base64}"}}}}"#));
        round_trip(MULTIBASE, &bytes, &format!(r#"{{"/":{{"bytes":"m{base64}"}}}}"#));
        round_trip(MEMO, &bytes, &format!(r#"{{"base64":"{padded}"}}"#));
        round_trip(TJSON, &field(bytes.clone()), &format!(r#"{{"v:d":"{base64}"}}"#));
        round_trip(TJSON, &field(Base32(bytes.clone())), &format!(r#"{{"v:d32":"{base32}"}}"#));
        round_trip(TJSON, &field(Base16(bytes)), &format!(r#"{{"v:d16":"{base16}"}}"#));
    }
}

/// The texts here have whitespace, the wrong alphabet or letter case, non-zero trailing bits, or an impossible length.
#[test]
fn other_encodings_of_binary_data_are_rejected() {
    for (format, template, invalid_texts) in [
        (DAG, r#"{"/":{"bytes":"@"}}"#, &["+/ 8", r"+/8\n", "-_8", "+/9", "Zh", "Z", "é"][..]),
        (MULTIBASE, r#"{"/":{"bytes":"m@"}}"#, &["+/ 8", r"+/8\n", "-_8", "+/9", "Zh", "Z"]),
        (MEMO, r#"{"base64":"@"}"#, &["+/ 8", "-_8=", "+/9=", "Zh==", "Z===", "Zg==Zg=="]),
        (TJSON, r#"{"v:d":"@"}"#, &["-_ 8", r"-_8\n", "+/8", "-_9", "Zh", "Z"]),
        (TJSON, r#"{"v:d32":"@"}"#, &["7p 7q", "7P7Q", "1p7q", "7p7r", "m", "mzx"]),
        (TJSON, r#"{"v:d16":"@"}"#, &["fb ff ", "fbFF", "0xfb", "fg", "fbf"]),
    ] {
        for invalid in invalid_texts {
            // The long prefix is valid text, and makes the decoder use its SIMD code.
            for prefix in [String::new(), "a".repeat(128)] {
                rejects(format, InvalidBytes, &[&template.replace('@', &format!("{prefix}{invalid}"))]);
            }
        }
    }
}

#[test]
fn every_part_of_a_cid_is_validated() {
    let long_varint = [&[1][..], &[0xff; 10], &[1, 0, 0]].concat();
    for (problem, bytes) in [
        ("nothing", &[][..]),
        ("no multihash", &[1, 0x55]),
        ("no digest length", &[1, 0x55, 0]),
        ("an explicit version 0", &[0, 0x55, 0, 1, 7]),
        ("version 2", &[2, 0x55, 0, 1, 7]),
        ("a padded version", &[0x81, 0, 0x55, 0, 1, 7]),
        ("a padded codec", &[1, 0xd5, 0, 0, 1, 7]),
        ("a padded hash code", &[1, 0x55, 0x80, 0, 1, 7]),
        ("a padded length", &[1, 0x55, 0, 0x81, 0, 7]),
        ("a codec past 64 bits", &long_varint),
        ("a short digest", &[1, 0x55, 0, 2, 7]),
        ("a trailing byte", &[1, 0x55, 0, 1, 7, 7]),
    ] {
        assert_eq!(Link::try_from(bytes).expect_err(problem).kind(), InvalidLink);
        rejects(DAG, InvalidLink, &[&format!(r#"{{"/":"b{}"}}"#, Base32Lower.encode(bytes))]);
        rejects(MEMO, InvalidLink, &[&format!(r#"{{"cid":"u{}"}}"#, Base64Url.encode(bytes))]);
        let tjson = format!(r#"{{"v:d":"{}"}}"#, Base64Url.encode(bytes));
        read_as_type_fails::<Field<Cid>>(TJSON, &tjson, InvalidLink);
        read_as_type_fails::<Field<Link>>(TJSON, &tjson, InvalidLink);
    }
}

#[test]
fn a_dag_json_link_has_one_encoding() {
    for text in [
        "BAFKQABIAAEBAGBA",
        "bAFKQABIAAEBAGBA",
        "bafkqabiaaebagba=",
        "bafkqabiaaebagbb",
        " bafkqabiaaebagba",
        "/ipfs/bafkqabiaaebagba",
        "uAVUABQABAgME",
        &format!("z{}", Base58Btc.encode(CID_BYTES)),
        &format!("z{CID_V0}"),
        &format!("b{}", Base32Lower.encode(cid_v0().to_bytes())),
        &format!("{CID_V0}1"),
        &CID_V0[..45],
        &CID_V0.replace('1', "0"),
        &format!("Qm{}", "z".repeat(44)),
    ] {
        rejects(DAG, InvalidLink, &[&format!(r#"{{"/":"{text}"}}"#)]);
    }
}

#[test]
fn an_inline_cid_of_four_kibibytes_is_a_link() {
    let bytes = [&[1, 0x55, 0, 0x80, 0x20][..], &[0xab; 4096]].concat();
    let base32 = Base32Lower.encode(&bytes);
    let base64 = Base64Url.encode(&bytes);
    let texts = [
        format!(r#"{{"v":{{"/":"b{base32}"}}}}"#),
        format!(r#"{{"map":{{"v":{{"cid":"u{base64}"}}}}}}"#),
        format!(r#"{{"v:d":"{base64}"}}"#),
    ];
    round_trip_all(&field(Link::try_from(&bytes[..]).unwrap()), texts.each_ref().map(String::as_str));
    for (format, text) in [DAG, MEMO, TJSON].into_iter().zip(&texts) {
        read_as_type_fails::<Field<Cid>>(format, text, InvalidLink);
    }
}
