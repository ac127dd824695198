//! The bytes that the server hashes for a node, made while its text is read.

use alloc::vec::Vec;
use core::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::ByteBuf;

// Multicodec codes.
const RAW: u64 = 0x55;
const DAG_CBOR: u64 = 0x71;
/// DAG-CBOR with NaN, the infinities and integers from 2^63 on.
const DAG_CBOR_UNRESTRICTED: u64 = 0x0171;

const LINK_TAG: u64 = 42;
const FALSE: u8 = 0xf4;
const TRUE: u8 = 0xf5;
const NULL: u8 = 0xf6;
const FLOAT_64: u8 = 0xfb;
/// The bits of every NaN.
const NAN: u64 = 0x7ff8_0000_0000_0000;

/// CBOR's major types.
#[derive(Clone, Copy)]
enum Major {
    Unsigned = 0,
    Negative = 1,
    Bytes = 2,
    Text = 3,
    List = 4,
    Map = 5,
    Tag = 6,
}

/// A node, read from text whose keys are sorted.
#[derive(Default)]
pub(super) struct Block {
    /// The CBOR without the heads of lists and maps, whose size depends on a length that is known only at their end.
    /// Putting each in then would move what is inside once for every level.
    body: Vec<u8>,
    /// Those heads, in order.
    heads: Vec<Head>,
    /// Where the content starts, if the whole node is a byte string.
    raw_start: Option<usize>,
    is_unrestricted: bool,
}

struct Head {
    offset: usize,
    major: Major,
    len: u64,
}

impl Block {
    /// The codec and the bytes.
    pub(super) fn finish(mut self) -> (u64, Vec<u8>) {
        if let Some(start) = self.raw_start {
            self.body.drain(..start);
            return (RAW, self.body);
        }
        let mut cbor = Vec::with_capacity(self.body.len() + self.heads.len());
        let mut copied = 0;
        for Head { offset, major, len } in self.heads {
            cbor.extend_from_slice(&self.body[copied..offset]);
            write_head(major, len, &mut cbor);
            copied = offset;
        }
        cbor.extend_from_slice(&self.body[copied..]);
        (if self.is_unrestricted { DAG_CBOR_UNRESTRICTED } else { DAG_CBOR }, cbor)
    }

    /// Starts an empty list or map, and returns the index of its head.
    fn open(&mut self, major: Major) -> usize {
        self.heads.push(Head { offset: self.body.len(), major, len: 0 });
        self.heads.len() - 1
    }
}

/// Appends the shortest head for `argument`.
fn write_head(major: Major, argument: u64, out: &mut Vec<u8>) {
    let (info, len) = match argument {
        0..24 => (argument as u8, 0),
        24..=0xff => (24, 1),
        0x100..=0xffff => (25, 2),
        0x1_0000..=0xffff_ffff => (26, 4),
        _ => (27, 8),
    };
    out.push((major as u8) << 5 | info);
    out.extend_from_slice(&argument.to_be_bytes()[8 - len..]);
}

impl<'de> Deserialize<'de> for Block {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut block = Self::default();
        deserializer.deserialize_any(&mut block).map(|()| block)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Block {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Block {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a MemoDB node")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.body.push(NULL);
        Ok(())
    }

    fn visit_bool<E>(self, boolean: bool) -> Result<(), E> {
        self.body.push(if boolean { TRUE } else { FALSE });
        Ok(())
    }

    fn visit_u64<E>(self, integer: u64) -> Result<(), E> {
        self.is_unrestricted |= i64::try_from(integer).is_err();
        write_head(Major::Unsigned, integer, &mut self.body);
        Ok(())
    }

    fn visit_i64<E>(self, integer: i64) -> Result<(), E> {
        let (major, argument) = if integer < 0 { (Major::Negative, !integer) } else { (Major::Unsigned, integer) };
        write_head(major, argument as u64, &mut self.body);
        Ok(())
    }

    fn visit_f64<E>(self, float: f64) -> Result<(), E> {
        self.is_unrestricted |= !float.is_finite();
        self.body.push(FLOAT_64);
        self.body.extend(if float.is_nan() { NAN } else { float.to_bits() }.to_be_bytes());
        Ok(())
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        write_head(Major::Text, text.len() as u64, &mut self.body);
        self.body.extend_from_slice(text.as_bytes());
        Ok(())
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<(), E> {
        write_head(Major::Bytes, bytes.len() as u64, &mut self.body);
        self.raw_start = self.heads.is_empty().then_some(self.body.len());
        self.body.extend_from_slice(bytes);
        Ok(())
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, link: D) -> Result<(), D::Error> {
        let cid = ByteBuf::deserialize(link)?;
        write_head(Major::Tag, LINK_TAG, &mut self.body);
        write_head(Major::Bytes, cid.len() as u64 + 1, &mut self.body);
        // The multibase prefix of binary.
        self.body.push(0);
        self.body.extend_from_slice(&cid);
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let head = self.open(Major::List);
        while list.next_element_seed(&mut *self)?.is_some() {
            self.heads[head].len += 1;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let head = self.open(Major::Map);
        while map.next_key_seed(&mut *self)?.is_some() {
            map.next_value_seed(&mut *self)?;
            self.heads[head].len += 1;
        }
        Ok(())
    }
}
