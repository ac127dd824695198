//! A small block store: it puts a file tree as linked DAG-JSON blocks, gets them back, and verifies them from the root.
//!
//! `to_block` and `from_block` need the `sha2` feature of `serde_dagjson`.

use std::collections::{HashMap, HashSet};
use std::error::Error;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_dagjson::{ByteBuf, Cid};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Node {
    File { content: ByteBuf },
    // The writer sorts the keys, so a `HashMap` gives the same CID in every run.
    Folder { entries: HashMap<String, Cid> },
}

fn file(content: &str) -> Node {
    Node::File { content: ByteBuf::from(content) }
}

fn folder(entries: &[(&str, Cid)]) -> Node {
    Node::Folder { entries: entries.iter().map(|&(name, cid)| (name.into(), cid)).collect() }
}

#[derive(Default)]
struct Store(HashMap<Cid, Vec<u8>>);

impl Store {
    fn put(&mut self, value: &impl Serialize) -> Result<Cid> {
        let (cid, block) = serde_dagjson::to_block(value)?;
        self.0.insert(cid, block);
        Ok(cid)
    }

    fn block(&self, cid: &Cid) -> Result<&[u8]> {
        Ok(self.0.get(cid).ok_or_else(|| format!("{cid} is missing"))?)
    }

    /// The block is hashed before it is parsed, so the storage need not be trusted.
    fn get<T: DeserializeOwned>(&self, cid: &Cid) -> Result<T> {
        Ok(serde_dagjson::from_block(cid, self.block(cid)?)?)
    }

    /// Checks every block under `root`, knowing nothing of their types, and counts them.
    fn verify(&self, root: Cid) -> Result<usize> {
        let (mut waiting, mut seen) = (vec![root], HashSet::new());
        while let Some(cid) = waiting.pop() {
            if seen.insert(cid) {
                self.get::<IgnoredAny>(&cid)?;
                for link in serde_dagjson::links(self.block(&cid)?)? {
                    waiting.push(Cid::try_from(&link)?);
                }
            }
        }
        Ok(seen.len())
    }
}

fn main() -> Result<()> {
    let mut store = Store::default();
    let readme = store.put(&file("Read me."))?;
    let main = store.put(&file("fn main() {}"))?;
    let source = store.put(&folder(&[("main.rs", main)]))?;
    let root = store.put(&folder(&[("src", source), ("README", readme)]))?;

    println!("{root}\n{}", str::from_utf8(store.block(&root)?)?);
    println!("src is {:?}", store.get::<Node>(&source)?);
    println!("verified {} blocks", store.verify(root)?);

    store.0.insert(main, serde_dagjson::to_vec(&file("fn main() { loop {} }"))?);
    println!("after a block is replaced: {}", store.verify(root).expect_err("the hash has changed"));
    Ok(())
}
