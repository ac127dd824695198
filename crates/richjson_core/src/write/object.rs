//! Structs and maps.

use alloc::string::String;

use serde::ser::{Serialize, SerializeMap, SerializeStruct};

use super::member::{BEFORE_NAME, Span};
use super::sort::Order;
use super::stack::Scope;
use super::{Compound, Format, MapKeySerializer, Place, Position, ValueSerializer, WriteContext, Writer};
use crate::error::{Error, ErrorExt, Result};
use crate::foreign::is_json_number_key;
use crate::kernel::{Buffer, Lengths, append_if_plain, plain_len, portable::is_all_plain, valid_prefix};
use crate::marker::{Marker, write_json_number};
use crate::order::KeyOrder;

/// What serde says an object is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A struct that claims to have this many fields.
    Struct(usize),
    /// A map whose values stand in this place.
    Map(Place),
    /// No object, but the struct that stands for a `serde_json::Number`.
    JsonNumber,
}

/// Writes a struct or a map. A name stays unescaped until the object closes, so it sorts as it stands.
pub struct Object<'a, F: Format> {
    context: &'a mut WriteContext<F>,
    kind: Kind,
    place: F::Place,
    start: Position,
    members: Scope,
    /// The member whose key waits for its value.
    waiting: Option<Span>,
    /// It stays above zero when a member fails or panics, whatever the caller makes of that.
    unfinished: usize,
}

impl<'a, F: Format> Object<'a, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(ValueSerializer { context, place, .. }: ValueSerializer<'a, F>, kind: Kind) -> Result<Self> {
        let writer = &mut context.writer;
        if kind != Kind::JsonNumber {
            F::open_object(place, writer.out.end());
            writer.enter()?;
        }
        let members = writer.members.open(if let Kind::Struct(len) = kind { len } else { 0 });
        Ok(Self { start: writer.out.position(), context, kind, place, members, waiting: None, unfinished: 0 })
    }

    /// Writes a member up to its value. `append` does so for a name that the format leaves as it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn name(&mut self, name: &[u8], append: impl FnOnce(&mut Buffer) -> bool) -> Span {
        let (start, out) = (self.context.writer.out.position(), self.context.writer.out.end());
        let Some(prefix) = self.context.format.name_prefix(name) else {
            return self.members.begin(start, name, append(out), F::Order::SHORTER_FIRST);
        };
        let name = [&[prefix], name].concat();
        self.members.begin(start, &name, append_name(&name, F::NAME_SUFFIX, out), F::Order::SHORTER_FIRST)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<Span> {
        self.unfinished += 1;
        if self.waiting.is_some() {
            return Err(self.context.writer.fail(Error::unpaired_entry()));
        }
        let write = |name: &str| {
            let (name, after) = (name.as_bytes(), F::NAME_SUFFIX);
            let append = |out: &mut _| append_if_plain(out, BEFORE_NAME, name, after, Lengths::Recurring);
            self.name(name, |out| append(out) || append_name(name, after, out))
        };
        key.serialize(MapKeySerializer(write, Marker::None)).map_err(|error| self.context.writer.fail(error))
    }

    /// Writes the value of `member`, which may be a struct's `field`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<T: ?Sized + Serialize>(&mut self, member: Span, field: Option<&'static str>, value: &T) -> Result<()> {
        let place = if let (None, Kind::Map(place)) = (field, self.kind) { place } else { Place::Field };
        let value = value.serialize(ValueSerializer::new(self.context, place));
        let value = value.map_err(|error| fail_at(self.context, error, member.start, member.name_len))?;
        let writer = &mut self.context.writer;
        if F::is_left_out(value) {
            writer.out.retract(Position(member.start));
        } else {
            writer.members.add(self.members, Span { len: writer.out.position().0 - member.start, ..member }, field);
            // A map may go on for ever.
            if field.is_none() {
                writer.check_len().map_err(|error| writer.fail(error))?;
            }
        }
        self.unfinished -= 1;
        Ok(())
    }

    /// Takes back the opening of a map that is only a transcoded `serde_json::Number`.
    #[cold]
    fn turn_into_number(&mut self) -> Result<()> {
        let mut opening = Buffer::new();
        F::open_object(self.place, &mut opening);
        (self.kind, self.start) = (Kind::JsonNumber, Position(self.start.0 - opening.len()));
        self.context.writer.out.retract(self.start);
        self.context.writer.leave()
    }
}

