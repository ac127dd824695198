//! The `verify` subcommand.
//! The CIDs were made with Python's `hashlib`, except the BLAKE3 one, which has the published digest of `abc`.

use serde_dagjson::{Cid, Link};

use crate::run::{Folder, hex, run};

/// CIDs of the bytes `abc`.
const ABC: [&str; 13] = [
    "bafkreif2pall7dybz7vecqka3zo24irdwabwdi4wc55jznaq75q7eaavvu",
    "QmatYkNGZnELf8cAGdyJpUca2PyY4szai3RHyyWofNY1pY",
    "uAYGAwAESILp4Fr-PAc_qQUFA3l2uIiOwA2Gjlhd6nLQQ_2HyABWt",
    "bafkrgqg5v422de3bpk5myqltjgxcaqjrcltputujvf7kecu653tewvottiqzfgjke5h4dkbwxi6chi765o6uktkeensdz2aofknmst5fjssj6",
    "uAVWg5AIgvd2BPGNCOXIxce8_7phXm5SWTjuxyz5CcmLIwGjVIxk",
    "bafkr4ideg6z2yocgkez77nr3outtvdnvjdcvqrs5phnqh7jvtrwnlpm5qu",
    "bafkqaa3bmjrq",
    "baguqeeraxj4bnp4pahh6uqkbidpf3lrceoyagyndsylxvhfucd7wd4qacwwq",
    "zb2rhjCBERUodVMcKTiFjjbWP12nfh2nNKKcpDNHeQPReWC2G",
    "k2cwuedaprl9o36qe0a3p667a837sh0n447c46bmq1d6bg6z8tgmmqi5",
    "f01551220ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    "bafkrmib2tbo2ot7cewzaixaxfvv5hef5qvpqq3r6tvjfwrv74jcrcqyvgi",
    "bafkriqfxkgcqwgsxc2ffne6nsjfwwclobd3cdatuit3q3ccplubebutrfyiocfxjdevphsi2p3cxmr7dsnafonaljt2arvnfmwjpqj2o5rj7a",
];
/// The CIDs of `{"a":1,"b":2}` as DAG-JSON and as DAG-CBOR.
const DAG_JSON: &str = "baguqeeraimsyz73yh7tqg3mkimbt7ayk37da5qbxhashgveky5blrcbje53q";
const DAG_CBOR: &str = "bafyreifa2oxz5bxfkf7xfg5nazl6frxtw7idrgmjjsgwwm3vsb2mre5v4m";

fn link(digits: &str) -> Link {
    Link::try_from(hex(digits).as_slice()).unwrap()
}

/// Runs `verify` on `input`, which must not match, and returns the advice in the error message.
#[track_caller]
fn help(args: &str, input: impl AsRef<[u8]>) -> String {
    let message = run(&format!("verify {args}"), input).error(1);
    message.split_once("help: ").map_or("", |(_, help)| help).to_owned()
}

#[test]
fn a_match_is_silent_and_a_mismatch_shows_a_cid_that_matches() {
    for cid in ABC {
        assert_eq!(run(&format!("verify {cid}"), "abc").text(), "");
        for other in ["", "ab", "abd", "abcd"] {
            let message = run(&format!("verify {cid}"), other).error(1);
            let found = message.strip_prefix("<stdin>: error: the bytes do not match the CID: they have ").unwrap();
            assert_eq!(found[..2], cid[..2]);
            run(&format!("verify {found}"), other).bytes();
        }
    }
}

#[test]
fn the_cid_may_be_part_of_an_address() {
    for cid in ABC {
        let mismatch = run(&format!("verify {cid}"), "abd").error(1);
        for prefix in ["/ipfs/", "ipfs://", "/cid/"] {
            run(&format!("verify {prefix}{cid}"), "abc").bytes();
            assert_eq!(run(&format!("verify {prefix}{cid}"), "abd").error(1), mismatch);
        }
    }
    run("verify --from memodb-json /cid/uAXEAAfY", "null").bytes();

    let verify = |address: &str| run(&format!("verify {}", address.replace("CID", ABC[0])), "abc");
    for address in ["ipfs://CID/", "https://example.org/ipfs/CID?format=raw", "http://example.org:8000/cid/CID#a/b"] {
        verify(address).bytes();
    }
    for address in ["/ipfs/CID/file.txt", "ipfs://CID/a/"] {
        verify(address).assert_error(2, "has a path after its CID");
    }
    for address in ["/ipfs/", "ipfs://é", "/ipns/CID", "blocks/ipfs/CID", "https://CID", "CID/"] {
        verify(address).assert_error(2, "cannot read the CID");
    }
}

#[test]
fn a_final_newline_is_named() {
    for cid in ABC {
        assert!(help(cid, "abc\n").contains("newline is to blame: the bytes match without it"));
        assert!(help(cid, "abc\r\n").contains("without it"));
        assert_eq!(help(cid, "abd\n"), "");
    }
    assert!(help("bafkreihn5kx7h4lxjljirbtto4gg2zajpy4rxq3c27lpwneyfxpq57iyzm", "abc").contains("match with one"));
}

