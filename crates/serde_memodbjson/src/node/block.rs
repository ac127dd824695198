//! Converts a node's MemoDB JSON text into its *block*: the bytes that the MemoDB server hashes to get the node's CID.
//!
//! `to_cid` calls this with text that the writer has just produced, so the text is valid and its map keys are already
//! in CBOR's order. The block of a byte string is the bytes themselves. The block of any other node is its CBOR
//! (RFC 8949).
//!
//! A CBOR list or map starts with a *head* that holds its length, but in JSON the length is known only at the end.
//! Inserting the head then would move a nested value once for each level around it. So the encoder reserves one byte,
//! which is a whole head for a length below 24. A longer head is set aside, and all of those are inserted in one pass
//! at the end.

use alloc::{collections::BTreeMap, vec::Vec};

use richjson_core::__private::Limits;
use richjson_core::__private::read::{ListCursor, MapCursor, Rules, Settings, ValueDeserializer, ValueKind};
use richjson_core::__private::text::Number;

use crate::Result;
use crate::de::MemoDbRules;

/// The multicodec code of a block that is a plain byte string.
const RAW: u64 = 0x55;
/// The multicodec code of DAG-CBOR.
const DAG_CBOR: u64 = 0x71;
/// The multicodec code of DAG-CBOR that may also hold NaN, the infinities and integers of 2^63 or more.
const DAG_CBOR_UNRESTRICTED: u64 = 0x0171;

// CBOR's major types, already shifted into the top three bits of an item's first byte.
const UNSIGNED: u8 = 0x00;
const NEGATIVE: u8 = 0x20;
const BYTES: u8 = 0x40;
const TEXT: u8 = 0x60;
const ARRAY: u8 = 0x80;
const MAP: u8 = 0xa0;

// CBOR items, or the starts of items, whose bytes are fixed.
const FALSE: u8 = 0xf4;
const TRUE: u8 = 0xf5;
const NULL: u8 = 0xf6;
const FLOAT_64: u8 = 0xfb;
/// CBOR's tag 42, which marks the byte string after it as a CID.
const LINK_TAG: [u8; 2] = [0xd8, 42];

/// The bits with which MemoDB stores every NaN. Rust does not promise which bits its own `f64::NAN` has.
const NAN_BITS: u64 = 0x7ff8_0000_0000_0000;

/// A CBOR head stores a number below this in the low five bits of its first byte, and a larger one in further bytes.
const ONE_BYTE_HEAD_LIMIT: u64 = 24;

/// The bytes that are hashed for a node, and the multicodec code that says how they are encoded.
pub(super) struct Block {
    pub(super) codec: u64,
    pub(super) bytes: Vec<u8>,
}

impl Block {
    /// Returns the block of the node in `text`, which must be the output of this crate's writer.
    pub(super) fn from_json(text: &str) -> Result<Self> {
        // The writer has already enforced the limits.
        let settings = Settings { rules: MemoDbRules, limits: Limits::NONE, is_canonical: false };
        settings.open_str(text).read(|node| {
            if node.kind() == Some(ValueKind::Bytes) {
                return Ok(Self { codec: RAW, bytes: node.bytes()?.into() });
            }
            let mut encoder = CborEncoder { codec: DAG_CBOR, bytes: Vec::new(), long_heads: BTreeMap::new() };
            encoder.encode(node)?;
            Ok(encoder.finish())
        })
    }
}

struct CborEncoder {
    /// `DAG_CBOR`, until a value is met that needs `DAG_CBOR_UNRESTRICTED`.
    codec: u64,
    /// The CBOR so far. Each list or map in `long_heads` has only its major type here, in place of its whole head.
    bytes: Vec<u8>,
    /// The length of each list or map that needs a head of more than one byte, by its offset in `bytes`.
    long_heads: BTreeMap<usize, u64>,
}

