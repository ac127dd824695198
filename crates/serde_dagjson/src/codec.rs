//! DAG-JSON as a codec of the `ipld-core` crate.

use alloc::vec::Vec;
use std::io::{BufRead, Write};

use ipld_core::codec::{Codec, Links};
use serde::{Serialize, de::DeserializeOwned};

use crate::{Cid, DAG_JSON_CODE, Error, Result};

/// DAG-JSON, with the default [`Options`](crate::Options), for code that is generic over IPLD codecs.
///
/// [`Links::links`] yields `Cid`s, so a link with a digest of more than 64 bytes is an error there;
/// [`links`](crate::links) takes any length.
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