#[test]
fn the_encoding_is_blamed_only_if_the_data_is_the_same() {
    let blames_encoding = |args: &str, input: &[u8]| help(args, input).starts_with("only the encoding is to blame");
    assert!(blames_encoding(DAG_JSON, b"{\"b\": 2, \"a\": 1}\n"));
    assert!(!blames_encoding(DAG_JSON, br#"{"a":1,"b":2.0}"#));
    assert!(blames_encoding(DAG_CBOR, &hex("bf 6162 1802 6161 01 ff")));
    assert!(blames_encoding(&format!("{DAG_CBOR} --from dag-json"), br#"{"a":1,"b":2}"#));
    let null = "bafyreifqwkmiw256ojf2zws6tzjeonw6bpd5vza4i22ccpcq4hjv2ts7cm";
    assert!(!blames_encoding(null, &hex("f7")));
    let negative_zero = "baguqeeraibuuiurbk254qov46u67pzqbzkkz3ncmu3hszpaulh2bbxm6pg3a";
    assert!(help(negative_zero, "[ -0 ]").contains("multibase revision"));
}

#[test]
fn a_cid_that_cannot_be_checked_is_bad_usage() {
    let cases = [
        (link(&format!("01 55 11 14 {}", "00".repeat(20))).to_string(), "unknown hash 0x11"),
        (link("01 55 12 02 ba78").to_string(), "SHA-256 digest is truncated"),
        (link("01 55 1e 00").to_string(), "BLAKE3 digest is truncated"),
        (link(&format!("01 55 12 21 {}", "00".repeat(33))).to_string(), "too long"),
        ("block.dag-json".to_owned(), "the CID comes before the file"),
        ("mAVUAAA".to_owned(), "the CID `mAVUAAA`: it is in none of the bases"),
        ("z0".to_owned(), "is not valid base58"),
        ("ké".to_owned(), "is not valid base36"),
        ("file.json".to_owned(), "the CID comes before the file"),
        ("f".to_owned(), "invalid CID"),
        (format!("{}00", ABC[10]), "a digest of 32 bytes, but 33 follow"),
        (format!("z{}", ABC[1]), "a CIDv0 has no prefix"),
        (link(&format!("01 55 12 0f {}", "00".repeat(15))).to_string(), "fewer than 16"),
        (ABC[0][..50].to_owned(), "cannot read the CID"),
    ];
    for (cid, message) in cases {
        run(&format!("verify {cid}"), "abc").assert_error(2, message);
    }
    Folder::with(&[]).run(&format!("verify {} .", ABC[0])).assert_error(2, "cannot read .: ");
}

#[test]
fn a_truncated_digest_is_accepted_with_a_warning() {
    for whole in [ABC[0], ABC[3], ABC[4], ABC[5], ABC[11], ABC[12]] {
        let hash = *Cid::try_from(whole).unwrap().hash();
        for len in [16, hash.size() - 1] {
            let cid = Cid::new_v1(0x55, hash.truncate(len));
            let outcome = run(&format!("verify {cid}"), "abc");
            assert_eq!((outcome.status, outcome.stderr.lines().count()), (Some(0), 1));
            assert!(outcome.stderr.contains("warning: ") && outcome.stderr.contains(&format!("it has {len} bytes")));

            let message = run(&format!("verify {cid}"), "abd").error(1);
            let found = message.split_once("they have ").unwrap().1.trim_end();
            assert_eq!(found.len(), cid.to_string().len());
            assert_eq!(run(&format!("verify {found}"), "abd").status, Some(0));
            assert!(help(&cid.to_string(), "abc\n").contains("without it"));
        }
    }
}

#[test]
fn a_link_inside_a_document_must_still_be_base32() {
    for cid in &ABC[8..11] {
        run("check --from dag-json", format!(r#"{{"/":"{cid}"}}"#)).assert_error(1, "must be base32");
    }
}

#[test]
fn an_inline_cid_may_be_long_and_a_long_input_is_not_shown_as_one() {
    let cid = link(&format!("01 55 00 8020 {}", "07".repeat(4096)));
    run(&format!("verify {cid}"), [7; 4096]).bytes();
    run(&format!("verify {cid}"), [7; 4095]).assert_error(1, "they have bafk");
    run(&format!("verify {cid}"), [7; 100_000]).assert_error(1, "far longer");
}

#[test]
fn memodb_json_is_compared_as_a_node() {
    run("verify --from memodb-json uAXEAAfY", " null\n").bytes();
    run(&format!("verify --from memodb-json {}", link("01 71 00 01 f6")), "null").bytes();
    run("verify --from memodb-json uAXEAAfY", "true").assert_error(1, "it has uAXEAAfU");
    run("verify --from memodb-json uAXEAAfY", "nul").assert_error(1, "<stdin>:1:");
    assert!(help("uAXEAAfY", "null").contains("pass `--from memodb-json`"));
    assert!(help("uAVUAAkhp", r#"{"base64":"SGk="}"#).contains("pass `--from memodb-json`"));
    assert!(help(&format!("--from memodb-json {DAG_CBOR}"), "null").contains("MemoDB gives no CID of this kind"));

    let folder = Folder::with(&[("a.memodb-json", "null"), ("b.memodb-json", "abc")]);
    folder.run("verify uAXEAAfY a.memodb-json").bytes();
    folder.run(&format!("verify {} b.memodb-json", ABC[4])).bytes();
    folder.run(&format!("verify {} b.memodb-json", ABC[0])).bytes();
}
