//! Creates the job for each call. Every function first checks that the value round-trips through the call, so that a
//! library cannot look fast by doing the wrong thing.

use std::hint::black_box;

use serde::{Serialize, de::DeserializeOwned};

use super::damage::with_wrong_type;
use crate::Result;
use crate::case::Job;
use crate::codec::Codec;
use crate::library::Peers;
use crate::shapes::Items;

/// A stream repeats its records until it has this many bytes, so that the cost of starting it does not dominate.
const MIN_STREAM_LEN: usize = 64 * 1024;
/// The length of each piece that a `Decoder` receives. Network reads are rarely shorter.
const DECODER_PIECE_LEN: usize = 512;

/// A value that can be written, read and compared.
pub trait Data: Serialize + DeserializeOwned + PartialEq + 'static {}

impl<T: Serialize + DeserializeOwned + PartialEq + 'static> Data for T {}

pub fn to_vec<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = codec.to_vec(&value)?;
    check_equal(&codec.from_slice(&text)?, &value)?;
    Ok(Job::new(text.len(), move || codec.to_vec(black_box(&value))))
}

pub fn pretty<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = codec.to_vec_pretty(&value)?;
    check_equal(&codec.from_slice(&text)?, &value)?;
    Ok(Job::new(text.len(), move || codec.to_vec_pretty(black_box(&value))))
}

pub fn to_writer<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let mut text = Vec::new();
    codec.to_writer(&mut text, &value)?;
    check_equal(&codec.from_slice(&text)?, &value)?;
    Ok(Job::new(text.len(), move || {
        text.clear();
        codec.to_writer(black_box(&mut text), black_box(&value))
    }))
}

pub fn from_slice<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    read_text(codec, codec.to_vec(&value)?, &value)
}

/// Returns a job that reads `text` with `from_slice`. The result must be equal to `expected`.
pub fn read_text<P: Peers, T>(codec: Codec<P>, text: Vec<u8>, expected: &T) -> Result<Job>
where
    T: DeserializeOwned + PartialEq + 'static,
{
    check_equal(&codec.from_slice(&text)?, expected)?;
    Ok(Job::new(text.len(), move || codec.from_slice::<T>(black_box(&text))))
}

pub fn from_str<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = String::from_utf8(codec.to_vec(&value)?)?;
    check_equal(&codec.from_str(&text)?, &value)?;
    Ok(Job::new(text.len(), move || codec.from_str::<T>(black_box(&text))))
}

pub fn from_reader<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = codec.to_vec(&value)?;
    check_equal(&codec.from_reader(&text)?, &value)?;
    Ok(Job::new(text.len(), move || codec.from_reader::<T>(black_box(&text))))
}

pub fn decoder<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = codec.to_vec(&value)?;
    check_equal(&codec.decode_in_pieces(&text, DECODER_PIECE_LEN)?, &value)?;
    Ok(Job::new(text.len(), move || codec.decode_in_pieces::<T>(black_box(&text), DECODER_PIECE_LEN)))
}

/// A method of `Codec` that passes each document of a text to a callback.
type ReadLines<P, R> = fn(Codec<P>, &[u8], &mut dyn FnMut(R)) -> Result<()>;

/// Returns a job that reads `records`, written one on each line, with `read`.
pub fn lines<P: Peers, R: Data>(codec: Codec<P>, records: &[R], read: ReadLines<P, R>) -> Result<Job> {
    let mut text = Vec::new();
    for record in records {
        text.extend(codec.to_vec(record)?);
        text.push(b'\n');
    }

    let mut found = Vec::new();
    read(codec, &text, &mut |record| found.push(record))?;
    check_equal(found.as_slice(), records)?;

    let text = text.repeat(MIN_STREAM_LEN.div_ceil(text.len()));
    Ok(Job::new(text.len(), move || read(codec, black_box(&text), &mut |record| drop(black_box(record)))))
}

pub fn stream_list<P: Peers, R: Data>(codec: Codec<P>, list: Items<R>) -> Result<Job> {
    const POINTER: &str = "/items";
    let text = codec.to_vec(&list)?;
    check_equal(&codec.stream_list(&text, POINTER)?, &list.items)?;
    Ok(Job::new(text.len(), move || codec.stream_list::<R>(black_box(&text), POINTER)))
}

pub fn to_value<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    check_equal(&codec.from_value(&codec.to_value(&value)?)?, &value)?;
    Ok(Job::new(codec.to_vec(&value)?.len(), move || codec.to_value(black_box(&value))))
}

pub fn from_value<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let untyped = codec.to_value(&value)?;
    check_equal(&codec.from_value(&untyped)?, &value)?;
    Ok(Job::new(codec.to_vec(&value)?.len(), move || codec.from_value::<T>(black_box(&untyped))))
}

pub fn write_value<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let untyped = codec.read_value(&codec.to_vec(&value)?)?;
    let text = codec.write_value(&untyped)?;
    check_equal(&codec.from_slice(&text)?, &value)?;
    Ok(Job::new(text.len(), move || codec.write_value(black_box(&untyped))))
}

pub fn read_value<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = codec.to_vec(&value)?;
    let rewritten = codec.write_value(&codec.read_value(&text)?)?;
    check_equal(&codec.from_slice(&rewritten)?, &value)?;
    Ok(Job::new(text.len(), move || codec.read_value(black_box(&text))))
}

/// Returns a job that reads the value's text with a value of the wrong type near its end.
pub fn reject<P: Peers, T: Data>(codec: Codec<P>, value: T) -> Result<Job> {
    let text = codec.to_vec(&value)?;
    check_equal(&codec.from_slice(&text)?, &value)?;
    let damaged = with_wrong_type(&text, &|damaged| codec.rejects::<T>(damaged))?;
    Ok(Job::new(damaged.len(), move || codec.rejects::<T>(black_box(&damaged))))
}

fn check_equal<T: ?Sized + PartialEq>(found: &T, expected: &T) -> Result<()> {
    if found == expected { Ok(()) } else { Err("the value did not round-trip".into()) }
}
