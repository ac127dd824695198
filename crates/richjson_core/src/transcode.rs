//! Serializes a document straight from its text, without building a [`Value`] of the whole document first.
//!
//! `RawValue` uses this to implement `Serialize`, and the `richjson` command uses it to convert between formats. The
//! serializer receives the same calls as it would from a `Value`, with known lengths and sorted keys.
//!
//! A [`Transcoder`] is a position in the text that implements `Serialize`. Each time it is serialized, it moves the
//! lexer to that position and reads one value. For a list or a map it makes a new `Transcoder` for each child. Because
//! the text stays in memory, a serializer may serialize a child twice, partly or not at all.

use alloc::{boxed::Box, vec::Vec};
use core::cell::{Cell, RefCell};

use serde::ser::{self, SerializeMap, SerializeSeq};
use serde::{Deserialize, Serialize, Serializer};

use crate::error::{Error, Result};
use crate::marker::set;
use crate::read::{
    DeserializeHooks, Document, ListCursor, MapCursor, ReadContext, Rules, ValueDeserializer, ValueKind,
};
use crate::value::Value;

/// Describes the serializer that a [`Transcoder`] will be passed to.
pub trait TranscodeTarget: Copy {
    /// Whether the serializer needs no lengths, sorts map keys itself and rejects duplicate keys, as the serializers
    /// of this workspace do. If so, the text is read in a single pass and need not have been validated. Otherwise the
    /// text must be valid, and each list and map is scanned first to find its length and the order of its keys.
    const ACCEPTS_ANY_ORDER: bool;

    /// Returns whether `value` may be passed to the serializer. If it may not, transcoding fails. This is called with
    /// every scalar except strings, and with an empty set in place of each set.
    fn accepts(self, value: &Value) -> bool;
}

/// The target for a serializer about which nothing is known, so that it must get exactly what a `Value` would send.
#[derive(Clone, Copy)]
struct AnySerializer;

impl TranscodeTarget for AnySerializer {
    const ACCEPTS_ANY_ORDER: bool = false;

    fn accepts(self, _: &Value) -> bool {
        true
    }
}

/// Serializes the data of `document`, which must already have been validated, with any serializer.
pub fn transcode_validated<R: DeserializeHooks, S: Serializer>(
    mut document: Document<'_, R>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    document
        .read(|value| {
            R::around_top_level(|| transcode(value, AnySerializer, |transcoder| transcoder.serialize(serializer)))
        })
        .map_err(to_ser_error::<S>)?
}

/// Calls `write` with a [`Transcoder`] for `value`, and returns what `write` returns. Afterwards the lexer is at the
/// end of the value, whether or not `write` serialized it.
#[inline]
pub fn transcode<'a, 'de, R: DeserializeHooks, T: TranscodeTarget, U>(
    value: ValueDeserializer<'a, 'de, R>,
    target: T,
    write: impl FnOnce(&Transcoder<'a, 'de, R, T>) -> U,
) -> Result<U> {
    let ValueDeserializer { context, rules } = value;
    let start = context.lexer.position();
    let transcoder = Transcoder { context: RefCell::new(context), rules, start, target, is_at_end: Cell::new(false) };
    let output = write(&transcoder);

    if !transcoder.is_at_end.get() {
        let context = transcoder.context.into_inner();
        context.lexer.seek(start);
        skip_quickly(context.value(rules))?;
    }
    Ok(output)
}

/// One value in a document's text. Each call of `serialize` reads the value anew.
pub struct Transcoder<'a, 'de, R: Rules, T> {
    /// The reader's state. It is in a `RefCell` because `Serialize::serialize` has only `&self`.
    context: RefCell<&'a mut ReadContext<'de, R::State>>,
    /// The format's rules for reading this value.
    rules: R,
    /// The offset at which the value starts in the text.
    start: usize,
    target: T,
    /// Whether the last call of `serialize` read the whole value, and so left the lexer at the value's end.
    is_at_end: Cell<bool>,
}

impl<'de, R: Rules, T> Transcoder<'_, 'de, R, T> {
    /// Moves the lexer to the start of the value and calls `read`, which must read the whole value or fail.
    #[inline]
    fn read<U, E>(&self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<U, E>) -> Result<U, E> {
        let mut context = self.context.borrow_mut();
        context.lexer.seek(self.start);
        let result = read(context.value(self.rules));
        self.is_at_end.set(result.is_ok());
        result
    }
}

impl<R: DeserializeHooks, T: TranscodeTarget> Serialize for Transcoder<'_, '_, R, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.context.borrow_mut().lexer.seek(self.start);
        let kind = self.context.borrow_mut().value(self.rules).valid_kind().map_err(to_ser_error::<S>)?;

        match kind {
            ValueKind::Map => self.read(|map| serialize_map(map, self.target, serializer)),
            ValueKind::List => AsSequence(self).serialize(serializer),
            ValueKind::Set => {
                check_accepted::<S>(&Value::Set(Vec::new()), self.target)?;
                set::serialize(&AsSequence(self), serializer)
            }
            // A string is borrowed from the lexer, because making a `Value` of it would allocate.
            ValueKind::String => self.read(|string| {
                let text = string.context.lexer.string().map_err(to_ser_error::<S>)?;
                serializer.serialize_str(&text)
            }),
            _ => self.read(|scalar| {
                let scalar = Value::deserialize(scalar).map_err(to_ser_error::<S>)?;
                check_accepted::<S>(&scalar, self.target)?;
                scalar.serialize(serializer)
            }),
        }
    }
}

