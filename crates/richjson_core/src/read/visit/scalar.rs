//! Offers a value that holds no other.

use serde::de::Visitor;

use super::number_types::visit_number;
use crate::error::Result;
use crate::marker::visit_link;
use crate::read::token::Text;
use crate::read::walk::{Kind, Rules, ValueDeserializer};
use crate::text::SmallNumber;

impl<'de> Text<'de, '_> {
    #[inline]
    pub(crate) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(text) => visitor.visit_borrowed_str(text),
            Self::Transient(text) => visitor.visit_str(text),
        }
    }
}

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Offers a scalar of this `kind` to a visitor that takes any value.
    #[inline]
    pub fn visit_scalar<V: Visitor<'de>>(self, kind: Kind, visitor: V) -> Result<V::Value> {
        match kind {
            Kind::Bool => visitor.visit_bool(self.context.lexer.boolean()?),
            Kind::Number => match self.rules.short_number(&mut self.context.lexer) {
                Some(SmallNumber::Unsigned(integer)) => visitor.visit_u64(integer),
                Some(SmallNumber::Signed(integer)) => visitor.visit_i64(integer),
                Some(SmallNumber::Float(bits)) => visitor.visit_f64(f64::from_bits(bits)),
                None => visit_number(self.rules.number(&mut self.context.lexer)?, visitor),
            },
            Kind::String => self.context.lexer.string()?.visit(visitor),
            Kind::Timestamp => self.timestamp_text()?.visit(visitor),
            Kind::Bytes => visitor.visit_byte_buf(self.byte_buf()?),
            Kind::Link => {
                self.context.error_context.last_link = Some(self.context.lexer.position());
                self.visit_link(visitor)
            }
            _ => self.null().and_then(|()| visitor.visit_unit()),
        }
    }

    /// Offers what [`Rules::link`] reads.
    #[inline]
    pub fn visit_link<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_link(self.link()?, visitor)
    }

    /// Reads `()`.
    #[inline]
    pub fn visit_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.rules.null(&mut self.context.lexer)? { visitor.visit_unit() } else { Err(self.mismatch(&visitor)) }
    }

    #[inline]
    pub(super) fn visit_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Bool) => visitor.visit_bool(self.context.lexer.boolean()?),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    pub(super) fn visit_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::String) => self.context.lexer.string()?,
            Some(Kind::Timestamp) => self.timestamp_text()?,
            _ => return Err(self.mismatch(&visitor)),
        }
        .visit(visitor)
    }

    pub(super) fn visit_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Bytes) => visitor.visit_bytes(self.bytes()?),
            _ => Err(self.not_bytes(&visitor)),
        }
    }

    pub(super) fn visit_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(Kind::Bytes) => visitor.visit_byte_buf(self.byte_buf()?),
            _ => Err(self.not_bytes(&visitor)),
        }
    }
}
