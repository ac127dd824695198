//! The way from the top of a document to a value.

use std::fmt::Display;

use richjson_core::__private::ErrorExt;
use richjson_core::{Error, ErrorKind};

use crate::fault::Fault;

/// A chain through the stack, so that walking a document allocates nothing for paths.
#[derive(Clone, Copy)]
pub enum Path<'a> {
    Top,
    Key(&'a Path<'a>, &'a str),
    Index(&'a Path<'a>, usize),
}

impl Path<'_> {
    /// `error`, as the libraries would report it here.
    pub fn blame(&self, mut error: Error) -> Fault {
        let mut path = self;
        loop {
            path = match *path {
                Self::Top => return error.into(),
                Self::Key(parent, key) => {
                    error.within_key(key);
                    parent
                }
                Self::Index(parent, index) => {
                    error.within_index(index);
                    parent
                }
            };
        }
    }

    /// That the data here does not fit, for the reason in `message`.
    pub fn misfit(&self, message: impl Display) -> Fault {
        self.blame(Error::new(ErrorKind::Unsupported, message))
    }
}