/// Serializes the list or set of a [`Transcoder`] as a plain sequence. A set is such a sequence inside a newtype that
/// marks it as a set, and serde needs a separate `Serialize` value for the inside of a newtype.
struct AsSequence<T>(T);

impl<R: DeserializeHooks, T: TranscodeTarget> Serialize for AsSequence<&Transcoder<'_, '_, R, T>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let target = self.0.target;
        self.0.read(|list| {
            let len = if T::ACCEPTS_ANY_ORDER {
                None
            } else {
                Some(count_elements(list.context.value(list.rules)).map_err(to_ser_error::<S>)?)
            };

            let mut elements = ListCursor::open(list).map_err(to_ser_error::<S>)?;
            let mut sequence = serializer.serialize_seq(len)?;
            while elements.advance().map_err(to_ser_error::<S>)? {
                // The outer `Result` has the reader's error, and the inner one has the serializer's.
                elements
                    .read(|element| transcode(element, target, |element| sequence.serialize_element(element)))
                    .map_err(to_ser_error::<S>)??;
            }
            sequence.end()
        })
    }
}

/// Reads the map that comes next and passes its members to `serializer`.
fn serialize_map<R: DeserializeHooks, T: TranscodeTarget, S: Serializer>(
    map: ValueDeserializer<'_, '_, R>,
    target: T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // There is no need to check for duplicate keys: either the text has been validated, or the serializer rejects them.
    let mut members = MapCursor::open_without_full_check(map).map_err(to_ser_error::<S>)?;
    let serialize_member = |members: &mut MapCursor<'_, '_, R>, output: &mut S::SerializeMap| {
        output.serialize_key(&*members.name())?;
        members
            .read(|value| transcode(value, target, |value| output.serialize_value(value)))
            .map_err(to_ser_error::<S>)?
    };

    if T::ACCEPTS_ANY_ORDER {
        let mut output = serializer.serialize_map(None)?;
        while members.advance().map_err(to_ser_error::<S>)? {
            serialize_member(&mut members, &mut output)?;
        }
        return output.end();
    }

    // Scan the map once to sort its keys, then jump to each member in that order, and finally return to the map's end.
    let key_offsets = sorted_key_offsets(&mut members).map_err(to_ser_error::<S>)?;
    let map_end = members.context.lexer.position();
    let mut output = serializer.serialize_map(Some(key_offsets.len()))?;
    for key_offset in key_offsets {
        members.jump_to_entry(key_offset).map_err(to_ser_error::<S>)?;
        serialize_member(&mut members, &mut output)?;
    }
    members.context.lexer.seek(map_end);
    output.end()
}

/// Moves past the end of a valid map, and returns the offsets of its keys in the order of their names.
fn sorted_key_offsets<R: Rules>(members: &mut MapCursor<'_, '_, R>) -> Result<Vec<usize>> {
    let mut keys = Vec::new();
    while members.advance()? {
        let name = Box::<str>::from(&*members.name());
        keys.push((name, members.current().key_start));
        members.context.skip_valid_value();
    }
    keys.sort_unstable();
    Ok(keys.iter().map(|&(_, offset)| offset).collect())
}

/// Returns the length of the valid list that comes next, and moves the lexer back to the start of the list.
fn count_elements<R: Rules>(list: ValueDeserializer<'_, '_, R>) -> Result<usize> {
    let start = list.context.lexer.position();
    let mut elements = ListCursor::open(list)?;
    let mut len = 0;
    while elements.advance()? {
        elements.read(skip_quickly)?;
        len += 1;
    }
    elements.context.lexer.seek(start);
    Ok(len)
}

/// Moves past a value. A list, map or string is skipped by matching its brackets and quotes, without validating it.
fn skip_quickly<R: Rules>(value: ValueDeserializer<'_, '_, R>) -> Result<()> {
    if !matches!(value.context.lexer.next_byte(), b'[' | b'{' | b'"') {
        return value.skip();
    }
    value.context.skip_valid_value();
    Ok(())
}

/// Fails with an error of the serializer's type if `target` does not accept `value`.
#[inline]
fn check_accepted<S: Serializer>(value: &Value, target: impl TranscodeTarget) -> Result<(), S::Error> {
    if target.accepts(value) { Ok(()) } else { Err(ser::Error::custom("the target format does not accept this value")) }
}

/// Converts an error from reading the text into the serializer's error type.
#[cold]
fn to_ser_error<S: Serializer>(error: Error) -> S::Error {
    ser::Error::custom(error)
}
