//! Writes a log of cryptographic keys in TJSON, one record per line, and reads it back as a stream.
//!
//! TJSON (tagged JSON) appends a type tag to each member's name, as in `"serial:u"` for an unsigned integer. Most tags
//! follow from the Rust type. Serde has no notion of a timestamp, a set or hexadecimal data, so those fields are marked
//! with `#[serde(with = "...")]`.
//!
//! Run `cargo run --example tjson_record`.

use std::collections::BTreeSet;
use std::io::Write;

use serde::{Deserialize, Serialize};
use serde_tjson::chrono::{DateTime, TimeDelta, Utc};

/// What a key may be used for.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Purpose {
    Sign,
    Encrypt,
}

/// One line of the log. The `with` attributes select TJSON's tags, while the fields keep their ordinary Rust types.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct KeyRecord {
    serial: u64,
    /// Binary data in hexadecimal, with the tag `d16`.
    #[serde(with = "serde_tjson::base16")]
    public_key: [u8; 8],
    /// A set of strings, with the tag `S<s>`.
    #[serde(with = "serde_tjson::set")]
    purposes: BTreeSet<Purpose>,
    /// A timestamp, with the tag `t`.
    #[serde(with = "serde_tjson::timestamp")]
    issued: DateTime<Utc>,
    /// TJSON has no null, so `None` is omitted. The `default` attribute reads the missing member back as `None`.
    #[serde(default, with = "serde_tjson::timestamp::option")]
    expires: Option<DateTime<Utc>>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let issued = "2026-03-14T09:26:53Z".parse()?;
    let records = [
        KeyRecord {
            serial: u64::MAX,
            public_key: 0x3d40_17c3_e843_895a_u64.to_be_bytes(),
            purposes: BTreeSet::from([Purpose::Sign, Purpose::Encrypt]),
            issued,
            expires: Some(issued + TimeDelta::days(90)),
        },
        KeyRecord { serial: 2, public_key: [0xab; 8], purposes: BTreeSet::new(), issued, expires: None },
    ];

    // Write one record per line. A `Vec<u8>` stands in for a file here; any `io::Write` works.
    let mut log = Vec::new();
    for record in &records {
        serde_tjson::to_writer(&mut log, record)?;
        writeln!(log)?;
    }
    let log = String::from_utf8(log)?;
    print!("{log}");

    // `stream` reads one record at a time from any `io::Read`, so a log need not fit in memory.
    let read: Vec<KeyRecord> = serde_tjson::stream(log.as_bytes()).collect::<Result<_, _>>()?;
    assert_eq!(read, records);

    // Damage the log so that the first set contains "sign" twice. The reader rejects the duplicate.
    let damaged_log = log.replace("encrypt", "sign");
    let mut results = serde_tjson::stream::<KeyRecord, _>(damaged_log.as_bytes());
    let error = results.find_map(Result::err).expect("a set's members are unique");
    println!("{error}");
    Ok(())
}