impl CborEncoder {
    /// Reads one value and appends its CBOR.
    fn encode(&mut self, mut value: ValueDeserializer<'_, '_, MemoDbRules>) -> Result<()> {
        let kind = value.valid_kind()?;
        let lexer = &mut value.context.lexer;
        match kind {
            ValueKind::List | ValueKind::Map => self.encode_container(kind, value)?,
            ValueKind::Null => {
                value.null()?;
                self.bytes.push(NULL);
            }
            ValueKind::Bool => self.bytes.push(if lexer.boolean()? { TRUE } else { FALSE }),
            ValueKind::Number => self.encode_number(value.number()?),
            ValueKind::Bytes => self.encode_string(BYTES, value.bytes()?),
            ValueKind::Link => {
                let mut cid = Vec::new();
                MemoDbRules.link(lexer, &mut cid)?;
                // DAG-CBOR puts a zero byte, the multibase prefix for raw binary, in front of a CID.
                cid.insert(0, 0);
                self.bytes.extend(LINK_TAG);
                self.encode_string(BYTES, &cid);
            }
            _ => self.encode_string(TEXT, lexer.string()?.as_bytes()),
        }
        Ok(())
    }

    /// Reads a list or a map and appends its CBOR.
    fn encode_container(&mut self, kind: ValueKind, value: ValueDeserializer<'_, '_, MemoDbRules>) -> Result<()> {
        let head_offset = self.bytes.len();
        let mut len = 0;
        if kind == ValueKind::List {
            self.bytes.push(ARRAY);
            let mut elements = ListCursor::open(value)?;
            while elements.advance()? {
                elements.read(|element| self.encode(element))?;
                len += 1;
            }
        } else {
            self.bytes.push(MAP);
            // The writer has already checked that the keys are unique.
            let mut members = MapCursor::open_without_full_check(value)?;
            while members.advance()? {
                self.encode_string(TEXT, members.name().as_bytes());
                members.read(|member| self.encode(member))?;
                len += 1;
            }
        }

        if len < ONE_BYTE_HEAD_LIMIT {
            self.bytes[head_offset] |= len as u8;
        } else {
            self.long_heads.insert(head_offset, len);
        }
        Ok(())
    }

    fn encode_number(&mut self, number: Number) {
        let is_dag_cbor = match number {
            Number::Unsigned(integer) => {
                write_head(&mut self.bytes, UNSIGNED, integer);
                i64::try_from(integer).is_ok()
            }
            // The writer never writes `-0`, so a signed integer is negative. CBOR stores -1 as 0, -2 as 1 and so on.
            Number::Signed(integer) => {
                write_head(&mut self.bytes, NEGATIVE, integer.unsigned_abs() - 1);
                true
            }
            Number::Float(float) => {
                let bits = if float.is_nan() { NAN_BITS } else { float.to_bits() };
                self.bytes.push(FLOAT_64);
                self.bytes.extend(bits.to_be_bytes());
                float.is_finite()
            }
            _ => unreachable!("MemoDB's integers have 64 bits"),
        };
        if !is_dag_cbor {
            self.codec = DAG_CBOR_UNRESTRICTED;
        }
    }

    /// Appends a text string or a byte string, as `major_type` says.
    fn encode_string(&mut self, major_type: u8, content: &[u8]) {
        write_head(&mut self.bytes, major_type, content.len() as u64);
        self.bytes.extend(content);
    }

    /// Copies the CBOR into a block, with each head in `long_heads` written in full.
    fn finish(self) -> Block {
        let mut bytes = Vec::with_capacity(self.bytes.len());
        let mut copied_until = 0;
        for (head_offset, len) in self.long_heads {
            bytes.extend(&self.bytes[copied_until..head_offset]);
            let major_type = self.bytes[head_offset];
            write_head(&mut bytes, major_type, len);
            copied_until = head_offset + 1;
        }
        bytes.extend(&self.bytes[copied_until..]);
        Block { codec: self.codec, bytes }
    }
}

/// Appends the shortest CBOR head that holds `major_type` and `number`, which is an integer's value or an item's
/// length. For example, an array of 500 elements starts with `99 01 f4`: `ARRAY | 25`, and then 500 in two big-endian
/// bytes.
fn write_head(out: &mut Vec<u8>, major_type: u8, number: u64) {
    // In the first byte's low bits, 24, 25, 26 and 27 mean that the number follows in 1, 2, 4 and 8 bytes.
    let (low_bits, extra_len) = match number {
        0..ONE_BYTE_HEAD_LIMIT => (number as u8, 0),
        ONE_BYTE_HEAD_LIMIT..=0xff => (24, 1),
        0x100..=0xffff => (25, 2),
        0x1_0000..=0xffff_ffff => (26, 4),
        _ => (27, 8),
    };
    out.push(major_type | low_bits);
    out.extend(&number.to_be_bytes()[8 - extra_len..]);
}
