//! DAG-JSON as a codec of the `ipld-core` crate.
//!
//! Code that is generic over IPLD codecs uses that crate's `Codec` and `Links` traits. [`DagJsonCodec`] implements both
//! by calling this crate's functions.

use alloc::vec::Vec;
use std::io::{BufRead, Write};

use ipld_core::codec::{Codec, Links};
use serde::{Serialize, de::DeserializeOwned};

use crate::{Cid, DAG_JSON_CODE, Error, Result};

/// The DAG-JSON codec, for code that is generic over the codecs of `ipld-core`.
///
/// The codec reads and writes with the default [`Options`](crate::Options).
///
/// Its [`Links::links`] method yields `Cid`s, so it fails on a link whose digest is longer than 64 bytes. This crate's
/// own [`links`](crate::links) function accepts links of any length.
///
/// # Examples
///
/// Encode a list and decode it again through the `Codec` trait:
///
/// ```
/// use ipld_core::codec::Codec;
/// use serde_dagjson::DagJsonCodec;
///
/// let block = DagJsonCodec::encode_to_vec(&vec![1, 2])?;
/// let list: Vec<u8> = DagJsonCodec::decode_from_slice(&block)?;
/// assert_eq!(list, [1, 2]);
/// # Ok::<(), serde_dagjson::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DagJsonCodec;

impl<T: Serialize + DeserializeOwned> Codec<T> for DagJsonCodec {
    const CODE: u64 = DAG_JSON_CODE;
    type Error = Error;

    fn decode<R: BufRead>(reader: R) -> Result<T> {
        crate::from_reader(reader)
    }

    fn encode<W: Write>(writer: W, data: &T) -> Result<()> {
        crate::to_writer(writer, data)
    }

    fn decode_from_slice(bytes: &[u8]) -> Result<T> {
        crate::from_slice(bytes)
    }

    fn encode_to_vec(data: &T) -> Result<Vec<u8>> {
        crate::to_vec(data)
    }
}

impl Links for DagJsonCodec {
    type LinksError = Error;

    fn links(bytes: &[u8]) -> Result<impl Iterator<Item = Cid>> {
        let cids: Result<Vec<Cid>> = crate::links(bytes)?.iter().map(Cid::try_from).collect();
        cids.map(Vec::into_iter)
    }
}
