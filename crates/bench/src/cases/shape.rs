//! Builds the cases of one shape. This is where the shape's Rust type is erased, so that all cases fit in one list.

use std::marker::PhantomData;
use std::rc::Rc;

use super::jobs::{self, Data};
use crate::Result;
use crate::case::{Call, Case, Group, Job};
use crate::codec::Codec;
use crate::library::Peers;

/// A named value of the type `T`, on which we are compared with the peers `P`.
pub struct Shape<P, T> {
    name: &'static str,
    group: Group,
    /// Creates the value. Each job calls this when its turn comes, so that unselected shapes cost nothing.
    make: Rc<dyn Fn() -> Result<T>>,
    peers: PhantomData<P>,
}

impl<P: Peers, T: Data> Shape<P, T> {
    pub fn new(name: &'static str, group: Group, make: impl Fn() -> Result<T> + 'static) -> Self {
        Self { name, group, make: Rc::new(make), peers: PhantomData }
    }

    /// Creates a shape whose value is generated, which cannot fail.
    pub fn generated(name: &'static str, group: Group, make: fn() -> T) -> Self {
        Self::new(name, group, move || Ok(make()))
    }

    /// Returns the same value as a shape with another name and group.
    pub fn renamed(self, name: &'static str, group: Group) -> Self {
        Self { name, group, ..self }
    }

    /// Returns the case in which each library runs the job that `make_job` creates from the shape's value.
    pub fn case(&self, call: Call, make_job: impl Fn(Codec<P>, T) -> Result<Job> + 'static) -> Case {
        let make_value = Rc::clone(&self.make);
        Case {
            shape: self.name,
            group: self.group,
            call,
            libraries: P::libraries(),
            make_job: Box::new(move |settings| make_job(Codec::new(settings), make_value()?)),
        }
    }

    /// Returns the cases for `to_vec` and `from_slice`.
    pub fn basic_cases(&self) -> [Case; 2] {
        [self.case(Call::ToVec, jobs::to_vec), self.case(Call::FromSlice, jobs::from_slice)]
    }

    /// Returns the cases for `to_vec`, `from_slice` and `stream`. Each of the value's `records` is a line of the
    /// stream.
    pub fn main_cases<R: Data>(&self, records: fn(&T) -> &[R]) -> [Case; 3] {
        let [to_vec, from_slice] = self.basic_cases();
        let stream = self.case(Call::Stream, move |codec, value| jobs::lines(codec, records(&value), Codec::stream));
        [to_vec, from_slice, stream]
    }

    /// Returns the cases that write and read each library's own `Value` type.
    pub fn untyped_cases(&self) -> [Case; 2] {
        let cases = [self.case(Call::WriteValue, jobs::write_value), self.case(Call::ReadValue, jobs::read_value)];
        cases.map(|case| Case { group: Group::Other, ..case })
    }

    /// Returns a case for each remaining call that both we and the JSON peers have.
    pub fn other_cases<R: Data>(&self, records: fn(&T) -> &[R]) -> [Case; 8] {
        [
            self.case(Call::ToWriter, jobs::to_writer),
            self.case(Call::Pretty, jobs::pretty),
            self.case(Call::FromStr, jobs::from_str),
            self.case(Call::FromReader, jobs::from_reader),
            self.case(Call::IntoIter, move |codec, value| jobs::lines(codec, records(&value), Codec::into_iter)),
            self.case(Call::ToValue, jobs::to_value),
            self.case(Call::FromValue, jobs::from_value),
            self.case(Call::Reject, jobs::reject),
        ]
    }
}
