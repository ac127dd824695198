//! The serializer for structs and maps, which `value.rs` returns from `serialize_struct` and `serialize_map`.
//!
//! Each member is appended as it arrives, in the form `,"name":value` and with its name not yet escaped. Closing the
//! object lets `sort.rs` order the members and escape their names, and then turns the first comma into `{`.

use alloc::string::String;
use core::ops::Range;

use serde::ser::{Serialize, SerializeMap, SerializeStruct};

use super::format::{CompoundSerializer, Format, ValuePlace, ValueSerializer, WriteContext};
use super::key::MapKeySerializer;
use super::output::OutputPosition;
use super::sort::{BEFORE_NAME, MemberOrder, MemberRecord, OpenObject};
use super::writer::DocumentWriter;
use crate::error::{Error, ErrorExt, Result};
use crate::foreign::is_json_number_key;
use crate::kernel::{Buffer, append_if_plain, plain_len, portable::is_all_plain, valid_utf8_prefix};
use crate::marker::{Marker, write_json_number};
use crate::order::KeyOrder;

/// The kinds of Rust value that serde serializes as pairs of a name and a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ObjectKind {
    /// A struct, with the number of fields that was passed to `serialize_struct`.
    Struct(usize),
    /// A map whose length was passed to `serialize_map`.
    Map,
    /// A map of unknown length. Serde writes a struct with `#[serde(flatten)]` in this way, so the entries are treated
    /// as fields, which a format may omit if they are `None`.
    FlattenedStruct,
    /// A `serde_json::Number` with the feature `arbitrary_precision`. It arrives as a struct whose one field holds the
    /// digits as a string, but it is written as a number.
    JsonNumber,
}

/// Writes a struct or a map as a JSON object.
pub struct ObjectSerializer<'a, F: Format> {
    context: &'a mut WriteContext<F>,
    kind: ObjectKind,
    place: ValuePlace,
    start: OutputPosition,
    members: OpenObject,
    /// The member whose key was written by `serialize_key`, until `serialize_value` is called for it.
    pending_member: Option<MemberRecord>,
    /// The number of members that were started but not completed. If a member fails or panics, this stays above zero,
    /// so closing the object fails even if the caller ignored the error.
    incomplete_count: usize,
}

impl<'a, F: Format> ObjectSerializer<'a, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(serializer: ValueSerializer<'a, F>, kind: ObjectKind) -> Result<Self> {
        let ValueSerializer { context, place, .. } = serializer;
        let writer = &mut context.writer;
        if kind != ObjectKind::JsonNumber {
            F::open_object(place, writer.out.buffer());
            writer.enter()?;
        }

        let order = match kind {
            ObjectKind::Struct(_) if !F::SORTS_FIELDS => MemberOrder::Declared,
            _ if F::Order::SHORTER_FIRST => MemberOrder::ShorterFirst,
            _ => MemberOrder::Bytewise,
        };
        let field_count = if let ObjectKind::Struct(count) = kind { count } else { 0 };
        let members = writer.members.open(order, field_count);
        let start = writer.out.position();
        Ok(Self { context, kind, place, start, members, pending_member: None, incomplete_count: 0 })
    }

    /// Writes the text before a member's value, such as `,"name":`. Normally the closure `append` does the writing, and
    /// returns true if the name needs no escapes. It is not called if the format has to put a prefix before `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_name(&mut self, name: &[u8], append: impl FnOnce(&mut Buffer) -> bool) -> MemberRecord {
        let start = self.context.writer.out.position();
        let out = self.context.writer.out.buffer();

        if let Some(prefix) = self.context.format.name_prefix(name) {
            let name = [&[prefix], name].concat();
            self.members.needs_escapes |= !append_name(&name, F::NAME_SUFFIX, out);
            return self.members.begin_member(start, &name);
        }
        self.members.needs_escapes |= !append(out);
        self.members.begin_member(start, name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<MemberRecord> {
        self.incomplete_count += 1;
        if self.pending_member.is_some() {
            return Err(self.context.writer.record_error(Error::unpaired_entry()));
        }

        let write_text = |name: &str| {
            let name = name.as_bytes();
            self.write_name(name, |out| {
                // Fast path for a short name that needs no escapes. For any other name it writes nothing and returns
                // false.
                if append_if_plain(out, BEFORE_NAME, name, F::NAME_SUFFIX) {
                    return true;
                }
                append_name(name, F::NAME_SUFFIX, out)
            })
        };
        key.serialize(MapKeySerializer(write_text, Marker::None))
            .map_err(|error| self.context.writer.record_error(error))
    }

    /// Writes the value of `member`, whose name has been written, and records where the member ends so that it can be
    /// sorted later. `field` is the member's name if the object is a struct.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_value<T: ?Sized + Serialize>(
        &mut self,
        mut member: MemberRecord,
        field: Option<&'static str>,
        value: &T,
    ) -> Result<()> {
        let place =
            if field.is_none() && self.kind == ObjectKind::Map { ValuePlace::Member } else { ValuePlace::Field };
        let result = value.serialize(ValueSerializer::new(self.context, place));
        let shape = result.map_err(|error| record_member_error(self.context, error, member.name()))?;

        let writer = &mut self.context.writer;
        if F::is_omitted(shape) {
            writer.out.truncate(OutputPosition(member.start));
        } else {
            member.end = writer.out.position().0;
            writer.members.push(self.members, member, field);
            // Check the output's length against `max_bytes` after every map entry, because an iterator may never end.
            if field.is_none() {
                writer.check_len().map_err(|error| writer.record_error(error))?;
            }
        }
        self.incomplete_count -= 1;
        Ok(())
    }

    /// Removes the opening text of a map that turned out to be a `serde_json::Number`. If `serde_json` has the feature
    /// `arbitrary_precision`, `serde_transcode` passes each number as a map with one special key.
    #[cold]
    fn reopen_as_json_number(&mut self) -> Result<()> {
        // To learn how many bytes `F::open_object` wrote, call it again on a scratch buffer. Then remove that many.
        let mut opening = Buffer::new();
        F::open_object(self.place, &mut opening);
        self.start.0 -= opening.len();
        self.context.writer.out.truncate(self.start);

        self.kind = ObjectKind::JsonNumber;
        self.context.writer.leave()
    }
}

