//! Stores a small file tree as linked DAG-JSON blocks, then verifies all of it from the root's CID alone.
//!
//! `to_cid` needs the `sha2` feature of `serde_dagjson`.

use std::collections::HashMap;
use std::error::Error;

use serde::Serialize;
use serde_dagjson::{Bytes, Cid, Options, Value};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Node<'a> {
    File { content: &'a Bytes },
    // The writer sorts the keys, so a `HashMap` gives the same CID in every run.
    Folder { entries: HashMap<&'a str, Cid> },
}

#[derive(Default)]
struct Store(HashMap<Cid, Vec<u8>>);

impl Store {
    fn put(&mut self, node: &Node<'_>) -> serde_dagjson::Result<Cid> {
        let cid = serde_dagjson::to_cid(node)?;
        self.0.insert(cid, serde_dagjson::to_vec(node)?);
        Ok(cid)
    }

    /// Checks every block under `root` against its CID, knowing nothing of their types, and counts them.
    fn verify(&self, root: Cid) -> Result<usize, Box<dyn Error>> {
        let (mut waiting, mut count) = (vec![root], 0);
        while let Some(cid) = waiting.pop() {
            let block = self.0.get(&cid).ok_or_else(|| format!("{cid} is missing"))?;
            // Canonical mode proves that writing the value again gives these very bytes.
            let value: Value = Options::new().canonical(true).from_slice(block)?;
            if serde_dagjson::to_cid(&value)? != cid {
                return Err(format!("{cid} does not match its block").into());
            }
            for link in serde_dagjson::links(block)? {
                waiting.push(Cid::try_from(&link)?);
            }
            count += 1;
        }
        Ok(count)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut store = Store::default();
    let readme = store.put(&Node::File { content: Bytes::new(b"Read me.") })?;
    let main = store.put(&Node::File { content: Bytes::new(b"fn main() {}") })?;
    let source = store.put(&Node::Folder { entries: HashMap::from([("main.rs", main)]) })?;
    let root = store.put(&Node::Folder { entries: HashMap::from([("src", source), ("README", readme)]) })?;

    println!("{root}\n{}", str::from_utf8(&store.0[&root])?);
    println!("verified {} blocks", store.verify(root)?);

    store.0.insert(main, serde_dagjson::to_vec(&Node::File { content: Bytes::new(b"fn main() { loop {} }") })?);
    println!("after a block is replaced: {}", store.verify(root).expect_err("the hash has changed"));
    Ok(())
}
