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

    /// `message`, after this path unless it is the top.
    pub fn label(&self, message: impl Display) -> String {
        self.blame(Error::new(ErrorKind::Custom, message)).message
    }
}
