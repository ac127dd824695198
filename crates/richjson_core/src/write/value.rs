//! The `serde::Serializer` of a format whose values can be written without regard to their neighbours.

use cid::Version;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::compound::{List, Map, Struct};
use super::variant::Variant;
use super::{Context, Format, write_name, write_string};
use crate::error::{Error, Result};
use crate::kernel::Buffer;
use crate::marker::Marker;
use crate::order::KeyOrder;
use crate::text::{write_i64, write_u64};

/// How a format spells what JSON has no way of its own for.
pub trait Encoding: Copy {
    /// The order of a map's keys.
    type Order: KeyOrder;
    /// What stands before a map's opening brace.
    const BEFORE_MAP: &'static [u8] = b"";
    /// What stands after a map's closing brace.
    const AFTER_MAP: &'static [u8] = b"";

    /// Writes an integer that fits neither an `i64` nor a `u64`, given in decimal.
    fn wide_integer(self, digits: &str, out: &mut Buffer) -> Result<()>;
    /// Writes a float.
    fn float(self, float: f64, out: &mut Buffer) -> Result<()>;
    /// Writes bytes.
    fn bytes(self, bytes: &[u8], out: &mut Buffer);
    /// Writes a checked CID.
    fn link(self, cid: &[u8], version: Version, out: &mut Buffer) -> Result<()>;

    /// Refuses a sorted map by the first 32 bytes of its `text`, from its opening brace on.
    #[inline(always)]
    fn check_map(self, _text: &[u8]) -> Result<()> {
        Ok(())
    }
}

impl<E: Encoding> Format for E {
    type Top<'a>
        = ValueWriter<'a, E>
    where
        E: 'a;

    #[inline]
    fn top(context: &mut Context<E>) -> ValueWriter<'_, E> {
        ValueWriter::new(context)
    }
}

/// Writes one value.
pub struct ValueWriter<'a, E> {
    context: &'a mut Context<E>,
    marker: Marker,
}

impl<'a, E: Encoding> ValueWriter<'a, E> {
    #[inline(always)]
    pub(super) fn new(context: &'a mut Context<E>) -> Self {
        Self { context, marker: Marker::None }
    }

    #[inline(always)]
    fn literal(self, text: &[u8]) -> Result<()> {
        self.context.writer.out.extend(text);
        Ok(())
    }

    fn wide_integer(self, integer: impl itoa::Integer + TryInto<i64> + TryInto<u64>) -> Result<()> {
        match (integer.try_into(), integer.try_into()) {
            (Ok(signed), _) => self.serialize_i64(signed),
            (_, Ok(unsigned)) => self.serialize_u64(unsigned),
            _ => self.context.format.wide_integer(itoa::Buffer::new().format(integer), &mut self.context.writer.out),
        }
    }
}

impl<'a, E: Encoding> Serializer for ValueWriter<'a, E> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = List<'a, E>;
    type SerializeTuple = List<'a, E>;
    type SerializeTupleStruct = List<'a, E>;
    type SerializeTupleVariant = Variant<List<'a, E>>;
    type SerializeMap = Map<'a, E>;
    type SerializeStruct = Struct<'a, E>;
    type SerializeStructVariant = Variant<Struct<'a, E>>;

    crate::serialize_by_widening!();

    #[inline]
    fn serialize_bool(self, boolean: bool) -> Result<()> {
        write_bool(boolean, &mut self.context.writer.out);
        Ok(())
    }

    #[inline]
    fn serialize_i64(self, integer: i64) -> Result<()> {
        write_i64(integer, &mut self.context.writer.out);
        Ok(())
    }

    #[inline]
    fn serialize_u64(self, integer: u64) -> Result<()> {
        write_u64(integer, &mut self.context.writer.out);
        Ok(())
    }

    fn serialize_i128(self, integer: i128) -> Result<()> {
        self.wide_integer(integer)
    }

    fn serialize_u128(self, integer: u128) -> Result<()> {
        self.wide_integer(integer)
    }

    #[inline]
    fn serialize_f64(self, float: f64) -> Result<()> {
        self.context.format.float(float, &mut self.context.writer.out)
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<()> {
        write_string(text, &mut self.context.writer.out);
        Ok(())
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        let Context { writer, format } = self.context;
        match self.marker.link_version(bytes)? {
            Some(version) => format.link(bytes, version, &mut writer.out)?,
            None => format.bytes(bytes, &mut writer.out),
        }
        Ok(())
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.literal(b"null")
    }

    #[inline]
    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.literal(b"null")
    }

    #[inline]
    fn serialize_unit_struct(self, _name: &'static str) -> Result<()> {
        self.literal(b"null")
    }

    #[inline]
    fn serialize_unit_variant(self, _name: &'static str, _index: u32, variant: &'static str) -> Result<()> {
        self.serialize_str(variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<()> {
        let marker = Marker::around::<T>(name);
        Marker::classify(marker, value.serialize(Self { marker: marker.unwrap_or(self.marker), ..self }))
    }

    #[inline]
    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        let mut map = Struct::open(self.context)?;
        map.serialize_field(variant, value)?;
        map.end()
    }

    #[inline]
    fn serialize_seq(self, _len: Option<usize>) -> Result<List<'a, E>> {
        List::open(self.context)
    }

    #[inline]
    fn serialize_tuple(self, _len: usize) -> Result<List<'a, E>> {
        List::open(self.context)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        let start = open_variant(self.context, variant)?;
        Variant::new(variant, start, List::open(self.context))
    }

    #[inline]
    fn serialize_map(self, _len: Option<usize>) -> Result<Map<'a, E>> {
        Map::open(self.context)
    }

    #[inline(always)]
    fn serialize_struct(self, _name: &'static str, _len: usize) -> Result<Struct<'a, E>> {
        Struct::open(self.context)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        _name: &'static str,
        _index: u32,
        variant: &'static str,
        _len: usize,
    ) -> Result<Self::SerializeStructVariant> {
        let start = open_variant(self.context, variant)?;
        Variant::new(variant, start, Struct::open(self.context))
    }
}

/// Appends `true` or `false`.
#[inline(always)]
pub fn write_bool(boolean: bool, out: &mut Buffer) {
    let (text, len) = if boolean { (b"true    ", 4) } else { (b"false   ", 5) };
    out.extend_from_block(*text, len);
}

/// Opens the map around a variant's data, and returns where it starts.
#[inline]
fn open_variant<E: Encoding>(context: &mut Context<E>, variant: &'static str) -> Result<usize> {
    context.writer.out.extend(E::BEFORE_MAP);
    let start = context.writer.enter()?;
    write_name(b"{\"", variant, b"\":", &mut context.writer.out);
    Ok(start)
}
