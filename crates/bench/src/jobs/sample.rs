//! The job of each call. None is timed before it has brought the value back unchanged.

use std::hint::black_box;
use std::marker::PhantomData;
use std::rc::Rc;

use serde::{Serialize, de::DeserializeOwned};

use super::codec::{Codec, JsonPeers, Peers, Setup, Untyped};
use super::damage::with_wrong_type;
use super::job::Job;
use crate::Result;
use crate::call::Call;

/// A stream repeats its records until it is this long.
const SHORTEST_STREAM: usize = 64 * 1024;
/// How many of a shape's first records are refused, so that each variant of an enum has a turn.
const REFUSED_RECORDS: usize = 16;

/// A shape's data, with its type erased.
pub trait Subject {
    fn job(&self, call: Call, setup: Setup) -> Result<Job>;
}

/// What a value needs to be written, read and compared.
pub trait Data: Serialize + DeserializeOwned + PartialEq + 'static {}

impl<T: Serialize + DeserializeOwned + PartialEq + 'static> Data for T {}

/// A value that goes through every call.
pub struct Sample<P, T, R> {
    value: Rc<T>,
    /// The elements of a list, or else the value itself.
    records: fn(&T) -> &[R],
    peers: PhantomData<P>,
}

impl<P, T, R> Sample<P, T, R> {
    pub fn new(value: T, records: fn(&T) -> &[R]) -> Self {
        Self { value: Rc::new(value), records, peers: PhantomData }
    }
}

impl<P: Peers, T: Data, R: Data> Subject for Sample<P, T, R> {
    fn job(&self, call: Call, setup: Setup) -> Result<Job> {
        let (codec, value) = (Codec::<P>::new(setup), Rc::clone(&self.value));
        let records = (self.records)(&self.value);
        let checked_len = |text: &[u8]| require(codec.from_slice::<T>(text)? == *self.value).map(|()| text.len());
        Ok(match call {
            Call::ToVec | Call::ToWriter | Call::Pretty => writing(call, codec, value, &checked_len)?,
            Call::FromStr | Call::FromSlice | Call::FromReader => {
                reading(call, codec, codec.to_vec(&*value)?, &*value)?
            }
            Call::Stream => streaming(codec, records, Codec::stream)?,
            Call::IntoIter => streaming(codec, records, Codec::into_iter)?,
            Call::StreamList => listing(codec, codec.to_vec(&*value)?, records)?,
            Call::ToValue | Call::FromValue => {
                let (untyped, len) = (codec.to_value(&*value)?, codec.to_vec(&*value)?.len());
                require(codec.from_value::<T>(untyped.clone())? == *value)?;
                match call {
                    Call::ToValue => Job::new(len, move || codec.to_value(black_box(&*value))),
                    _ => Job::consuming(len, untyped, move |untyped| codec.from_value::<T>(untyped)),
                }
            }
            Call::WriteValue | Call::ReadValue => untyped(call, codec, codec.to_vec(&*value)?, &checked_len)?,
            Call::Refusal => refusing(codec, records)?,
        })
    }
}

/// A value with maps that sort themselves, which only `serde_json` writes.
pub struct Sorted<T>(pub Rc<T>);

impl<T: Data> Subject for Sorted<T> {
    fn job(&self, call: Call, setup: Setup) -> Result<Job> {
        let checked_len = |text: &[u8]| require(serde_json::from_slice::<T>(text)? == *self.0).map(|()| text.len());
        writing(call, Codec::<JsonPeers>::new(setup), Rc::clone(&self.0), &checked_len)
    }
}

/// Text that is only read: others spelt it, or its type wants little of it.
pub struct Text<P, T> {
    pub spell: Box<dyn Fn(Codec<P>) -> Result<Vec<u8>>>,
    pub expected: T,
    pub is_canonical: bool,
}

impl<P: Peers, T: DeserializeOwned + PartialEq + 'static> Subject for Text<P, T> {
    fn job(&self, call: Call, setup: Setup) -> Result<Job> {
        let codec = Codec::new(Setup { is_canonical: self.is_canonical, ..setup });
        reading(call, codec, (self.spell)(codec)?, &self.expected)
    }
}

/// Gives the length of a text that holds the value, and fails for any other.
type Check<'a> = &'a dyn Fn(&[u8]) -> Result<usize>;

