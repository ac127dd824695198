//! The lists, maps and structs of a [`ValueWriter`].

use serde::ser::{Serialize, SerializeMap, SerializeStruct};

use super::{Context, Encoding, Entries, Fields, Payload, ValueWriter, write_name};
use crate::error::{Error, Result};

/// Finishes the map whose braces start at `start`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leave_map<E: Encoding>(Context { writer, format }: &mut Context<E>, start: usize) -> Result<()> {
    format.check_map(&writer.out[start..]).map_err(|error| writer.fail(error))?;
    writer.out.extend(E::AFTER_MAP);
    writer.leave()
}

#[inline]
fn close_variant<E: Encoding>(context: &mut Context<E>, start: usize) -> Result<()> {
    context.writer.out.push(b'}');
    leave_map(context, start)
}

/// Writes a sequence or a tuple.
pub struct List<'a, E> {
    context: &'a mut Context<E>,
    start: usize,
    count: usize,
}

impl<'a, E: Encoding> List<'a, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(context: &'a mut Context<E>) -> Result<Self> {
        Ok(Self { start: context.writer.enter()?, context, count: 0 })
    }

    #[inline(always)]
    fn element<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        self.context.writer.out.push(b',');
        let written = value.serialize(ValueWriter::new(self.context));
        written.map_err(|error| self.context.writer.fail_at_index(error, self.count))?;
        self.count += 1;
        self.context.writer.check()
    }
}

impl<E: Encoding> Payload for List<'_, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        self.context.writer.bracket(self.start, b'[', b']');
        self.context.writer.leave()
    }

    #[inline]
    fn close_variant(&mut self, start: usize) -> Result<()> {
        close_variant(self.context, start)
    }
}

crate::serialize_elements!([E: Encoding] List<'_, E> => ());

/// Writes a struct.
pub struct Struct<'a, E> {
    context: &'a mut Context<E>,
    fields: Fields,
}

impl<'a, E: Encoding> Struct<'a, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(context: &'a mut Context<E>) -> Result<Self> {
        context.writer.out.extend(E::BEFORE_MAP);
        Ok(Self { fields: Fields::open(&mut context.writer)?, context })
    }
}

impl<E: Encoding> Payload for Struct<'_, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        self.fields.close_sorted::<E::Order>(&mut self.context.writer)?;
        leave_map(self.context, self.fields.start())
    }

    #[inline]
    fn close_variant(&mut self, start: usize) -> Result<()> {
        close_variant(self.context, start)
    }
}

impl<E: Encoding> SerializeStruct for Struct<'_, E> {
    type Ok = ();
    type Error = Error;

    // Inlined, each name is a constant. In a debug build that would only add each field's locals to the caller's frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        let writer = &mut self.context.writer;
        self.fields.add::<E::Order>(writer, name, writer.out.len());
        write_name(b",\"", name, b"\":", &mut writer.out);
        value.serialize(ValueWriter::new(self.context)).map_err(|error| self.context.writer.fail_at_key(error, name))
    }

    #[inline(always)]
    fn end(mut self) -> Result<()> {
        self.close()
    }
}

/// Writes a map.
pub struct Map<'a, E> {
    context: &'a mut Context<E>,
    entries: Entries,
}

impl<'a, E: Encoding> Map<'a, E> {
    #[inline]
    pub(super) fn open(context: &'a mut Context<E>) -> Result<Self> {
        context.writer.out.extend(E::BEFORE_MAP);
        Ok(Self { entries: Entries::open(&mut context.writer)?, context })
    }
}

impl<E: Encoding> SerializeMap for Map<'_, E> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.entries.key(&mut self.context.writer, key, b"\":")
    }

    #[inline]
    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let written = value.serialize(ValueWriter::new(self.context));
        self.entries.value::<E::Order>(&mut self.context.writer, written.map(|()| true))
    }

    #[inline]
    fn end(self) -> Result<()> {
        let start = self.entries.start();
        self.entries.close::<E::Order>(&mut self.context.writer)?;
        leave_map(self.context, start)
    }
}
