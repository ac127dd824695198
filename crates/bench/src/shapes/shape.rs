//! A kind of data, and who can do what with it.

use std::{rc::Rc, slice};

use serde::de::DeserializeOwned;

use super::items::Items;
use crate::Result;
use crate::call::Call;
use crate::jobs::{Data, JsonPeers, Peers, Sample, Sorted, Subject, Text};
use crate::library::Library::{self, IpldDagjson, SerdeJson, SonicRs, SortingSerdeJson};

/// Which means a shape counts towards.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    /// A real document, in types of ours.
    Plain,
    /// A real document, in the types of the crate that is made for it.
    Foreign,
    Rich,
    Everyday,
    Other,
}

impl Group {
    pub fn is_real(self) -> bool {
        matches!(self, Self::Plain | Self::Foreign)
    }
}

/// The data is made only when its turn comes.
type Maker = Box<dyn Fn() -> Result<Box<dyn Subject>>>;

/// Some jobs that cannot run.
struct Gap {
    covers: Box<dyn Fn(Call, Library) -> bool>,
    reason: &'static str,
}

pub struct Shape {
    pub name: &'static str,
    pub group: Group,
    pub make: Maker,
    /// The same data with maps that sort themselves.
    pub make_sorting: Option<Maker>,
    gaps: Vec<Gap>,
}

impl Shape {
    /// A value that is its own only record.
    pub fn document<P: Peers, T: Data>(name: &'static str, make: impl Fn() -> Result<T> + 'static) -> Self {
        Self::of_records::<P, T, T>(name, make, slice::from_ref)
            .without("the shape is no list", |call, _| call == Call::StreamList)
    }

    /// A list of records that plain JSON can hold.
    pub fn list<R: Data>(name: &'static str, make: fn() -> Items<R>) -> Self {
        Self::of_records::<JsonPeers, _, R>(name, move || Ok(make()), |list| &list.items)
    }

    pub fn of_records<P: Peers, T: Data, R: Data>(
        name: &'static str,
        make: impl Fn() -> Result<T> + 'static,
        records: fn(&T) -> &[R],
    ) -> Self {
        Self::new::<P>(name, Box::new(move || Ok(Box::new(Sample::<P, T, R>::new(make()?, records)))))
    }

    pub fn text<T>(name: &'static str, make: impl Fn() -> Result<Text<JsonPeers, T>> + 'static) -> Self
    where
        T: DeserializeOwned + PartialEq + 'static,
    {
        Self::new::<JsonPeers>(name, Box::new(move || Ok(Box::new(make()?))))
            .without("the shape is a way to read the text of another", |call, _| !call.reads_derived_type())
    }

    fn new<P: Peers>(name: &'static str, make: Maker) -> Self {
        Self { name, group: Group::Other, make, make_sorting: None, gaps: Vec::new() }
            .without("plain JSON has no links or bytes", |_, library| {
                !P::JSON && matches!(library, SerdeJson | SonicRs)
            })
            .without("it is a peer only for links, bytes and the plain group", |_, library| {
                !P::IPLD && library == IpldDagjson
            })
            .without("it has no such function", |call, library| match call {
                Call::Pretty | Call::FromStr | Call::IntoIter => library == IpldDagjson,

                Call::StreamList => !Library::OURS.contains(&library),
                _ => false,
            })
    }

    pub fn in_group(self, group: Group) -> Self {
        Self { group, ..self }
    }

    /// Has `serde_json` write the same data with maps that sort themselves, too.
    pub fn against<T: Data>(self, make: fn() -> T) -> Self {
        Self { make_sorting: Some(Box::new(move || Ok(Box::new(Sorted(Rc::new(make())))))), ..self }
    }

    /// Says why some jobs cannot run. Any other job that does not is a failure.
    pub fn without(mut self, reason: &'static str, covers: impl Fn(Call, Library) -> bool + 'static) -> Self {
        self.gaps.push(Gap { covers: Box::new(covers), reason });
        self
    }

    /// Whether the cell has a place for `library`, be it only for the reason why it cannot run.
    pub fn involves(&self, call: Call, library: Library) -> bool {
        library != SortingSerdeJson || self.make_sorting.is_some() && call.writes_derived_type()
    }

    pub fn obstacle(&self, call: Call, library: Library) -> Option<&'static str> {
        self.gaps.iter().find(|gap| (gap.covers)(call, library)).map(|gap| gap.reason)
    }
}
