//! The functions of every library, behind one interface.
//!
//! The build's time goes to the copies of a library's reader and writer that each type gets. So there is one type of
//! source, `&[u8]`, and one of sink, `&mut Vec<u8>`, which a peer's `to_vec` uses too. No others suit a peer better.
#![allow(clippy::wrong_self_convention, reason = "the methods are named for the functions that they call")]

use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::marker::PhantomData;

use ipld_core::ipld::Ipld;
use serde::{Serialize, de::DeserializeOwned};

use crate::Result;
use crate::library::Library::{self, DagJson, IpldDagjson, MemodbJson, SerdeJson, SonicRs, SortingSerdeJson, Tjson};

/// Which peers get a shape. As a type, it keeps the others from being compiled for it.
pub trait Peers: Copy + 'static {
    /// `serde_json` and `sonic-rs`.
    const JSON: bool;
    /// `serde_ipld_dagjson`.
    const IPLD: bool;
}

#[derive(Clone, Copy)]
pub struct Choice<const JSON: bool, const IPLD: bool>;

impl<const JSON: bool, const IPLD: bool> Peers for Choice<JSON, IPLD> {
    const JSON: bool = JSON;
    const IPLD: bool = IPLD;
}

pub type JsonPeers = Choice<true, false>;
pub type IpldPeer = Choice<false, true>;
pub type AllPeers = Choice<true, true>;

const NO_SUCH_CALL: &str = "the library lacks this call, or was not compiled for this shape";

/// A library and its options.
#[derive(Clone, Copy)]
pub struct Setup {
    pub library: Library,
    pub has_envelopes: bool,
    pub is_canonical: bool,
}

/// A library's own untyped value.
#[derive(Clone)]
pub enum Untyped {
    Ours(serde_dagjson::Value),
    Ipld(Ipld),
    SerdeJson(serde_json::Value),
    SonicRs(sonic_rs::Value),
}

#[derive(Clone, Copy)]
pub struct Codec<P>(Setup, PhantomData<P>);

impl<P: Peers> Codec<P> {
    pub fn new(setup: Setup) -> Self {
        Self(setup, PhantomData)
    }

    /// For a type that is compiled for all peers anyway, which thus gets no second copy.
    pub fn with_all_peers(self) -> Codec<AllPeers> {
        Codec::new(self.0)
    }

    fn library(self) -> Library {
        self.0.library
    }

    fn dag_json(self) -> serde_dagjson::Options {
        serde_dagjson::Options::new().canonical(self.0.is_canonical)
    }

    fn memodb_json(self) -> serde_memodbjson::Options {
        serde_memodbjson::Options::new().canonical(self.0.is_canonical)
    }

    fn tjson(self) -> serde_tjson::Options {
        serde_tjson::Options::new().envelopes(self.0.has_envelopes)
    }