/// Appends `,"`, then `name` without escaping it, then `suffix`. Returns true if the name needs no escapes.
#[inline(never)]
fn append_name(name: &[u8], suffix: &[u8], out: &mut Buffer) -> bool {
    out.extend_all([BEFORE_NAME, name, suffix]);
    plain_len(name) == name.len()
}

/// Handles an `error` from serializing a member's value: adds the member's name to the error's path, and records the
/// error. The name is read back from the range `name` of the output, because `serialize_value` is not given the key.
#[cold]
fn record_member_error<F: Format>(context: &mut WriteContext<F>, mut error: Error, name: Range<usize>) -> Error {
    let name = match &context.writer.out.buffer()[name] {
        // If the format added a prefix to the name, as TJSON may write `$` as `$$`, leave it out of the error's path.
        [first, rest @ ..] if context.format.name_prefix(rest) == Some(*first) => rest,
        name => name,
    };
    error.within_key(valid_utf8_prefix(name));
    context.writer.record_error(error)
}

/// Returns the digits of a `serde_json::Number`, and removes its text from the output. Serde passes such a number as a
/// struct with one string field, so it was written like `,"name":"12.5"`. Returns `None` unless there was exactly one
/// member.
#[cold]
fn take_digits(writer: &mut DocumentWriter, start: OutputPosition, members: OpenObject) -> Option<String> {
    let mut text = Buffer::new();
    writer.out.copy_text(start, &mut text);
    let digits = text.rsplit(|&byte| byte == b'"').nth(1).map(|digits| valid_utf8_prefix(digits).into());

    writer.out.truncate(start);
    let member_count = writer.members.discard(members);
    digits.filter(|_| member_count == 1)
}

impl<F: Format> CompoundSerializer for ObjectSerializer<'_, F> {
    type Format = F;

    fn context(&mut self) -> &mut WriteContext<F> {
        self.context
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<F::Shape> {
        let writer = &mut self.context.writer;
        if self.pending_member.is_some() {
            return Err(Error::unpaired_entry());
        }
        if self.incomplete_count > 0 {
            return Err(writer.incomplete_item_error());
        }
        if self.kind == ObjectKind::JsonNumber {
            let digits = take_digits(writer, self.start, self.members);
            let serializer = ValueSerializer { context: self.context, place: self.place, marker: Marker::None };
            return write_json_number(digits.as_deref(), serializer);
        }

        writer.members.close(self.members, self.start, &mut writer.out)?;
        writer.out.add_brackets(self.start, b'{', b'}');
        let shape = F::close_object(self.context, self.start)?;
        self.context.writer.leave().map(|()| shape)
    }
}

impl<F: Format> SerializeStruct for ObjectSerializer<'_, F> {
    type Ok = F::Shape;
    type Error = Error;

    // When this is inlined into a derived `Serialize`, `name` is a constant, so the work of ordering it and checking it
    // for escapes is done at compile time. Debug builds do not inline it, because that would enlarge the stack frame of
    // every nesting level.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.incomplete_count += 1;
        let member = self.write_name(
            name.as_bytes(),
            #[inline(always)]
            |out| {
                out.extend_all([BEFORE_NAME, name.as_bytes(), F::NAME_SUFFIX]);
                is_all_plain(name.as_bytes())
            },
        );
        self.write_value(member, Some(name), value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(mut self) -> Result<F::Shape> {
        self.close()
    }
}

impl<F: Format> SerializeMap for ObjectSerializer<'_, F> {
    type Ok = F::Shape;
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<()> {
        if is_json_number_key::<T>() {
            self.reopen_as_json_number()?;
        }
        self.pending_member = Some(self.write_key(key)?);
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        let Some(member) = self.pending_member.take() else {
            self.incomplete_count += 1;
            return Err(self.context.writer.record_error(Error::unpaired_entry()));
        };
        self.write_value(member, None, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: ?Sized + Serialize, V: ?Sized + Serialize>(&mut self, key: &K, value: &V) -> Result<()> {
        let member = self.write_key(key)?;
        self.write_value(member, None, value)
    }

    #[inline]
    fn end(mut self) -> Result<F::Shape> {
        self.close()
    }
}
