//! A JavaScript library, in a Node process that runs `peer.mjs`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use richjson_core::Value;
use serde::{Serialize, de::DeserializeOwned};

use crate::data::Data;

#[derive(Clone, Copy, Serialize)]
pub enum Library {
    DagJson,
    Tjson,
}

#[derive(Serialize)]
enum Request<'a> {
    Read(&'a str),
    Write(Data),
}

/// The library's result, or the message of what it threw.
pub type Reply<T> = Result<T, String>;

pub struct Peer {
    library: Library,
    node: Child,
    replies: BufReader<ChildStdout>,
}

impl Peer {
    pub fn start(library: Library) -> Self {
        let mut node = Command::new("node")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/interop/peer.mjs"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Node is installed");
        let replies = BufReader::new(node.stdout.take().unwrap());
        Self { library, node, replies }
    }

    pub fn read(&mut self, text: &str) -> Reply<Data> {
        self.ask(Request::Read(text))
    }

    pub fn write(&mut self, value: &Value) -> Reply<String> {
        self.ask(Request::Write(value.into()))
    }

    fn ask<T: DeserializeOwned>(&mut self, request: Request<'_>) -> Reply<T> {
        let line = serde_json::to_string(&(self.library, request)).unwrap() + "\n";
        self.node.stdin.as_ref().unwrap().write_all(line.as_bytes()).unwrap();
        let mut reply = String::new();
        self.replies.read_line(&mut reply).unwrap();
        assert!(!reply.is_empty(), "Node has stopped; `tests/interop/run` installs the packages that it needs");
        serde_json::from_str(&reply).unwrap()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.node.wait();
    }
}

/// Asserts that the library threw, for the reason given.
#[track_caller]
pub fn assert_throws<T: std::fmt::Debug>(reply: Reply<T>, reason: &str) {
    assert!(reply.as_ref().is_err_and(|message| message.contains(reason)), "expected {reason:?}, found {reply:?}");
}
