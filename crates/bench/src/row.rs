//! A row of the table: one job for each library, checked and then timed in turn.

use std::fs::File;
use std::hint::black_box;
use std::io::Write;
use std::rc::Rc;
use std::time::{Duration, Instant};

use serde::{Serialize, de::DeserializeOwned};

use crate::library::Library;
use crate::{Result, memory};

/// A sample repeats a short job until about this much time has passed.
const SAMPLE_TIME: Duration = Duration::from_millis(3);

/// Which mean a row counts towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Plain,
    Rich,
    Everyday,
    Other,
}

pub struct Job {
    pub library: Library,
    /// The length of the library's own text.
    text_len: usize,
    pub run: Box<dyn Fn()>,
}

pub struct Row {
    pub name: String,
    group: Group,
    pub jobs: Vec<Job>,
}

/// What a value needs to be written, read and compared.
pub trait Data: Serialize + DeserializeOwned + PartialEq + 'static {}

impl<T: Serialize + DeserializeOwned + PartialEq + 'static> Data for T {}

/// The two rows of one workload.
pub struct Workload {
    write: Row,
    read: Row,
}

impl Workload {
    pub fn new(name: &str, group: Group) -> Self {
        let row = |job| Row { name: format!("{name}, {job}"), group, jobs: Vec::new() };
        Self { write: row("write"), read: row("read") }
    }

    /// Adds jobs for `libraries`, each of which must bring `value` back unchanged.
    pub fn with<T: Data>(mut self, value: T, libraries: &[Library]) -> Result<Self> {
        let value = Rc::new(value);
        for &library in libraries {
            let text = library.write(&*value)?;
            require_equal(&library.read(&text)?, &*value, &self.read.name, library)?;
            let (value, text_len) = (Rc::clone(&value), text.len());
            self.write.add(library, text_len, move || library.write(black_box(&*value)));
            self.read.add(library, text_len, move || library.read::<T>(black_box(&text)));
        }
        Ok(self)
    }

    pub fn rows(self) -> [Row; 2] {
        [self.write, self.read]
    }
}

fn require_equal<T: PartialEq>(read: &T, written: &T, row: &str, library: Library) -> Result<()> {
    if read == written { Ok(()) } else { Err(format!("{row}: {} changed the value", library.name()).into()) }
}

impl Row {
    /// A row in which each library reads its own text of `value` from a file.
    pub fn from_file<T: Data>(name: &str, value: &T) -> Result<Self> {
        let mut row = Self { name: format!("{name}, read a `File`"), group: Group::Other, jobs: Vec::new() };
        for library in Library::ALL {
            let text = library.write(value)?;
            let mut file = tempfile::NamedTempFile::new()?;
            file.write_all(&text)?;
            let read = move || library.read_file::<T>(File::open(file.path())?);
            require_equal(&read()?, value, &row.name, library)?;
            row.add(library, text.len(), read);
        }
        Ok(row)
    }

    /// An everyday row in which each of `libraries` reads what `text_for` gives it, and must find `expected`.
    pub fn reading<T: PartialEq + 'static>(
        name: &str,
        libraries: &[Library],
        text_for: impl Fn(Library) -> Result<Vec<u8>>,
        read: fn(Library, &[u8]) -> Result<T>,
        expected: &T,
    ) -> Result<Self> {
        let mut row = Self { name: format!("{name}, read"), group: Group::Everyday, jobs: Vec::new() };
        for &library in libraries {
            let text = text_for(library)?;
            require_equal(&read(library, &text)?, expected, &row.name, library)?;
            row.add(library, text.len(), move || read(library, black_box(&text)));
        }
        Ok(row)
    }

    fn add<T>(&mut self, library: Library, text_len: usize, job: impl Fn() -> Result<T> + 'static) {
        let run = Box::new(move || drop(black_box(job().expect("the job passed its check"))));
        self.jobs.push(Job { library, text_len, run });
    }

    /// Times the jobs in turn, so that a change in the machine's speed hits them all alike.
    pub fn measure(&self, rounds: u32) -> Measured {
        let repeats: Vec<u32> = self.jobs.iter().map(Job::repeats_per_sample).collect();
        let mut samples = vec![Vec::new(); self.jobs.len()];
        for _ in 0..rounds {
            for ((job, &repeats), samples) in self.jobs.iter().zip(&repeats).zip(&mut samples) {
                // The first run refills the caches and the allocator after another library's turn.
                (job.run)();
                samples.push(job.time(repeats));
            }
        }
        let cells = self.jobs.iter().zip(&mut samples).map(|(job, samples)| {
            samples.sort_by(f64::total_cmp);
            // So that the job finds its own spare buffers on this thread, not those of another.
            (job.run)();
            let peak_per_byte = memory::peak_of(&job.run) as f64 / job.text_len as f64;
            Cell { library: job.library, seconds: samples[samples.len() / 2], peak_per_byte }
        });
        Measured { name: self.name.clone(), group: self.group, cells: cells.collect() }
    }
}

impl Job {
    fn time(&self, repeats: u32) -> f64 {
        let start = Instant::now();
        (0..repeats).for_each(|_| (self.run)());
        start.elapsed().as_secs_f64() / f64::from(repeats)
    }

    fn repeats_per_sample(&self) -> u32 {
        (self.run)();
        (SAMPLE_TIME.as_secs_f64() / self.time(3)).ceil() as u32
    }
}

pub struct Measured {
    pub name: String,
    pub group: Group,
    cells: Vec<Cell>,
}

pub struct Cell {
    library: Library,
    /// The median.
    pub seconds: f64,
    /// Peak heap memory over the length of the text.
    pub peak_per_byte: f64,
}

impl Measured {
    pub fn cell(&self, library: Library) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.library == library)
    }

    /// The time of the fastest of `peers` divided by ours.
    pub fn ratio(&self, ours: Library, peers: &[Library]) -> Option<f64> {
        let fastest = peers.iter().filter_map(|&peer| self.cell(peer)).map(|cell| cell.seconds).min_by(f64::total_cmp);
        Some(fastest? / self.cell(ours)?.seconds)
    }
}
