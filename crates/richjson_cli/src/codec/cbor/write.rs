//! Writes DAG-CBOR, each byte once.

use ciborium_ll::{Encoder, Header, simple};
use richjson_core::{Integer, Value};

use super::{LINK_PREFIX, LINK_TAG, LONGEST_HEAD, key_rank};

/// The first byte of a 64-bit float.
const DOUBLE: u8 = 0xfb;

/// Writes a value that fits DAG-CBOR.
pub fn write(value: &Value) -> Vec<u8> {
    let mut out = Vec::new();
    write_value(value, &mut out);
    out
}

fn write_value(value: &Value, out: &mut Vec<u8>) {
    match value {
        Value::Null => head(Header::Simple(simple::NULL), out),
        Value::Bool(boolean) => head(Header::Simple(if *boolean { simple::TRUE } else { simple::FALSE }), out),
        Value::Integer(integer) => head(integer_head(*integer), out),
        // The encoder would take the shortest float that is exact.
        Value::Float(float) => out.extend([DOUBLE].into_iter().chain(float.to_be_bytes())),
        Value::String(text) => write_text(text, out),
        Value::Bytes(bytes) => {
            head(Header::Bytes(Some(bytes.len())), out);
            out.extend(bytes);
        }
        Value::Link(link) => {
            head(Header::Tag(LINK_TAG), out);
            head(Header::Bytes(Some(1 + link.as_bytes().len())), out);
            out.push(LINK_PREFIX);
            out.extend(link.as_bytes());
        }
        Value::List(elements) => {
            head(Header::Array(Some(elements.len())), out);
            elements.iter().for_each(|element| write_value(element, out));
        }
        Value::Map(members) => {
            head(Header::Map(Some(members.len())), out);
            let mut members = Vec::from_iter(members);
            members.sort_unstable_by_key(|(key, _)| key_rank(key));
            for (key, member) in members {
                write_text(key, out);
                write_value(member, out);
            }
        }
        Value::Timestamp(_) | Value::Set(_) => unreachable!("`fit` leaves no timestamp and no set"),
    }
}

fn write_text(text: &str, out: &mut Vec<u8>) {
    head(Header::Text(Some(text.len())), out);
    out.extend(text.as_bytes());
}

fn head(header: Header, out: &mut Vec<u8>) {
    let mut bytes = [0; LONGEST_HEAD];
    let mut room = &mut bytes[..];
    Encoder::from(&mut room).push(header).expect("no head is longer");
    let len = LONGEST_HEAD - room.len();
    out.extend(&bytes[..len]);
}

fn integer_head(integer: Integer) -> Header {
    let negative = || Some(Header::Negative((!integer.as_i128()?).try_into().ok()?));
    integer.as_u64().map(Header::Positive).or_else(negative).expect("`fit` leaves no wider integer")
}