    #[inline(never)]
    pub fn to_vec<T: Serialize>(self, value: &T) -> Result<Vec<u8>> {
        Ok(match self.library() {
            DagJson => self.dag_json().to_vec(value)?,
            MemodbJson => self.memodb_json().to_vec(value)?,
            Tjson => self.tjson().to_vec(value)?,
            IpldDagjson if P::IPLD => serde_ipld_dagjson::to_vec(value)?,
            SerdeJson | SortingSerdeJson if P::JSON => serde_json::to_vec(value)?,
            SonicRs if P::JSON => sonic_rs::to_vec(value)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn to_writer<T: Serialize>(self, writer: &mut Vec<u8>, value: &T) -> Result<()> {
        match self.library() {
            DagJson => self.dag_json().to_writer(writer, value)?,
            MemodbJson => self.memodb_json().to_writer(writer, value)?,
            Tjson => self.tjson().to_writer(writer, value)?,
            IpldDagjson if P::IPLD => serde_ipld_dagjson::to_writer(writer, value)?,
            SerdeJson | SortingSerdeJson if P::JSON => serde_json::to_writer(writer, value)?,
            SonicRs if P::JSON => sonic_rs::to_writer(writer, value)?,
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
            SerdeJson | SortingSerdeJson if P::JSON => serde_json::to_vec_pretty(value)?,
            SonicRs if P::JSON => sonic_rs::to_vec_pretty(value)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_str<T: DeserializeOwned>(self, text: &str) -> Result<T> {
        Ok(match self.library() {
            DagJson => self.dag_json().from_str(text)?,
            MemodbJson => self.memodb_json().from_str(text)?,
            Tjson => self.tjson().from_str(text)?,
            SerdeJson if P::JSON => serde_json::from_str(text)?,
            SonicRs if P::JSON => sonic_rs::from_str(text)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_slice<T: DeserializeOwned>(self, text: &[u8]) -> Result<T> {
        Ok(match self.library() {
            DagJson => self.dag_json().from_slice(text)?,
            MemodbJson => self.memodb_json().from_slice(text)?,
            Tjson => self.tjson().from_slice(text)?,
            IpldDagjson if P::IPLD => serde_ipld_dagjson::from_slice(text)?,
            SerdeJson if P::JSON => serde_json::from_slice(text)?,
            SonicRs if P::JSON => sonic_rs::from_slice(text)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    /// `from_slice`, without a box around the error that would hide part of its price.
    #[inline(never)]
    pub fn refuses<T: DeserializeOwned>(self, text: &[u8]) -> Result<bool> {
        Ok(match self.library() {
            DagJson => black_box(self.dag_json().from_slice::<T>(text)).is_err(),
            MemodbJson => black_box(self.memodb_json().from_slice::<T>(text)).is_err(),
            Tjson => black_box(self.tjson().from_slice::<T>(text)).is_err(),
            IpldDagjson if P::IPLD => black_box(serde_ipld_dagjson::from_slice::<T>(text)).is_err(),
            SerdeJson if P::JSON => black_box(serde_json::from_slice::<T>(text)).is_err(),
            SonicRs if P::JSON => black_box(sonic_rs::from_slice::<T>(text)).is_err(),
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_reader<T: DeserializeOwned>(self, reader: &[u8]) -> Result<T> {
        Ok(match self.library() {
            DagJson => self.dag_json().from_reader(reader)?,
            MemodbJson => self.memodb_json().from_reader(reader)?,
            Tjson => self.tjson().from_reader(reader)?,
            IpldDagjson if P::IPLD => serde_ipld_dagjson::from_reader(reader)?,
            SerdeJson if P::JSON => serde_json::from_reader(reader)?,
            SonicRs if P::JSON => sonic_rs::from_reader(reader)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    /// The peers parse line by line: `serde_json`'s stream over a reader is slower, and the others have none.
    #[inline(never)]
    pub fn stream<T: DeserializeOwned>(self, reader: &[u8], take: &mut dyn FnMut(T)) -> Result<()> {
        match self.library() {
            DagJson => self.dag_json().stream(reader).try_for_each(|item| item.map(&mut *take))?,
            MemodbJson => self.memodb_json().stream(reader).try_for_each(|item| item.map(&mut *take))?,
            Tjson => self.tjson().stream(reader).try_for_each(|item| item.map(&mut *take))?,
            IpldDagjson if P::IPLD => {
                each_line(reader, |line| serde_ipld_dagjson::from_slice(line.as_bytes()).map(&mut *take))?;
            }
            SerdeJson if P::JSON => each_line(reader, |line| serde_json::from_str(line).map(&mut *take))?,
            SonicRs if P::JSON => each_line(reader, |line| sonic_rs::from_str(line).map(&mut *take))?,
            _ => Err(NO_SUCH_CALL)?,
        }
        Ok(())
    }

    #[inline(never)]
    pub fn into_iter<T: DeserializeOwned>(self, text: &[u8], take: &mut dyn FnMut(T)) -> Result<()> {
        match self.library() {
            DagJson => self.dag_json().deserializer(text).into_iter().try_for_each(|item| item.map(&mut *take))?,
            MemodbJson => {
                self.memodb_json().deserializer(text).into_iter().try_for_each(|item| item.map(&mut *take))?
            }
            Tjson => self.tjson().deserializer(text).into_iter().try_for_each(|item| item.map(&mut *take))?,
            SerdeJson if P::JSON => {
                serde_json::Deserializer::from_slice(text).into_iter().try_for_each(|item| item.map(&mut *take))?;
            }
            SonicRs if P::JSON => {
                sonic_rs::Deserializer::from_slice(text).into_stream().try_for_each(|item| item.map(&mut *take))?;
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

    #[inline(never)]
    pub fn to_value<T: Serialize>(self, value: &T) -> Result<Untyped> {
        Ok(match self.library() {
            DagJson | MemodbJson | Tjson => Untyped::Ours(serde_dagjson::to_value(value)?),
            IpldDagjson if P::IPLD => Untyped::Ipld(ipld_core::serde::to_ipld(value)?),
            SerdeJson if P::JSON => Untyped::SerdeJson(serde_json::to_value(value)?),
            SonicRs if P::JSON => Untyped::SonicRs(sonic_rs::to_value(value)?),
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    #[inline(never)]
    pub fn from_value<T: DeserializeOwned>(self, value: Untyped) -> Result<T> {
        Ok(match value {
            Untyped::Ours(value) => serde_dagjson::from_value(value)?,
            Untyped::Ipld(value) if P::IPLD => ipld_core::serde::from_ipld(value)?,
            Untyped::SerdeJson(value) if P::JSON => serde_json::from_value(value)?,
            Untyped::SonicRs(value) if P::JSON => sonic_rs::from_value(&value)?,
            _ => Err(NO_SUCH_CALL)?,
        })
    }

    pub fn read_value(self, text: &[u8]) -> Result<Untyped> {
        Ok(match self.library() {
            DagJson => Untyped::Ours(self.dag_json().from_slice(text)?),
            MemodbJson => Untyped::Ours(self.memodb_json().from_slice(text)?),
            Tjson => Untyped::Ours(self.tjson().from_slice(text)?),
            IpldDagjson => Untyped::Ipld(serde_ipld_dagjson::from_slice(text)?),
            SerdeJson | SortingSerdeJson => Untyped::SerdeJson(serde_json::from_slice(text)?),
            SonicRs => Untyped::SonicRs(sonic_rs::from_slice(text)?),
        })
    }

    pub fn write_value(self, value: &Untyped) -> Result<Vec<u8>> {
        Ok(match (value, self.library()) {
            (Untyped::Ours(value), MemodbJson) => self.memodb_json().to_vec(value)?,
            (Untyped::Ours(value), Tjson) => self.tjson().to_vec(value)?,
            (Untyped::Ours(value), _) => self.dag_json().to_vec(value)?,
            (Untyped::Ipld(value), _) => serde_ipld_dagjson::to_vec(value)?,
            (Untyped::SerdeJson(value), _) => serde_json::to_vec(value)?,
            (Untyped::SonicRs(value), _) => sonic_rs::to_vec(value)?,
        })
    }
}

fn each_line<E>(reader: &[u8], mut read: impl FnMut(&str) -> Result<(), E>) -> Result<()>
where
    E: std::error::Error + 'static,
{
    let (mut reader, mut line) = (BufReader::new(reader), String::new());
    while reader.read_line(&mut line)? > 0 {
        read(&line)?;
        line.clear();
    }
    Ok(())
}
