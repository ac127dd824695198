//! Stores a file tree as linked DAG-JSON blocks, reads it back, and detects a block that was altered.
//!
//! A *block* is the encoded bytes of one value. Its *CID* (content identifier) is a name made from the hash of those
//! bytes. A *link* is a CID inside another block. Because a folder's block contains the CIDs of its entries, the CID of
//! the root folder is enough to verify the whole tree.
//!
//! Run `cargo run --example linked_dag`. In your own crate, `to_block` and `from_block` need the `sha2` feature of
//! `serde_dagjson`.

use std::collections::{HashMap, HashSet};
use std::error::Error;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Cid};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A file or a folder. Each node is stored as a block of its own.
#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Node {
    /// `ByteBuf` is encoded as bytes, whereas a `Vec<u8>` would be a list of numbers.
    File { content: ByteBuf },
    /// Maps each entry's name to a link. DAG-JSON sorts keys, so even a `HashMap` produces the same CID in every run.
    Folder { entries: HashMap<String, Cid> },
}

fn file(content: &str) -> Node {
    Node::File { content: ByteBuf::from(content) }
}

fn folder(entries: &[(&str, Cid)]) -> Node {
    let entries = entries.iter().map(|&(name, cid)| (name.to_owned(), cid)).collect();
    Node::Folder { entries }
}

/// An in-memory store that looks blocks up by their CID.
#[derive(Default)]
struct Store {
    blocks: HashMap<Cid, Vec<u8>>,
}

impl Store {
    /// Encodes `value` as a block, stores the block, and returns its CID.
    fn put(&mut self, value: &impl Serialize) -> Result<Cid> {
        let (cid, block) = serde_dagjson::to_block(value)?;
        self.blocks.insert(cid, block);
        Ok(cid)
    }

    /// Returns the bytes that are stored under `cid`, without verifying them.
    fn block(&self, cid: &Cid) -> Result<&[u8]> {
        let block = self.blocks.get(cid).ok_or_else(|| format!("{cid} is missing"))?;
        Ok(block)
    }

    /// Decodes the block that is stored under `cid`.
    ///
    /// `from_block` first checks the block's hash against the CID, so the storage need not be trusted.
    fn get<T: DeserializeOwned>(&self, cid: &Cid) -> Result<T> {
        Ok(serde_dagjson::from_block(cid, self.block(cid)?)?)
    }

    /// Verifies every block that links lead to from `root`, and returns the number of blocks.
    fn verify(&self, root: Cid) -> Result<usize> {
        let mut pending = vec![root];
        let mut seen = HashSet::new();
        while let Some(cid) = pending.pop() {
            // Identical files share a block, so the same CID can be reached twice.
            let is_new = seen.insert(cid);
            if !is_new {
                continue;
            }

            // Reading into `IgnoredAny` checks the hash and the syntax without knowing the block's Rust type.
            self.get::<IgnoredAny>(&cid)?;

            // `links` lists the links in any block. Each is a `Link`, which is a CID of any length.
            for link in serde_dagjson::links(self.block(&cid)?)? {
                pending.push(Cid::try_from(&link)?);
            }
        }
        Ok(seen.len())
    }
}

fn main() -> Result<()> {
    // Build the tree from the leaves up, because a folder needs the CIDs of its entries.
    let mut store = Store::default();
    let readme = store.put(&file("Read me."))?;
    let main = store.put(&file("fn main() {}"))?;
    let source = store.put(&folder(&[("main.rs", main)]))?;
    let root = store.put(&folder(&[("src", source), ("README", readme)]))?;

    // Print the root's CID and block, in which each link appears as `{"/":"<CID>"}`.
    println!("{root}\n{}", str::from_utf8(store.block(&root)?)?);

    // Read one node back, and then verify the whole tree.
    println!("src is {:?}", store.get::<Node>(&source)?);
    println!("verified {} blocks", store.verify(root)?);

    // Replace a file's block but keep its CID. The hash no longer matches, so verification fails.
    let altered_block = serde_dagjson::to_vec(&file("fn main() { loop {} }"))?;
    store.blocks.insert(main, altered_block);
    let error = store.verify(root).expect_err("the hash has changed");
    println!("after a block is replaced: {error}");
    Ok(())
}
