//! The functions of every library behind one interface, so that each case is written only once.
//!
//! A library's serializer and deserializer are compiled again for each type of input or output. To keep the build
//! short, every reader here is a `&[u8]` and every writer is a `&mut Vec<u8>`, which is also the peers' best case.
//! Each method is `inline(never)`, so that all cases of a shape share one compiled copy.
#![allow(clippy::wrong_self_convention, reason = "the methods are named after the functions that they call")]

use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::marker::PhantomData;

use serde::{Serialize, de::DeserializeOwned};

use crate::Result;
use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, Tjson};
use crate::library::Peers;

const NO_SUCH_CALL: &str = "the library lacks this call, or was not compiled for this shape";

/// A library and its options.
#[derive(Clone, Copy)]
pub struct Settings {
    pub library: Library,
    /// Whether TJSON uses envelopes.
    pub envelopes: bool,
    /// Whether DAG-JSON and MemoDB JSON accept only canonical text.
    pub canonical: bool,
}

/// A library's own `Value` type.
pub enum AnyValue {
    Ours(serde_dagjson::Value),
    SerdeJson(serde_json::Value),
    SonicRs(sonic_rs::Value),
}

/// Calls the library that the settings name. Of the peers, only those in `P` are compiled in.
#[derive(Clone, Copy)]
pub struct Codec<P> {
    settings: Settings,
    peers: PhantomData<P>,
}

impl<P: Peers> Codec<P> {
    pub fn new(settings: Settings) -> Self {
        Self { settings, peers: PhantomData }
    }

    /// Returns the same codec in canonical mode. TJSON and the peers have no such mode, and read as usual.
    pub fn canonical(self) -> Self {
        Self::new(Settings { canonical: true, ..self.settings })
    }

    fn library(self) -> Library {
        self.settings.library
    }

    fn dag_json(self) -> serde_dagjson::Options {
        serde_dagjson::Options::new().canonical(self.settings.canonical)
    }

    fn memodb_json(self) -> serde_memodbjson::Options {
        serde_memodbjson::Options::new().canonical(self.settings.canonical)
    }

    fn tjson(self) -> serde_tjson::Options {
        serde_tjson::Options::new().envelopes(self.settings.envelopes)
    }

