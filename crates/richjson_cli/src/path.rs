//! The way from the top of a document to a value, spelt as in the libraries' errors.

use std::fmt::{self, Display};
use std::iter;

use crate::report::abridge;

/// How many steps are shown at each end of a long path.
const STEPS_AT_AN_END: usize = 8;

/// A chain through the stack, so that walking a document allocates nothing for paths.
#[derive(Clone, Copy)]
pub enum Path<'a> {
    Top,
    Key(&'a Path<'a>, &'a str),
    Index(&'a Path<'a>, usize),
}

impl Path<'_> {
    /// `message`, after this path unless it is the top.
    pub fn label(&self, message: impl Display) -> String {
        match self {
            Self::Top => message.to_string(),
            _ => format!("{self}: {message}"),
        }
    }

    fn parent(&self) -> Option<&Self> {
        match self {
            Self::Top => None,
            Self::Key(parent, _) | Self::Index(parent, _) => Some(parent),
        }
    }

    fn write_last_step(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Top => Ok(()),
            Self::Index(_, index) => write!(f, "[{index}]"),
            Self::Key(parent, key) => {
                let key = abridge(key);
                let is_word = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
                match parent {
                    _ if !is_word => write!(f, "[\"{}\"]", key.replace('"', "\\\"")),
                    Self::Top => f.write_str(&key),
                    _ => write!(f, ".{key}"),
                }
            }
        }
    }
}

impl Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let chain: Vec<_> = iter::successors(Some(self), |path| path.parent()).collect();
        let hidden = STEPS_AT_AN_END + 1..chain.len().saturating_sub(STEPS_AT_AN_END);
        chain.iter().rev().enumerate().try_for_each(|(depth, path)| match depth {
            _ if !hidden.contains(&depth) => path.write_last_step(f),
            _ if depth == hidden.start => f.write_str("…"),
            _ => Ok(()),
        })
    }
}
