//! Writes a `Value` as DAG-CBOR.
//!
//! DAG-CBOR requires sorted map keys, so the members of each map are sorted before any of them is written.

use ciborium_ll::{Encoder, Header, simple};
use richjson_core::{Integer, Value};

use super::rules::{LINK_PREFIX, LINK_TAG, MAX_HEADER_LEN, sort_key};

/// The byte that starts a 64-bit float in CBOR.
const FLOAT_64_PREFIX: u8 = 0xfb;

/// Writes `value` as DAG-CBOR. The caller must first replace the values that DAG-CBOR cannot represent, such as sets
/// and timestamps, by calling `coerce::coerce`.
pub fn write(value: &Value) -> Vec<u8> {
    let mut out = Vec::new();
    write_value(value, &mut out);
    out
}

fn write_value(value: &Value, out: &mut Vec<u8>) {
    match value {
        Value::Null => write_header(Header::Simple(simple::NULL), out),
        Value::Bool(false) => write_header(Header::Simple(simple::FALSE), out),
        Value::Bool(true) => write_header(Header::Simple(simple::TRUE), out),
        Value::Integer(integer) => write_header(integer_header(*integer), out),
        // Write the float by hand, because DAG-CBOR requires 64 bits for every float. The `ciborium_ll` encoder would
        // use 16 or 32 bits where that loses no precision.
        Value::Float(float) => {
            out.push(FLOAT_64_PREFIX);
            out.extend(float.to_be_bytes());
        }
        Value::String(text) => write_text(text, out),
        Value::Bytes(bytes) => {
            write_header(Header::Bytes(Some(bytes.len())), out);
            out.extend(bytes);
        }
        Value::Link(link) => {
            write_header(Header::Tag(LINK_TAG), out);
            write_header(Header::Bytes(Some(1 + link.as_bytes().len())), out);
            out.push(LINK_PREFIX);
            out.extend(link.as_bytes());
        }
        Value::List(elements) => {
            write_header(Header::Array(Some(elements.len())), out);
            for element in elements {
                write_value(element, out);
            }
        }
        Value::Map(members) => {
            write_header(Header::Map(Some(members.len())), out);
            let mut members = Vec::from_iter(members);
            members.sort_unstable_by_key(|(key, _)| sort_key(key));
            for (key, member) in members {
                write_text(key, out);
                write_value(member, out);
            }
        }
        Value::Timestamp(_) | Value::Set(_) => unreachable!("`coerce` has replaced all timestamps and sets"),
    }
}

fn write_text(text: &str, out: &mut Vec<u8>) {
    write_header(Header::Text(Some(text.len())), out);
    out.extend(text.as_bytes());
}

fn write_header(header: Header, out: &mut Vec<u8>) {
    let mut buffer = [0; MAX_HEADER_LEN];
    let mut unused = &mut buffer[..];
    Encoder::from(&mut unused).push(header).expect("the buffer has room for any header");
    let len = MAX_HEADER_LEN - unused.len();
    out.extend(&buffer[..len]);
}

fn integer_header(integer: Integer) -> Header {
    if let Some(number) = integer.as_u64() {
        return Header::Positive(number);
    }
    // CBOR stores a negative integer as an unsigned number: -1 as 0, -2 as 1, and so on.
    let number = integer.as_i128().and_then(|negative| u64::try_from(-1 - negative).ok());
    Header::Negative(number.expect("`coerce` has replaced all integers beyond 64 bits"))
}
