//! From a lexer straight to a serializer, which gets the calls that it would get from a [`Value`].
//!
//! Only one scalar at a time is a `Value`. Lengths and the order of keys come from passing over the text first, and
//! since the text stays at hand, a serializer may ask for a value twice, in part or not at all.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::mem;

use serde::ser::{self, SerializeMap, SerializeSeq};
use serde::{Deserialize, Serialize, Serializer};

use crate::error::{Error, Result};
use crate::marker::set;
use crate::read::{DeserializeHooks, Document, Kind, ListCursor, MapCursor, ReadContext, Rules, ValueDeserializer};
use crate::value::Value;

/// What is known of the serializer.
pub trait TranscodeTarget: Copy {
    /// Whether it needs no lengths, sorts keys and refuses equal ones, as our writers do. Then the text is read only
    /// once and need not have been checked, but of two faults either may be the one that is reported.
    const TAKES_ANY_ORDER: bool;

    /// Whether it may be given this scalar, which is no string, or any set.
    fn takes(self, value: &Value) -> bool;
}

#[derive(Clone, Copy)]
struct Unknown;

impl TranscodeTarget for Unknown {
    const TAKES_ANY_ORDER: bool = false;

    fn takes(self, _: &Value) -> bool {
        true
    }
}

/// Gives the data of a `document` that is known to be valid to any serializer.
pub fn transcode_checked<R: DeserializeHooks, S: Serializer>(
    mut document: Document<'_, R>,
    to: S,
) -> Result<S::Ok, S::Error> {
    flatten(document.read(|value| R::whole(|| transcode(value, Unknown, |value| value.serialize(to)))))
}

/// Lends `value` to `write` as something to serialize, and then moves past it.
#[inline]
pub fn transcode<'a, 'de, R: DeserializeHooks, P: TranscodeTarget, T>(
    ValueDeserializer { context, rules }: ValueDeserializer<'a, 'de, R>,
    recipient: P,
    write: impl FnOnce(&Transcoder<'a, 'de, R, P>) -> T,
) -> Result<T> {
    let start = context.lexer.position();
    let transcode = Transcoder { context: RefCell::new(context), rules, start, recipient, is_read: Cell::new(false) };
    let written = write(&transcode);
    if !transcode.is_read.get() {
        let context = transcode.context.into_inner();
        context.lexer.seek(start);
        pass(context.value(rules))?;
    }
    Ok(written)
}

/// A value that is read each time that it is serialized.
pub struct Transcoder<'a, 'de, R: Rules, P> {
    context: RefCell<&'a mut ReadContext<'de, R::State>>,
    rules: R,
    start: usize,
    recipient: P,
    /// Whether the lexer stands at the value's end.
    is_read: Cell<bool>,
}

impl<R: DeserializeHooks, P: TranscodeTarget> Serialize for Transcoder<'_, '_, R, P> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let recipient = self.recipient;
        self.context.borrow_mut().lexer.seek(self.start);
        let kind = self.context.borrow_mut().value(self.rules).valid_kind().map_err(ser::Error::custom)?;
        match kind {
            Kind::Map => self.read(|map| write_map(map, recipient, to)),
            Kind::List => AsList(self).serialize(to),
            Kind::Set if recipient.takes(&Value::Set(Vec::new())) => set::serialize(&AsList(self), to),
            Kind::Set => Err(refusal()),
            Kind::String => self.read(|text| to.serialize_str(&text.context.lexer.string().map_err(foreign::<S>)?)),
            _ => self.read(|scalar| write_scalar(scalar, recipient, to)),
        }
    }
}

impl<'de, R: Rules, P> Transcoder<'_, 'de, R, P> {
    #[inline]
    fn read<T, E>(&self, read: impl FnOnce(ValueDeserializer<'_, 'de, R>) -> Result<T, E>) -> Result<T, E> {
        let mut context = self.context.borrow_mut();
        context.lexer.seek(self.start);
        let result = read(context.value(self.rules));
        self.is_read.set(result.is_ok());
        result
    }
}

struct AsList<T>(T);

impl<R: DeserializeHooks, P: TranscodeTarget> Serialize for AsList<&Transcoder<'_, '_, R, P>> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.0.read(|list| write_list(list, self.0.recipient, to))
    }
}

#[inline]
fn write_scalar<R, P, S>(scalar: ValueDeserializer<'_, '_, R>, recipient: P, to: S) -> Result<S::Ok, S::Error>
where
    R: DeserializeHooks,
    P: TranscodeTarget,
    S: Serializer,
{
    let scalar = Value::deserialize(scalar).map_err(foreign::<S>)?;
    if recipient.takes(&scalar) { scalar.serialize(to) } else { Err(refusal()) }
}

