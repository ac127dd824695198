//! Runs a JavaScript or Python library in a child process, and asks it to read or write documents.
//!
//! The child runs `peer.mjs` or `peer.py`. Each request is one line of JSON on its standard input, and each reply is
//! one line on its standard output.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use richjson_core::Value;
use serde::{Serialize, de::DeserializeOwned};

use crate::data::Data;

/// A library to compare with.
#[derive(Clone, Copy, Serialize)]
pub enum Library {
    /// JavaScript's `@ipld/dag-json`.
    DagJson,
    /// JavaScript's `tjson-js`.
    Tjson,
    /// Python's `dag-json`.
    Python,
}

#[derive(Serialize)]
enum Request<'a> {
    Read(&'a str),
    Write(Data),
}

/// The library's result, or the message of the exception that it threw.
pub type Reply<T> = Result<T, String>;

/// A running child process that serves one library.
pub struct Peer {
    library: Library,
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Peer {
    pub fn start(library: Library) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let (program, script) = match library {
            Library::DagJson | Library::Tjson => ("node".into(), "peer.mjs"),
            Library::Python => (root.join("target/interop-venv/bin/python"), "peer.py"),
        };
        let mut process = Command::new(program)
            .arg(root.join("tests/interop").join(script))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("`tests/interop/run` has installed the peer");
        let replies = BufReader::new(process.stdout.take().unwrap());
        Self { library, process, replies }
    }

    /// Asks the library to decode `text`.
    pub fn read(&mut self, text: &str) -> Reply<Data> {
        self.ask(Request::Read(text))
    }

    /// Asks the library to encode `value`.
    pub fn write(&mut self, value: &Value) -> Reply<String> {
        let data = if matches!(self.library, Library::Python) { Data::in_python(value) } else { value.into() };
        self.ask(Request::Write(data))
    }

    fn ask<T: DeserializeOwned>(&mut self, request: Request<'_>) -> Reply<T> {
        let line = serde_json::to_string(&(self.library, request)).unwrap() + "\n";
        self.process.stdin.as_ref().unwrap().write_all(line.as_bytes()).unwrap();
        let mut reply = String::new();
        self.replies.read_line(&mut reply).unwrap();
        assert!(!reply.is_empty(), "the peer has stopped; `tests/interop/run` installs the packages that it needs");
        serde_json::from_str(&reply).unwrap()
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // `wait` first closes the child's standard input, which makes the child exit.
        let _ = self.process.wait();
    }
}

/// Asserts that the library threw an exception whose message contains `reason`.
#[track_caller]
pub fn assert_throws<T: std::fmt::Debug>(reply: Reply<T>, reason: &str) {
    assert!(reply.as_ref().is_err_and(|message| message.contains(reason)), "expected {reason:?}, found {reply:?}");
}
