//! Converts a value's MemoDB JSON text into its *block*: the bytes that the MemoDB server hashes to get the value's
//! CID.
//!
//! The block of a byte string is the bytes themselves. The block of any other value is its CBOR (RFC 8949). `to_cid`
//! calls this with text that it has just serialized, so the text is valid and its map keys are already in CBOR's order.
//!
//! A CBOR list or map starts with a *head* that holds its length, but in JSON the length is known only at the end.
//! Inserting each head at that point would move a nested value once for each level around it. So the encoder reserves
//! one byte, which is enough for a length below 24. It records the longer heads, and inserts them all in one final
//! pass.

use alloc::{collections::BTreeMap, vec::Vec};

use richjson_core::__private::Limits;
use richjson_core::__private::read::{ListCursor, MapCursor, Rules, Settings, ValueDeserializer, ValueKind};
use richjson_core::__private::text::Number;

use crate::Result;
use crate::de::MemoDbRules;

/// The multicodec code, stored in a CID, which says that the content is raw bytes.
const RAW: u64 = 0x55;
/// The multicodec code of DAG-CBOR.
const DAG_CBOR: u64 = 0x71;
/// The multicodec code of a variant of DAG-CBOR that also allows NaN, the infinities and integers of 2^63 or more.
const DAG_CBOR_UNRESTRICTED: u64 = 0x0171;

// CBOR's major types, already shifted into the top three bits of an item's first byte.
const UNSIGNED: u8 = 0x00;
const NEGATIVE: u8 = 0x20;
const BYTES: u8 = 0x40;
const TEXT: u8 = 0x60;
const ARRAY: u8 = 0x80;
const MAP: u8 = 0xa0;

// The CBOR bytes for `false`, `true` and `null`, and the byte that comes before a 64-bit float.
const FALSE: u8 = 0xf4;
const TRUE: u8 = 0xf5;
const NULL: u8 = 0xf6;
const FLOAT_64: u8 = 0xfb;
/// CBOR's tag 42, which marks the byte string after it as a CID.
const LINK_TAG: [u8; 2] = [0xd8, 42];

/// The bit pattern that MemoDB stores for every NaN. `f64::NAN` is not used, because Rust does not guarantee its bits.
const NAN_BITS: u64 = 0x7ff8_0000_0000_0000;

/// CBOR stores an integer or a length below this limit in the low five bits of an item's first byte. A larger one needs
/// extra bytes.
const ONE_BYTE_HEAD_LIMIT: u64 = 24;

/// The binary encoding of a value, from which its CID is computed. `codec` is the multicodec code of that encoding,
/// such as `DAG_CBOR`.
pub(super) struct Block {
    pub(super) codec: u64,
    pub(super) bytes: Vec<u8>,
}

impl Block {
    /// Converts the MemoDB JSON `text` to the bytes from which its CID is computed. `text` must come from this crate's
    /// serializer.
    pub(super) fn from_json(text: &str) -> Result<Self> {
        // The serializer enforced the depth and size limits when it wrote `text`, so they are not checked again.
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
    /// The multicodec code of the output. It starts as `DAG_CBOR`, and becomes `DAG_CBOR_UNRESTRICTED` if a number such
    /// as NaN requires that.
    codec: u64,
    /// The CBOR so far. A list or map with 24 or more entries has only a one-byte placeholder for its head (its type
    /// and length), which `finish` expands.
    bytes: Vec<u8>,
    /// The lists and maps whose length does not fit in their first CBOR byte. Each entry maps the offset of that byte
    /// in `bytes` to the length.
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
                // DAG-CBOR requires a zero byte in front of a CID. It is the multibase prefix for raw binary.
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
            // Skip the full check for duplicate keys: the serializer did that when it wrote this text.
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
            // `integer` is always negative: the only other text that parses as `Signed` is `-0`, which the serializer
            // never writes. CBOR stores -1 as 0, -2 as 1 and so on.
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

    /// Returns the finished CBOR. While copying it, this inserts the lengths in `self.long_heads`, which did not fit in
    /// the one byte that was reserved for the start of each list or map.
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

/// Appends the head that starts a CBOR item, in its shortest form. A head holds `major_type` and `number`, which is an
/// integer's value or the item's length. For example, an array of 500 elements starts with `99 01 f4`: `ARRAY | 25`,
/// and then 500 in two big-endian bytes.
fn write_head(out: &mut Vec<u8>, major_type: u8, number: u64) {
    // CBOR stores a small number directly in the low bits of the first byte. For a larger one, those bits are 24, 25,
    // 26 or 27, which mean that the number follows in 1, 2, 4 or 8 bytes.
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