    #[inline(never)]
    pub fn to_vec<T: Serialize>(self, value: &T) -> Result<Vec<u8>> {
        Ok(match self.library() {
            DagJson => self.dag_json().to_vec(value)?,
            MemodbJson => self.memodb_json().to_vec(value)?,
            Tjson => self.tjson().to_vec(value)?,
            IpldDagjson if P::IPLD_DAGJSON => serde_ipld_dagjson::to_vec(value)?,
            SerdeJson if P::SERDE_JSON => serde_json::to_vec(value)?,
            SonicRs if P::SONIC_RS => sonic_rs::to_vec(value)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn to_writer<T: Serialize>(self, writer: &mut Vec<u8>, value: &T) -> Result<()> {
        match self.library() {
            DagJson => self.dag_json().to_writer(writer, value)?,
            MemodbJson => self.memodb_json().to_writer(writer, value)?,
            Tjson => self.tjson().to_writer(writer, value)?,
            SerdeJson if P::SERDE_JSON => serde_json::to_writer(writer, value)?,
            SonicRs if P::SONIC_RS => sonic_rs::to_writer(writer, value)?,
            _ => Err(NO_SUCH_CALL)?,
        }
        Ok(())
    }

    #[inline(never)]
    pub fn to_vec_pretty<T: Serialize>(self, value: &T) -> Result<Vec<u8>> {
        Ok(match self.library() {
            DagJson => self.dag_json().to_vec_pretty(value)?,
            MemodbJson => self.memodb_json().to_vec_pretty(value)?,
            Tjson => self.tjson().to_vec_pretty(value)?,
            SerdeJson if P::SERDE_JSON => serde_json::to_vec_pretty(value)?,
            SonicRs if P::SONIC_RS => sonic_rs::to_vec_pretty(value)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_str<T: DeserializeOwned>(self, text: &str) -> Result<T> {
        Ok(match self.library() {
            DagJson => self.dag_json().from_str(text)?,
            MemodbJson => self.memodb_json().from_str(text)?,
            Tjson => self.tjson().from_str(text)?,
            SerdeJson if P::SERDE_JSON => serde_json::from_str(text)?,
            SonicRs if P::SONIC_RS => sonic_rs::from_str(text)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_slice<T: DeserializeOwned>(self, text: &[u8]) -> Result<T> {
        Ok(match self.library() {
            DagJson => self.dag_json().from_slice(text)?,
            MemodbJson => self.memodb_json().from_slice(text)?,
            Tjson => self.tjson().from_slice(text)?,
            IpldDagjson if P::IPLD_DAGJSON => serde_ipld_dagjson::from_slice(text)?,
            SerdeJson if P::SERDE_JSON => serde_json::from_slice(text)?,
            SonicRs if P::SONIC_RS => sonic_rs::from_slice(text)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    /// Returns whether `from_slice` fails. The error is not boxed, since that would add to the time of every library.
    #[inline(never)]
    pub fn rejects<T: DeserializeOwned>(self, text: &[u8]) -> Result<bool> {
        Ok(match self.library() {
            DagJson => black_box(self.dag_json().from_slice::<T>(text)).is_err(),
            MemodbJson => black_box(self.memodb_json().from_slice::<T>(text)).is_err(),
            Tjson => black_box(self.tjson().from_slice::<T>(text)).is_err(),
            SerdeJson if P::SERDE_JSON => black_box(serde_json::from_slice::<T>(text)).is_err(),
            SonicRs if P::SONIC_RS => black_box(sonic_rs::from_slice::<T>(text)).is_err(),
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_reader<T: DeserializeOwned>(self, reader: &[u8]) -> Result<T> {
        Ok(match self.library() {
            DagJson => self.dag_json().from_reader(reader)?,
            MemodbJson => self.memodb_json().from_reader(reader)?,
            Tjson => self.tjson().from_reader(reader)?,
            SerdeJson if P::SERDE_JSON => serde_json::from_reader(reader)?,
            SonicRs if P::SONIC_RS => sonic_rs::from_reader(reader)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    /// Passes each document of `reader` to `accept`.
    ///
    /// The peers parse line by line, because `serde_json`'s own stream over a reader is slower, and the others have
    /// none.
    #[inline(never)]
    pub fn stream<T: DeserializeOwned>(self, reader: &[u8], accept: &mut dyn FnMut(T)) -> Result<()> {
        match self.library() {
            DagJson => self.dag_json().stream(reader).try_for_each(|item| item.map(&mut *accept))?,
            MemodbJson => self.memodb_json().stream(reader).try_for_each(|item| item.map(&mut *accept))?,
            Tjson => self.tjson().stream(reader).try_for_each(|item| item.map(&mut *accept))?,
            IpldDagjson if P::IPLD_DAGJSON => {
                each_line(reader, |line| serde_ipld_dagjson::from_slice(line).map(&mut *accept))?;
            }
            SerdeJson if P::SERDE_JSON => each_line(reader, |line| serde_json::from_slice(line).map(&mut *accept))?,
            SonicRs if P::SONIC_RS => each_line(reader, |line| sonic_rs::from_slice(line).map(&mut *accept))?,
            _ => Err(NO_SUCH_CALL)?,
        }
        Ok(())
    }

    #[inline(never)]
    pub fn into_iter<T: DeserializeOwned>(self, text: &[u8], accept: &mut dyn FnMut(T)) -> Result<()> {
        match self.library() {
            DagJson => self.dag_json().deserializer(text).into_iter().try_for_each(|item| item.map(&mut *accept))?,
            MemodbJson => {
                self.memodb_json().deserializer(text).into_iter().try_for_each(|item| item.map(&mut *accept))?
            }
            Tjson => self.tjson().deserializer(text).into_iter().try_for_each(|item| item.map(&mut *accept))?,
            SerdeJson if P::SERDE_JSON => {
                serde_json::Deserializer::from_slice(text).into_iter().try_for_each(|item| item.map(&mut *accept))?;
            }
            SonicRs if P::SONIC_RS => {
                sonic_rs::Deserializer::from_slice(text).into_stream().try_for_each(|item| item.map(&mut *accept))?;
            }
            _ => Err(NO_SUCH_CALL)?,
        }
        Ok(())
    }

    #[inline(never)]
    pub fn stream_list<T: DeserializeOwned>(self, reader: &[u8], pointer: &str) -> Result<Vec<T>> {
        Ok(match self.library() {
            DagJson => self.dag_json().stream_list(reader, pointer).collect::<Result<_, _>>()?,
            MemodbJson => self.memodb_json().stream_list(reader, pointer).collect::<Result<_, _>>()?,
            Tjson => self.tjson().stream_list(reader, pointer).collect::<Result<_, _>>()?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    /// Reads the one document in `text`, which a `Decoder` receives in pieces of `piece_len` bytes.
    #[inline(never)]
    pub fn decode_in_pieces<T: DeserializeOwned>(self, text: &[u8], piece_len: usize) -> Result<T> {
        // The three `Decoder` types have the same methods, but share no trait.
        macro_rules! decode_with {
            ($options:expr) => {{
                let mut decoder = $options.decoder();
                for piece in text.chunks(piece_len) {
                    decoder.feed(piece);
                    if let Some(value) = decoder.next_document()? {
                        return Ok(value);
                    }
                }
                Err("the decoder found no complete document".into())
            }};
        }
        match self.library() {
            DagJson => decode_with!(self.dag_json()),
            MemodbJson => decode_with!(self.memodb_json()),
            Tjson => decode_with!(self.tjson()),
            _ => Err(NO_SUCH_CALL)?,
        }
    }

    #[inline(never)]
    pub fn to_value<T: Serialize>(self, value: &T) -> Result<AnyValue> {
        Ok(match self.library() {
            DagJson | MemodbJson | Tjson => AnyValue::Ours(serde_dagjson::to_value(value)?),
            SerdeJson if P::SERDE_JSON => AnyValue::SerdeJson(serde_json::to_value(value)?),
            SonicRs if P::SONIC_RS => AnyValue::SonicRs(sonic_rs::to_value(value)?),
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    /// Converts a borrowed value, so that the job can be repeated without copying its input.
    #[inline(never)]
    pub fn from_value<T: DeserializeOwned>(self, value: &AnyValue) -> Result<T> {
        Ok(match value {
            AnyValue::Ours(value) => T::deserialize(value)?,
            AnyValue::SerdeJson(value) if P::SERDE_JSON => T::deserialize(value)?,
            AnyValue::SonicRs(value) if P::SONIC_RS => sonic_rs::from_value(value)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    pub fn read_value(self, text: &[u8]) -> Result<AnyValue> {
        Ok(match self.library() {
            DagJson => AnyValue::Ours(self.dag_json().from_slice(text)?),
            MemodbJson => AnyValue::Ours(self.memodb_json().from_slice(text)?),
            Tjson => AnyValue::Ours(self.tjson().from_slice(text)?),
            SerdeJson => AnyValue::SerdeJson(serde_json::from_slice(text)?),
            SonicRs => AnyValue::SonicRs(sonic_rs::from_slice(text)?),
            IpldDagjson => Err(NO_SUCH_CALL)?,
        })
    }

    pub fn write_value(self, value: &AnyValue) -> Result<Vec<u8>> {
        Ok(match (value, self.library()) {
            (AnyValue::Ours(value), MemodbJson) => self.memodb_json().to_vec(value)?,
            (AnyValue::Ours(value), Tjson) => self.tjson().to_vec(value)?,
            (AnyValue::Ours(value), _) => self.dag_json().to_vec(value)?,
            (AnyValue::SerdeJson(value), _) => serde_json::to_vec(value)?,
            (AnyValue::SonicRs(value), _) => sonic_rs::to_vec(value)?,
        })
    }
}

/// Passes each line of `reader` to `parse`, and reuses one buffer for all lines.
fn each_line<E>(reader: &[u8], mut parse: impl FnMut(&[u8]) -> Result<(), E>) -> Result<()>
where
    E: std::error::Error + 'static,
{
    let mut reader = BufReader::new(reader);
    let mut line = Vec::new();
    while reader.read_until(b'\n', &mut line)? > 0 {
        parse(&line)?;
        line.clear();
    }
    Ok(())
}
