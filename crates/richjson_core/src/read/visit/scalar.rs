//! Passes nulls, booleans, strings, bytes and links to a visitor, for the methods in `deserializer.rs`.
//!
//! Each method checks the kind of the value before it reads anything. Kinds are not converted: a string is never read
//! as bytes, for example. The one exception is a timestamp, which any type may read as a string.

use serde::de::Visitor;

use super::number::visit_number;
use crate::error::Result;
use crate::marker::visit_link;
use crate::read::token::StringRef;
use crate::read::walk::{Rules, ValueDeserializer, ValueKind};
use crate::text::SmallNumber;

impl<'de> StringRef<'de, '_> {
    /// Passes the string to `visitor`, and lets the visitor borrow it if it is a part of the input.
    #[inline]
    pub(crate) fn visit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self {
            Self::Borrowed(text) => visitor.visit_borrowed_str(text),
            Self::Transient(text) => visitor.visit_str(text),
        }
    }
}

impl<'de, R: Rules> ValueDeserializer<'_, 'de, R> {
    /// Implements `deserialize_any` for a value of this `kind`, which must not be a list, a set or a map.
    #[inline]
    pub fn visit_scalar<V: Visitor<'de>>(self, kind: ValueKind, visitor: V) -> Result<V::Value> {
        let lexer = &mut self.context.lexer;
        match kind {
            ValueKind::Bool => visitor.visit_bool(lexer.boolean()?),
            ValueKind::Number => match self.rules.number_fast_path(lexer) {
                Some(SmallNumber::Unsigned(integer)) => visitor.visit_u64(integer),
                Some(SmallNumber::Signed(integer)) => visitor.visit_i64(integer),
                Some(SmallNumber::Float(bits)) => visitor.visit_f64(f64::from_bits(bits)),
                None => visit_number(self.rules.number(lexer)?, visitor),
            },
            ValueKind::String => lexer.string()?.visit(visitor),
            ValueKind::Timestamp => self.timestamp_text()?.visit(visitor),
            ValueKind::Bytes => visitor.visit_byte_buf(self.byte_buf()?),
            ValueKind::Link => {
                // Serde may be copying this link into a buffer, as it does for untagged enums. Record the link's
                // offset, so that a later "found a link" error from that copy is known to be about a real link.
                self.context.error_context.last_link_start = Some(lexer.position());
                self.visit_link(visitor)
            }
            _ => self.visit_unit(visitor),
        }
    }

    /// Reads the value as a link, and passes its CID to `visitor` in the form that the `cid` crate expects.
    #[inline]
    pub fn visit_link<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_link(self.link()?, visitor)
    }

    /// Implements `deserialize_unit`, which accepts only a null.
    #[inline]
    pub fn visit_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.rules.null(&mut self.context.lexer)? { visitor.visit_unit() } else { Err(self.mismatch(&visitor)) }
    }

    #[inline]
    pub(super) fn visit_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::Bool) => visitor.visit_bool(self.context.lexer.boolean()?),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    pub(super) fn visit_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let text = match self.kind() {
            Some(ValueKind::String) => self.context.lexer.string()?,
            Some(ValueKind::Timestamp) => self.timestamp_text()?,
            _ => return Err(self.mismatch(&visitor)),
        };
        text.visit(visitor)
    }

    pub(super) fn visit_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::Bytes) => visitor.visit_bytes(self.bytes()?),
            _ => Err(self.bytes_mismatch(&visitor)),
        }
    }

    pub(super) fn visit_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind() {
            Some(ValueKind::Bytes) => visitor.visit_byte_buf(self.byte_buf()?),
            _ => Err(self.bytes_mismatch(&visitor)),
        }
    }
}
