//! Signs a TJSON record's object hash, re-encodes the record as a service in between might, and verifies the signature.
//!
//! A signature over the text would break here, because TJSON has no canonical form. The object hash covers only the
//! data. It needs the feature `sha2`.

use ed25519_dalek::{Signer, SigningKey};
use serde::Serialize;
use serde_tjson::{Base16, Set, Timestamp, Value, object_hash};

#[derive(Serialize)]
struct AuditRecord {
    sequence: u64,
    time: Timestamp,
    actor: &'static str,
    roles: Set<Vec<&'static str>>,
    session: Base16<[u8; 4]>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A fixed key keeps the example short. A real key must be random and secret.
    let signing_key = SigningKey::from_bytes(&[7; 32]);
    let verifying_key = signing_key.verifying_key();

    // The signer hashes its own struct, and sends the text and the signature.
    let record = AuditRecord {
        sequence: 41,
        time: "2026-03-14T09:26:53Z".parse()?,
        actor: "ada",
        roles: Set(vec!["deploy", "audit"]),
        session: Base16([0xca, 0xfe, 0xf0, 0x0d]),
    };
    let signature = signing_key.sign(&object_hash(&record)?);
    let sent = serde_tjson::to_string(&record)?;
    println!("sent:      {sent}");

    // A service in between passes the record through a `Value`, which sorts the members and turns `d16` into `d`.
    let forwarded = serde_tjson::to_string(&serde_tjson::from_str::<Value>(&sent)?)?;
    println!("forwarded: {forwarded}");
    assert_ne!(forwarded, sent);

    // The verifier hashes a `Value`. A struct would ignore unknown members, so its hash would not show added ones.
    let mut received: Value = serde_tjson::from_str(&forwarded)?;
    verifying_key.verify_strict(&object_hash(&received)?, &signature).expect("the data has not changed");
    println!("the signature is valid for the re-encoded record");

    // Any change to the data breaks the signature.
    received["actor"] = "eve".into();
    assert!(verifying_key.verify_strict(&object_hash(&received)?, &signature).is_err());
    println!("the signature is invalid once the actor is changed");
    Ok(())
}
