//! Helpers that start the `richjson` binary and check its exit status and output.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::thread;

use tempfile::TempDir;

/// A short CIDv1, which has the identity hash and so contains its block.
pub const LINK: &str = "bafkqabiaaebagba";
pub const FORMATS: [&str; 5] = ["dag-json", "memodb-json", "tjson", "dag-cbor", "json"];

/// Returns a command that runs the binary with `args`, which are split at spaces. All three streams are piped.
pub fn richjson(args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_richjson"));
    command.args(args.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE").env("TERM", "xterm");
    command
}

/// Runs the binary with `args`, and with `input` on its standard input.
pub fn run(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(&mut richjson(args), input.as_ref())
}

/// Runs `command` with `input` on its standard input.
pub fn feed(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    thread::scope(|scope| {
        // The command may exit before it has read all of its input, so a failed write is not an error.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap().into()
    })
}

/// Decodes hexadecimal `digits`, which may be separated by spaces.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

/// The exit status and the output of a finished run.
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl From<Output> for Outcome {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        Self { status: status.code(), stdout, stderr: String::from_utf8(stderr).unwrap() }
    }
}

impl Outcome {
    /// Asserts that the run succeeded without any warning, and returns its standard output.
    #[track_caller]
    pub fn bytes(self) -> Vec<u8> {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    /// Asserts that the run exited with `status` and wrote no standard output, and returns its standard error.
    #[track_caller]
    pub fn error(self, status: i32) -> String {
        assert_eq!((self.status, self.stdout.as_slice()), (Some(status), &[][..]), "{}", self.stderr);
        self.stderr
    }

    #[track_caller]
    pub fn assert_error(self, status: i32, part: &str) {
        let message = self.error(status);
        assert!(message.contains(part), "`{part}` is not in: {message}");
    }
}

/// A temporary folder in which to run the binary.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, contents) in files {
            fs::write(folder.path(name), contents).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    pub fn richjson(&self, args: &str) -> Command {
        let mut command = richjson(args);
        command.current_dir(&self.0);
        command
    }

    pub fn run(&self, args: &str) -> Outcome {
        feed(&mut self.richjson(args), b"")
    }
}
