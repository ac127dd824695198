//! Objects: structs in their declared order, maps sorted by name, and variants with data.

use richjson_core::__private::KeyOrder;
use richjson_core::__private::write::{Context, Entries, Fields, Payload, write_name};
use serde::ser::{Serialize, SerializeMap, SerializeStruct};

use super::Writing;
use super::shape::{Leaf, Shape};
use super::value::{Place, ValueWriter};
use crate::{Error, Result};

/// By the bytes of the name, whatever the tag.
struct ByName;

impl KeyOrder for ByName {
    #[inline]
    fn name(key: &[u8]) -> &[u8] {
        &key[..key.iter().rposition(|&byte| byte == b':').unwrap_or(key.len())]
    }
}

/// Opens the object around a variant's data, up to the data's tag, and returns where it starts.
#[inline]
pub(super) fn open_variant(context: &mut Context<Writing>, place: Place, variant: &'static str) -> Result<usize> {
    place.write_tag(Leaf::OBJECT, &mut context.writer.out);
    let start = context.writer.enter()?;
    write_name(b"{\"", variant, b":", &mut context.writer.out);
    Ok(start)
}

#[inline]
pub(super) fn close_variant(context: &mut Context<Writing>, _start: usize) -> Result<()> {
    context.writer.out.push(b'}');
    leave_object(context)
}

#[inline(always)]
fn leave_object(context: &mut Context<Writing>) -> Result<()> {
    context.format.shape = Shape::OBJECT;
    context.writer.leave()
}

/// Writes a struct.
pub struct Struct<'a> {
    context: &'a mut Context<Writing>,
    fields: Fields,
}

impl<'a> Struct<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(context: &'a mut Context<Writing>, place: Place) -> Result<Self> {
        place.write_tag(Leaf::OBJECT, &mut context.writer.out);
        Ok(Self { fields: Fields::open(&mut context.writer)?, context })
    }

    #[inline(always)]
    pub(super) fn member<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T, place: Place) -> Result<()> {
        let start = self.context.writer.out.len();
        write_name(b",\"", name, b":", &mut self.context.writer.out);
        value
            .serialize(ValueWriter::new(self.context, place))
            .map_err(|error| self.context.writer.fail_at_key(error, name))?;
        if self.context.format.shape.is_none() {
            self.context.writer.out.truncate(start);
        } else {
            self.fields.add::<ByName>(&mut self.context.writer, name, start);
        }
        Ok(())
    }
}

impl Payload for Struct<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        self.fields.close_as_declared::<ByName>(&mut self.context.writer)?;
        leave_object(self.context)
    }

    #[inline]
    fn close_variant(&mut self, start: usize) -> Result<()> {
        close_variant(self.context, start)
    }
}

impl SerializeStruct for Struct<'_> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.member(name, value, Place::OptionalMember)
    }

    #[inline(always)]
    fn end(mut self) -> Result<()> {
        self.close()
    }
}

/// Writes a map.
pub struct Map<'a> {
    context: &'a mut Context<Writing>,
    entries: Entries,
    values: Place,
}

impl<'a> Map<'a> {
    #[inline]
    pub(super) fn open(context: &'a mut Context<Writing>, place: Place, len: Option<usize>) -> Result<Self> {
        place.write_tag(Leaf::OBJECT, &mut context.writer.out);
        // A map of unknown length is how `flatten` writes a struct, whose `None` fields are left out.
        let values = if len.is_none() { Place::OptionalMember } else { Place::Member };
        Ok(Self { entries: Entries::open(&mut context.writer)?, context, values })
    }
}

impl SerializeMap for Map<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.entries.key(&mut self.context.writer, key, b":")
    }

    #[inline]
    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let written = value.serialize(ValueWriter::new(self.context, self.values));
        let is_there = !self.context.format.shape.is_none();
        self.entries.value::<ByName>(&mut self.context.writer, written.map(|()| is_there))
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.entries.close::<ByName>(&mut self.context.writer)?;
        leave_object(self.context)
    }
}
