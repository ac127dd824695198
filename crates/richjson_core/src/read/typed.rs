//! What each Rust type accepts: the `serde::Deserializer` of all three formats.

use serde::de::{Deserializer, Visitor};

use super::number::{visit_i128, visit_number, visit_u128};
use super::variant::Variant;
use super::{Elements, KeyReader, Kind, Members, Rules, ValueReader};
use crate::error::{Error, Result};
use crate::marker::{Marker, visit_link};
use crate::text::{Narrow, timestamp};
use crate::value::rich::{self, Rich};

macro_rules! integers {
    ($($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.integer(&visitor)?.visit(visitor)
        }
    )*};
}

impl<'de, R: Rules> Deserializer<'de> for ValueReader<'_, 'de, R> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        // Each arm is a call, so that a debug build's frame stays small: it is on the stack once for every level.
        match self.valid_kind()? {
            Kind::Set if rich::is_wanted_by(&visitor) => visitor.visit_enum(Rich::set(self)),
            Kind::List | Kind::Set => self.visit_list(visitor),
            Kind::Map => self.visit_map(visitor),
            kind => self.visit_scalar(kind, visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Bool) => visitor.visit_bool(self.boolean()?),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    integers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    integers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_i128(self.expect_number(&visitor)?, visitor)
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_u128(self.expect_number(&visitor)?, visitor)
    }

    #[inline]
    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let float = self.f32(&visitor)?;
        visitor.visit_f32(float)
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let float = self.f64(&visitor)?;
        visitor.visit_f64(float)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::String) => self.context.reader.string()?,
            Some(Kind::Timestamp) => self.timestamp_text()?,
            _ => return Err(self.mismatch(&visitor)),
        }
        .visit(visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Bytes) => visitor.visit_bytes(self.bytes()?),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Bytes) => visitor.visit_byte_buf(self.byte_buf()?),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.rules.is_null(self.context.reader.first()) {
            self.null()?;
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Null) => self.null().and_then(|()| visitor.visit_unit()),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(self, _name: &'static str, visitor: V) -> Result<V::Value> {
        R::unit_struct(self, visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        Error::refuse_raw_json(name)?;
        match Marker::named(name) {
            Some(Marker::Link) if self.kind() == Some(R::LINK_KIND) => visit_link(self.link()?, visitor),
            Some(Marker::Link) => Err(self.mismatch(&"a link")),
            None if Some(name) == R::RAW_VALUE => visitor.visit_enum(self.raw()?),
            marker => Marker::classify(marker, visitor.visit_newtype_struct(self)),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::List | Kind::Set) => Elements::open(self)?.visit(visitor),
            _ => Err(self.not_a_list(&visitor)),
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        R::tuple(self, len, visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        R::tuple(self, len, visitor)
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Map) => self.visit_map(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Map) => Members::open(self)?.visit_struct(fields, visitor),
            Some(Kind::List) => self.struct_from_list(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::String) => visitor.visit_enum(KeyReader(self.context.reader.string()?)),
            Some(Kind::Map) => Variant::visit(Members::open(self)?, visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.skip()?;
        visitor.visit_unit()
    }
}

impl<'de, R: Rules> ValueReader<'_, 'de, R> {
    #[inline]
    fn visit_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let start = self.context.reader.position;
        let mut elements = Elements::open(self)?;
        let mut result = visitor.visit_seq(&mut elements);
        if elements.is_closed {
            elements.context.last_untyped = start;
        } else {
            elements.finish(&mut result);
        }
        result
    }

    #[inline]
    fn visit_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let start = self.context.reader.position;
        let mut members = Members::open(self)?;
        let mut result = visitor.visit_map(&mut members);
        if members.is_closed() {
            members.context.last_untyped = start;
        } else {
            members.finish(&mut result);
        }
        result
    }

    #[inline]
    fn visit_scalar<V: Visitor<'de>>(self, kind: Kind, visitor: V) -> Result<V::Value> {
        match kind {
            Kind::Bool => visitor.visit_bool(self.boolean()?),
            Kind::Number => self.visit_number(visitor),
            Kind::String => self.context.reader.string()?.visit(visitor),
            Kind::Timestamp if rich::is_wanted_by(&visitor) => {
                visitor.visit_enum(Rich::timestamp(self.context.reader.parse_string(timestamp::parse)?))
            }
            Kind::Timestamp => self.timestamp_text()?.visit(visitor),
            Kind::Bytes => {
                self.rules.announce_bytes(&visitor);
                visitor.visit_byte_buf(self.byte_buf()?)
            }
            Kind::Link => visit_link(self.link()?, visitor),
            _ => self.null().and_then(|()| visitor.visit_unit()),
        }
    }

    #[inline]
    fn visit_number<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let (rules, reader) = (self.rules, &mut self.context.reader);
        let narrow = match rules.short_number(reader) {
            Some(short) => short,
            None => match rules.number(reader).map(|number| (number.narrow(), number))? {
                (Some(narrow), _) => narrow,
                (None, wide) if rules.has_wide_integers_as_floats() => Narrow::Float(wide.to_float().to_bits()),
                (None, wide) => return visit_number(wide, visitor),
            },
        };
        match narrow {
            Narrow::Unsigned(integer) if R::HAS_UNSIGNED_TYPE && rich::is_wanted_by(&visitor) => {
                visitor.visit_enum(Rich::unsigned(integer.into()))
            }
            Narrow::Unsigned(integer) => visitor.visit_u64(integer),
            Narrow::Signed(integer) => visitor.visit_i64(integer),
            Narrow::Float(bits) => visitor.visit_f64(f64::from_bits(bits)),
        }
    }

    /// Serde lets a list give a struct's fields in their declared order.
    #[cold]
    fn struct_from_list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        Elements::open(self)?.visit(visitor)
    }

    #[cold]
    fn not_a_list(self, expected: &dyn serde::de::Expected) -> Error {
        match self.kind() {
            Some(Kind::Bytes) => self.skip().err().unwrap_or_else(|| Error::bytes_for_list(expected)),
            _ => self.mismatch(expected),
        }
    }
}