/// Says whether the name is plain.
#[inline(never)]
fn append_name(name: &[u8], after: &[u8], out: &mut Buffer) -> bool {
    out.extend_all([BEFORE_NAME, name, after]);
    plain_len(name) == name.len()
}

/// Fails with an error from the value of the member at `start`.
#[cold]
fn fail_at<F: Format>(context: &mut WriteContext<F>, mut error: Error, start: usize, len: usize) -> Error {
    let WriteContext { writer, format } = context;
    let name = match &writer.out.names()[start + BEFORE_NAME.len()..][..len] {
        [first, rest @ ..] if format.name_prefix(rest) == Some(*first) => rest,
        name => name,
    };
    error.within_key(valid_prefix(name));
    writer.fail(error)
}

impl<F: Format> Compound for Object<'_, F> {
    type Format = F;

    fn context(&mut self) -> &mut WriteContext<F> {
        self.context
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<F::Shape> {
        let writer = &mut self.context.writer;
        let order = match self.kind {
            _ if self.waiting.is_some() => return Err(Error::unpaired_entry()),
            _ if self.unfinished > 0 => return Err(writer.unfinished()),
            Kind::JsonNumber => {
                let digits = take_back_string(writer, self.start, self.members);
                let value = ValueSerializer { context: self.context, place: self.place, marker: Marker::None };
                return write_json_number(digits.as_deref(), value);
            }
            Kind::Struct(_) if !F::SORTS_FIELDS => Order::AsDeclared,
            _ if F::Order::SHORTER_FIRST => Order::ShorterFirst,
            _ => Order::Bytewise,
        };
        writer.members.close(self.members, order, &mut writer.out)?;
        writer.out.bracket(self.start, b'{', b'}');
        let shape = F::close_object(self.context, self.start)?;
        self.context.writer.leave().map(|()| shape)
    }
}

/// Takes back the members from `start` on, and returns the last string if there was only one.
#[cold]
fn take_back_string(writer: &mut Writer, start: Position, members: Scope) -> Option<String> {
    let string = writer.out.text_from(start).rsplit(|&byte| byte == b'"').nth(1).map(|text| valid_prefix(text).into());
    writer.out.retract(start);
    string.filter(|_| writer.members.discard(members) == 1)
}

impl<F: Format> SerializeStruct for Object<'_, F> {
    type Ok = F::Shape;
    type Error = Error;

    // Inlined, the name is a constant, and so are its rank and the checks on it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.unfinished += 1;
        let member = self.name(
            name.as_bytes(),
            #[inline(always)]
            |out| {
                out.extend_all([BEFORE_NAME, name.as_bytes(), F::NAME_SUFFIX]);
                is_all_plain(name.as_bytes())
            },
        );
        self.value(member, Some(name), value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(mut self) -> Result<F::Shape> {
        self.close()
    }
}

impl<F: Format> SerializeMap for Object<'_, F> {
    type Ok = F::Shape;
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        if is_json_number_key::<T>() {
            self.turn_into_number()?;
        }
        self.key(key).map(|member| self.waiting = Some(member))
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let Some(member) = self.waiting.take() else {
            self.unfinished += 1;
            return Err(self.context.writer.fail(Error::unpaired_entry()));
        };
        self.value(member, None, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: ?Sized + Serialize, V: ?Sized + Serialize>(&mut self, key: &K, value: &V) -> Result<()> {
        let member = self.key(key)?;
        self.value(member, None, value)
    }

    #[inline]
    fn end(mut self) -> Result<F::Shape> {
        self.close()
    }
}