fn write_list<R, P, S>(list: ValueDeserializer<'_, '_, R>, recipient: P, to: S) -> Result<S::Ok, S::Error>
where
    R: DeserializeHooks,
    P: TranscodeTarget,
    S: Serializer,
{
    let len = (!P::TAKES_ANY_ORDER).then(|| count(list.context.value(list.rules))).transpose().map_err(foreign::<S>)?;
    let mut elements = ListCursor::open(list).map_err(foreign::<S>)?;
    let mut list = to.serialize_seq(len)?;
    while elements.advance().map_err(foreign::<S>)? {
        flatten(elements.read(|element| transcode(element, recipient, |element| list.serialize_element(element))))?;
    }
    list.end()
}

fn write_map<R, P, S>(map: ValueDeserializer<'_, '_, R>, recipient: P, to: S) -> Result<S::Ok, S::Error>
where
    R: DeserializeHooks,
    P: TranscodeTarget,
    S: Serializer,
{
    let mut members = MapCursor::preview(map).map_err(foreign::<S>)?;
    let write_member = |members: &mut MapCursor<'_, '_, R>, map: &mut S::SerializeMap| {
        map.serialize_key(&*members.name())?;
        flatten(members.read(|value| transcode(value, recipient, |value| map.serialize_value(value))))
    };
    if P::TAKES_ANY_ORDER {
        let mut map = to.serialize_map(None)?;
        while members.advance().map_err(foreign::<S>)? {
            write_member(&mut members, &mut map)?;
        }
        return map.end();
    }
    let mut keys = keys_from_last_to_first(&mut members).map_err(foreign::<S>)?;
    let (end, stashed_len) = (members.context.lexer.position(), members.context.lexer.stashed_len());
    let mut map = to.serialize_map(Some(keys.len()))?;
    while let Some(key) = keys.pop() {
        // A writer's own records of the members grow as these shrink.
        if keys.capacity() > 2 * keys.len() + 64 {
            keys.shrink_to_fit();
        }
        members.look_ahead(key).map_err(foreign::<S>)?;
        write_member(&mut members, &mut map)?;
        members.context.lexer.forget_keys(stashed_len);
    }
    members.context.lexer.seek(end);
    map.end()
}

/// Moves past a map, and returns where its keys start, in descending order of their names.
fn keys_from_last_to_first<R: Rules>(members: &mut MapCursor<'_, '_, R>) -> Result<Vec<usize>> {
    // A member may have only seven bytes of text, so its record is packed: the name with one added to each byte, which
    // UTF-8 has room for, a zero, and the key's start. Names differ, so no comparison of records gets past the zero.
    let width = size_of::<usize>() - members.context.lexer.input().len().leading_zeros() as usize / 8;
    let mut records = Vec::new();
    while members.advance()? {
        let (name, key_start) = (members.name(), members.current().key_start.to_le_bytes());
        records.extend(name.bytes().map(|byte| byte + 1).chain([0]).chain(key_start.into_iter().take(width)));
        members.context.skip_valid_value();
    }
    records.shrink_to_fit();
    let past_name = |record: usize| record + 1 + records[record..].iter().take_while(|&&byte| byte != 0).count();
    let mut keys = Vec::with_capacity(members.count());
    keys.extend((0..members.count()).scan(0, |next, _| Some(mem::replace(next, past_name(*next) + width))));
    keys.sort_unstable_by(|&a, &b| records[b..].cmp(&records[a..]));
    for key in &mut keys {
        *key = records[past_name(*key)..][..width].iter().rfold(0, |start, &byte| start << 8 | usize::from(byte));
    }
    Ok(keys)
}

/// The length of the list that comes next. The lexer stays where it is.
fn count<R: Rules>(list: ValueDeserializer<'_, '_, R>) -> Result<usize> {
    let start = list.context.lexer.position();
    let mut elements = ListCursor::open(list)?;
    while elements.advance()? {
        elements.read(pass)?;
    }
    elements.context.lexer.seek(start);
    Ok(elements.bookmark().index)
}

/// Moves past a value, by its brackets and quotes alone if it has any.
fn pass<R: Rules>(value: ValueDeserializer<'_, '_, R>) -> Result<()> {
    if !matches!(value.context.lexer.first(), b'[' | b'{' | b'"') {
        return value.skip();
    }
    value.context.skip_valid_value();
    Ok(())
}

#[inline]
fn flatten<T, E: ser::Error>(written: Result<Result<T, E>>) -> Result<T, E> {
    written.map_err(E::custom)?
}

#[cold]
fn foreign<S: Serializer>(error: Error) -> S::Error {
    ser::Error::custom(error)
}

#[cold]
fn refusal<E: ser::Error>() -> E {
    E::custom("the recipient does not take this value")
}
