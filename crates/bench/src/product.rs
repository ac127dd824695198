//! Takes every shape through every call with every library, within a budget of time.

use std::time::{Duration, Instant};

use crate::Result;
use crate::call::Call;
use crate::cell::{Cell, Outcome};
use crate::jobs::{self, Job, Setup, Subject};
use crate::library::Library;
use crate::shapes::{Group, Shape};

pub struct Product {
    pub shapes: Vec<Shape>,
    pub calls: Vec<Call>,
    pub libraries: Vec<Library>,
    /// Without this each job runs once.
    pub timing: Option<Timing>,
}

#[derive(Clone, Copy)]
pub struct Timing {
    pub budget: Duration,
    pub most_rounds: u32,
}

/// A shape's data, and the same for `serde_json` after a sort.
struct Subjects {
    usual: Box<dyn Subject>,
    sorting: Option<Box<dyn Subject>>,
}

impl Product {
    pub fn run(&self) -> Result<Vec<Cell>> {
        let start = Instant::now();
        let shares_of = |shape| self.calls.iter().map(|&call| self.shares(shape, call)).sum::<u32>();
        let mut shares_left: u32 = self.shapes.iter().map(shares_of).sum();
        let mut cells = Vec::new();
        for shape in &self.shapes {
            let subjects = (shares_of(shape) > 0).then(|| Subjects::of(shape)).transpose()?;
            for &call in &self.calls {
                let shares = self.shares(shape, call);
                let timing = self.timing.map(|timing| Timing {
                    budget: timing.budget.saturating_sub(start.elapsed()) * shares / shares_left.max(1),
                    ..timing
                });
                shares_left -= shares;
                cells.push(self.cell(shape, call, subjects.as_ref(), timing));
            }
        }
        Ok(cells)
    }

    fn libraries_of(&self, shape: &Shape, call: Call) -> impl Iterator<Item = Library> {
        self.libraries.iter().copied().filter(move |&library| shape.involves(call, library))
    }

    /// A cell's part of the time. The means of the groups and the chart rest on few cells, so those get more.
    fn shares(&self, shape: &Shape, call: Call) -> u32 {
        let jobs = self.libraries_of(shape, call).filter(|&library| shape.obstacle(call, library).is_none()).count();
        jobs as u32 * if shape.group != Group::Other && call.is_basic() { 6 } else { 1 }
    }

    fn cell(&self, shape: &Shape, call: Call, subjects: Option<&Subjects>, timing: Option<Timing>) -> Cell {
        let start = Instant::now();
        let mut cell = Cell { shape: shape.name, group: shape.group, call, has_envelopes: false, outcomes: Vec::new() };
        let (mut libraries, mut jobs) = (Vec::new(), Vec::new());
        for library in self.libraries_of(shape, call) {
            if let Some(reason) = shape.obstacle(call, library) {
                cell.outcomes.push((library, Outcome::Skipped(reason)));
                continue;
            }
            match subjects.expect("a shape with a job has data").job(call, library) {
                Ok((job, setup)) => {
                    cell.has_envelopes |= setup.has_envelopes;
                    libraries.push(library);
                    jobs.push(job);
                }
                Err(error) => cell.outcomes.push((library, Outcome::Failed(error.to_string()))),
            }
        }
        if let Some(Timing { budget, most_rounds }) = timing {
            let figures = jobs::measure(&mut jobs, budget.saturating_sub(start.elapsed()), most_rounds);
            cell.outcomes.extend(libraries.into_iter().zip(figures.into_iter().map(Outcome::Timed)));
        } else {
            for (library, job) in libraries.into_iter().zip(&mut jobs) {
                job.time(1);
                cell.outcomes.push((library, Outcome::Ran));
            }
        }
        cell
    }
}

impl Subjects {
    fn of(shape: &Shape) -> Result<Self> {
        Ok(Self { usual: (shape.make)()?, sorting: shape.make_sorting.as_ref().map(|make| make()).transpose()? })
    }

    /// TJSON gets envelopes only if the job fails its check without them.
    fn job(&self, call: Call, library: Library) -> Result<(Job, Setup)> {
        let subject = self.sorting.as_ref().filter(|_| library == Library::SortingSerdeJson).unwrap_or(&self.usual);
        let attempt = |has_envelopes| {
            let setup = Setup { library, has_envelopes, is_canonical: false };
            Ok((subject.job(call, setup)?, setup))
        };
        attempt(false).or_else(|error| if library == Library::Tjson { attempt(true) } else { Err(error) })
    }
}
