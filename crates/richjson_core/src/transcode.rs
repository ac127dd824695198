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
    /// Whether the serializer accepts lists and maps of unknown length, sorts map keys itself and rejects duplicate
    /// keys. This workspace's serializers do all three.
    ///
    /// If `true`, the input text is read in a single pass, and need not have been validated. If `false`, the text must
    /// be valid, and each list and map is read twice: first to count its items and sort its keys, then to serialize it.
    const ACCEPTS_ANY_ORDER: bool;

    /// Returns whether the output format accepts `value`. If it does not, transcoding fails.
    ///
    /// This is called for every scalar in the input except strings. It is also called for every set, but with an empty
    /// `Value::Set`, since the members are checked one by one.
    fn accepts(self, value: &Value) -> bool;
}

/// The [`TranscodeTarget`] for an arbitrary serializer. It assumes that the serializer needs the length of each list
/// and map in advance, and map keys in sorted order.
#[derive(Clone, Copy)]
struct AnySerializer;

impl TranscodeTarget for AnySerializer {
    const ACCEPTS_ANY_ORDER: bool = false;

    fn accepts(self, _: &Value) -> bool {
        true
    }
}

/// Passes the data in `document` to `serializer`, which may be of any format. The document's text must already have
/// been validated.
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

/// Calls `write` with a [`Transcoder`], which implements `Serialize` by parsing `value` from the input text. Returns
/// what `write` returns. Afterwards the lexer is at the end of the value, whether or not `write` serialized it.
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

/// A value that is still unparsed text in a document. It implements `Serialize` by parsing that text and passing the
/// data straight to the serializer. Each call of `serialize` parses the text again.
pub struct Transcoder<'a, 'de, R: Rules, T> {
    /// The lexer and the other parsing state. It is in a `RefCell` because `Serialize::serialize` has only `&self`.
    context: RefCell<&'a mut ReadContext<'de, R::State>>,
    /// The input format's rules for parsing this value.
    rules: R,
    /// The byte offset at which this value starts in the input text.
    start: usize,
    target: T,
    /// Whether the lexer is at the end of this value, which it is after a successful call of `serialize`.
    is_at_end: Cell<bool>,
}

impl<'de, R: Rules, T> Transcoder<'_, 'de, R, T> {
    /// Moves the lexer to `self.start`, and calls `read` with a deserializer for the value there. `read` must consume
    /// the whole value or fail.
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
            // Pass a string straight from the lexer to the serializer. Other scalars go through a `Value` below, but
            // for a string that would allocate.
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

/// Serializes a [`Transcoder`] whose value is a list or a set as a plain sequence.
///
/// This is a separate type because a set is serialized as a newtype struct around a sequence, and
/// `serialize_newtype_struct` needs a `Serialize` value for that sequence.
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
                // `??` handles two nested `Result`s: the outer one from parsing the input, and the inner one from
                // serializing the element.
                elements
                    .read(|element| transcode(element, target, |element| sequence.serialize_element(element)))
                    .map_err(to_ser_error::<S>)??;
            }
            sequence.end()
        })
    }
}

/// Parses `map` from the input text, and passes its keys and values to `serializer`.
fn serialize_map<R: DeserializeHooks, T: TranscodeTarget, S: Serializer>(
    map: ValueDeserializer<'_, '_, R>,
    target: T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // Open the map without the full check for duplicate keys. Either the input has already been validated, or
    // `serializer` rejects duplicates itself.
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

    // Serialize the members in sorted order: scan the map once to find and sort its keys, and then jump to each key in
    // turn. Finally, move the lexer back to the end of the map.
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

/// Reads `members` to the end of the map, and returns the byte offset of each key in the input, sorted by key. The map
/// must already have been validated.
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

/// Counts the elements of `list`, and then moves the lexer back to the start of the list. The list must already have
/// been validated.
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

/// Moves the lexer past `value`. For a list, map or string, this only looks for the closing bracket or quote, and does
/// not validate the contents.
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
