//! Structs and maps.

use core::fmt;

use serde::ser::{Serialize, SerializeMap, SerializeStruct};

use super::compound::Compound;
use super::members::{BEFORE_NAME, Key, Scope};
use super::{Context, Format, KeyWriter, Place, Position, ValueWriter, Writer, write_json_number};
use crate::error::{Error, Result};
use crate::kernel::{Buffer, append_verbatim, portable::is_all_plain, valid_prefix};
use crate::marker::Marker;
use crate::order::KeyOrder;

/// What a struct and a map have in common.
struct Object<'a, F> {
    context: &'a mut Context<F>,
    start: Position,
    members: Scope,
    /// It stays above zero when a member fails or panics, whatever the caller makes of that.
    unfinished: usize,
}

impl<'a, F: Format> Object<'a, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(ValueWriter { context, place, .. }: ValueWriter<'a, F>) -> Result<Self> {
        F::open_object(place, context.writer.out.end());
        context.writer.enter()?;
        Ok(Self::here(context))
    }

    #[inline]
    fn here(context: &'a mut Context<F>) -> Self {
        Self { start: context.writer.out.position(), members: context.writer.members.open(), context, unfinished: 0 }
    }

    /// Finishes the member whose value has been written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, key: Key, value: F::Shape) {
        let Writer { out, members, .. } = &mut self.context.writer;
        if F::is_left_out(value) {
            out.retract(key.start);
        } else {
            members.add(&mut self.members, key, out.position());
        }
        self.unfinished -= 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, is_sorted: bool) -> Result<F::Shape> {
        let writer = &mut self.context.writer;
        if self.unfinished > 0 {
            return Err(writer.unfinished());
        }
        writer.members.close(self.members, &mut writer.out, F::Order::SHORTER_FIRST, is_sorted)?;
        writer.out.bracket(self.start, b'{', b'}');
        let shape = F::close_object(self.context, self.start)?;
        self.context.writer.leave().map(|()| shape)
    }
}

/// Writes a member up to its value. The key stays unescaped until its object closes, so it sorts as it stands.
#[inline]
fn write_key<F: Format, K: ?Sized + Serialize>(Context { writer, format }: &mut Context<F>, key: &K) -> Result<Key> {
    let out = &mut writer.out;
    let start = out.position();
    out.end().extend(BEFORE_NAME);
    let name_start = out.position();
    let mut text = KeyText { out: out.end(), is_plain: true };
    key.serialize(KeyWriter(&mut text, Marker::None))?;
    let is_plain = text.is_plain;
    let prefix = format.name_prefix(&out.keys()[name_start.0..]);
    if let Some(prefix) = prefix {
        out.end().push(prefix);
        out.end().as_mut_slice()[name_start.0..].rotate_right(1);
    }
    let key = Key::new::<F::Order>(start, &out.keys()[name_start.0..], is_plain);
    out.end().extend(F::AFTER_NAME);
    Ok(key)
}

struct KeyText<'a> {
    out: &'a mut Buffer,
    is_plain: bool,
}

impl fmt::Write for KeyText<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.is_plain &= append_verbatim(self.out, b"", text.as_bytes(), b"");
        Ok(())
    }
}

/// Writes a struct.
pub struct Struct<'a, F> {
    object: Object<'a, F>,
    /// The place of the number that this struct stands for, if it is that of `serde_json`.
    number: Option<Place>,
}

impl<'a, F: Format> Struct<'a, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(value: ValueWriter<'a, F>) -> Result<Self> {
        Ok(Self { object: Object::open(value)?, number: None })
    }

    pub(super) fn json_number(value: ValueWriter<'a, F>) -> Self {
        Self { object: Object::here(value.context), number: Some(value.place) }
    }
}

impl<F: Format> Compound for Struct<'_, F> {
    type Format = F;

    fn context(&mut self) -> &mut Context<F> {
        self.object.context
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<F::Shape> {
        match self.number {
            Some(place) if self.object.unfinished == 0 => {
                replace_with_number(self.object.context, place, self.object.start, self.object.members)
            }
            _ => self.object.close(F::SORTS_FIELDS),
        }
    }
}

