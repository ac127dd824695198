//! A benchmark case, which is one shape in one call, and the job that each library runs for it.

use std::hint::black_box;

use clap::ValueEnum;

use crate::Result;
use crate::codec::Settings;
use crate::library::Library;

/// The set of shapes whose geometric mean a case counts towards.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    /// Real documents from other projects.
    Real,
    /// Generated data of the kinds that most programs have.
    Everyday,
    /// Generated data with links and bytes.
    Rich,
    /// Cases that show one mechanism, and count towards no mean.
    Other,
}

/// What is done with a shape.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Call {
    ToVec,
    FromSlice,
    /// Read the shape's records as JSON Lines from an `io::Read`
    Stream,
    /// Write into a `Vec` that is reused
    ToWriter,
    Pretty,
    FromStr,
    FromReader,
    /// Read the shape's records as JSON Lines from a slice
    IntoIter,
    /// Read the elements of the shape's list from an `io::Read`
    StreamList,
    /// Feed the document to a `Decoder` in pieces of 512 bytes
    Decoder,
    ToValue,
    FromValue,
    /// Write the library's own `Value` type as text
    WriteValue,
    /// Read text into the library's own `Value` type
    ReadValue,
    /// Read a document whose last value has the wrong type
    Reject,
}

impl Call {
    /// Returns the name that `--call` accepts.
    pub fn name(self) -> String {
        self.to_possible_value().expect("no call is hidden").get_name().to_owned()
    }
}

/// One shape in one call.
pub struct Case {
    pub shape: &'static str,
    pub group: Group,
    pub call: Call,
    pub libraries: Vec<Library>,
    /// Creates the data, checks that it round-trips, and returns the work to measure.
    pub make_job: Box<dyn Fn(Settings) -> Result<Job>>,
}

impl Case {
    /// Returns the name that the report shows, such as "log lines, to_vec".
    pub fn name(&self) -> String {
        format!("{}, {}", self.shape, self.call.name())
    }

    /// Returns the checked job of `library`. TJSON uses envelopes only if the check fails without them.
    pub fn job(&self, library: Library) -> Result<Job> {
        let mut job = (self.make_job)(Settings { library, envelopes: false, canonical: false });
        if job.is_err() && library == Library::Tjson {
            job = (self.make_job)(Settings { library, envelopes: true, canonical: false });
        }
        job.map_err(|error| format!("{} with {}: {error}", self.name(), library.name()).into())
    }
}

/// One library's work in one case.
pub struct Job {
    /// The length of the text that the job reads or writes.
    pub text_len: usize,
    /// Does the work once, and drops the result.
    pub run: Box<dyn FnMut()>,
}

impl Job {
    /// Wraps `work`, which must already have succeeded once.
    pub fn new<T>(text_len: usize, mut work: impl FnMut() -> Result<T> + 'static) -> Self {
        let run = move || drop(black_box(work().expect("the job has passed its check")));
        Self { text_len, run: Box::new(run) }
    }
}