fn writing<P: Peers, T: Data>(call: Call, codec: Codec<P>, value: Rc<T>, checked_len: Check) -> Result<Job> {
    if call == Call::ToWriter {
        let mut sink = Vec::new();
        codec.to_writer(&mut sink, &*value)?;
        return Ok(Job::new(checked_len(&sink)?, move || {
            sink.clear();
            codec.to_writer(black_box(&mut sink), black_box(&*value))
        }));
    }
    let write = move || match call {
        Call::Pretty => codec.to_vec_pretty(black_box(&*value)),
        _ => codec.to_vec(black_box(&*value)),
    };
    Ok(Job::new(checked_len(&write()?)?, write))
}

fn reading<P: Peers, T>(call: Call, codec: Codec<P>, text: Vec<u8>, expected: &T) -> Result<Job>
where
    T: DeserializeOwned + PartialEq + 'static,
{
    let (len, text) = (text.len(), String::from_utf8(text)?);
    let read = move || match call {
        Call::FromStr => codec.from_str::<T>(black_box(&text)),
        Call::FromReader => codec.from_reader(black_box(text.as_bytes())),
        _ => codec.from_slice(black_box(text.as_bytes())),
    };
    require(read()? == *expected)?;
    Ok(Job::new(len, read))
}

type Stream<P, R> = fn(Codec<P>, &[u8], &mut dyn FnMut(R)) -> Result<()>;

fn streaming<P: Peers, R: Data>(codec: Codec<P>, records: &[R], stream: Stream<P, R>) -> Result<Job> {
    let mut lines = Vec::new();
    for record in records {
        lines.extend(codec.to_vec(record)?);
        lines.push(b'\n');
    }
    let (mut expected, mut are_equal) = (records.iter(), true);
    stream(codec, &lines, &mut |record: R| are_equal &= expected.next() == Some(&record))?;
    require(are_equal && expected.next().is_none())?;
    let lines = lines.repeat(SHORTEST_STREAM.div_ceil(lines.len()));
    Ok(Job::new(lines.len(), move || stream(codec, black_box(&lines), &mut |record: R| drop(black_box(record)))))
}

/// The `text` is a map whose longest list has the `records`.
fn listing<P: Peers, R: Data>(codec: Codec<P>, text: Vec<u8>, records: &[R]) -> Result<Job> {
    let pointer = pointer_to_longest_list(codec.read_value(&text)?)?;
    require(codec.stream_list::<R>(&text, &pointer)? == records)?;
    Ok(Job::new(text.len(), move || codec.stream_list::<R>(black_box(&text), &pointer)))
}

fn pointer_to_longest_list(document: Untyped) -> Result<String> {
    let Untyped::Ours(serde_dagjson::Value::Map(members)) = document else {
        return Err("this is no map of ours".into());
    };
    let longest = members.iter().max_by_key(|(_, member)| member.as_array().map(Vec::len));
    Ok(format!("/{}", longest.ok_or("the map is empty")?.0))
}

fn untyped<P: Peers>(call: Call, codec: Codec<P>, text: Vec<u8>, checked_len: Check) -> Result<Job> {
    let value = codec.read_value(&text)?;
    let len = checked_len(&codec.write_value(&value)?)?;
    Ok(match call {
        Call::WriteValue => Job::new(len, move || codec.write_value(black_box(&value))),
        _ => Job::new(len, move || codec.read_value(black_box(&text))),
    })
}

fn refusing<P: Peers, R: Data>(codec: Codec<P>, records: &[R]) -> Result<Job> {
    let mut texts = Vec::new();
    for record in records.iter().take(REFUSED_RECORDS) {
        let text = codec.to_vec(record)?;
        require(!codec.refuses::<R>(&text)?)?;
        texts.extend(with_wrong_type(&text, &|damaged| codec.refuses::<R>(damaged))?);
    }
    let longest = texts.iter().map(Vec::len).max().ok_or("no wrong type was refused")?;
    Ok(Job::new(longest, move || texts.iter().try_for_each(|text| codec.refuses::<R>(black_box(text)).map(drop))))
}

fn require(is_unchanged: bool) -> Result<()> {
    if is_unchanged { Ok(()) } else { Err("the value did not come back unchanged".into()) }
}