/// Takes back the one field from `start` on, and writes the number that its string spells.
#[cold]
fn replace_with_number<F: Format>(
    context: &mut Context<F>,
    place: Place,
    start: Position,
    field: Scope,
) -> Result<F::Shape> {
    let count = context.writer.members.discard(field);
    let text = context.writer.out.text_from(start).into_owned();
    context.writer.out.retract(start);
    let digits = text.rsplit(|&byte| byte == b'"').nth(1).filter(|_| count == 1).map(valid_prefix);
    write_json_number(digits, ValueWriter::new(context, place))
}

impl<F: Format> SerializeStruct for Struct<'_, F> {
    type Ok = F::Shape;
    type Error = Error;

    // Inlined, the name is a constant, and so are its rank and the checks on it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.object.unfinished += 1;
        let context = &mut *self.object.context;
        let key = if is_all_plain(name.as_bytes()) && context.format.name_prefix(name.as_bytes()).is_none() {
            let key = Key::new::<F::Order>(context.writer.out.position(), name.as_bytes(), true);
            context.writer.out.end().extend_all([BEFORE_NAME, name.as_bytes(), F::AFTER_NAME]);
            key
        } else {
            write_unusual_name(context, name)?
        };
        match value.serialize(ValueWriter::new(context, Place::Field)) {
            Ok(value) => self.object.add(key, value),
            Err(error) => return Err(context.writer.fail_at_key(error, name)),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(mut self) -> Result<F::Shape> {
        self.close()
    }
}

#[cold]
fn write_unusual_name<F: Format>(context: &mut Context<F>, name: &str) -> Result<Key> {
    write_key(context, name).map_err(|error| context.writer.fail(error))
}

/// Writes a map.
pub struct Map<'a, F> {
    object: Object<'a, F>,
    values: Place,
    /// The key that waits for its value.
    key: Option<Key>,
}

impl<'a, F: Format> Map<'a, F> {
    #[inline]
    pub(super) fn open(value: ValueWriter<'a, F>, values: Place) -> Result<Self> {
        Ok(Self { object: Object::open(value)?, values, key: None })
    }
}

impl<F: Format> Compound for Map<'_, F> {
    type Format = F;

    fn context(&mut self) -> &mut Context<F> {
        self.object.context
    }

    #[inline]
    fn close(&mut self) -> Result<F::Shape> {
        if self.key.is_some() {
            self.object.context.writer.fail(Error::unpaired_entry());
        }
        self.object.close(true)
    }
}

impl<F: Format> SerializeMap for Map<'_, F> {
    type Ok = F::Shape;
    type Error = Error;

    #[inline]
    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        self.object.unfinished += 1;
        let context = &mut *self.object.context;
        let written = if self.key.is_some() { Err(Error::unpaired_entry()) } else { write_key(context, key) };
        self.key = Some(written.map_err(|error| context.writer.fail(error))?);
        Ok(())
    }

    #[inline]
    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let context = &mut *self.object.context;
        let Some(key) = self.key.take() else {
            self.object.unfinished += 1;
            return Err(context.writer.fail(Error::unpaired_entry()));
        };
        let value = value.serialize(ValueWriter::new(context, self.values));
        let value = value.map_err(|error| fail_at_written_key(context, error, key))?;
        if !F::is_left_out(value) {
            context.writer.check_len().map_err(|error| context.writer.fail(error))?;
        }
        self.object.add(key, value);
        Ok(())
    }

    #[inline]
    fn end(mut self) -> Result<F::Shape> {
        self.close()
    }
}

#[cold]
fn fail_at_written_key<F: Format>(Context { writer, format }: &mut Context<F>, error: Error, key: Key) -> Error {
    let name = match &writer.out.keys()[key.name()] {
        [first, rest @ ..] if format.name_prefix(rest) == Some(*first) => rest.to_vec(),
        name => name.to_vec(),
    };
    writer.fail_at_key(error, valid_prefix(&name))
}
