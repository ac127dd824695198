//! Finding a value inside another: by key, by position, or by JSON Pointer.

use alloc::{borrow::ToOwned, collections::BTreeMap, string::String};
use core::ops;

use super::Value;
use crate::text::{pointer_steps, tuple_index};

/// What a [`Value`] can be indexed by: a string for a map, a `usize` for a list or a set.
///
/// The trait is sealed: no other type can implement it.
pub trait Index: sealed::Index {}

impl<T: ?Sized + sealed::Index> Index for T {}

mod sealed {
    pub enum Step<'a> {
        Key(&'a str),
        Position(usize),
    }

    pub trait Index {
        fn step(&self) -> Step<'_>;
    }

    impl Index for usize {
        fn step(&self) -> Step<'_> {
            Step::Position(*self)
        }
    }

    impl Index for str {
        fn step(&self) -> Step<'_> {
            Step::Key(self)
        }
    }

    impl Index for super::String {
        fn step(&self) -> Step<'_> {
            Step::Key(self)
        }
    }

    impl<T: ?Sized + Index> Index for &T {
        fn step(&self) -> Step<'_> {
            (**self).step()
        }
    }
}

use sealed::Step;

impl Value {
    /// The member of a map or the element of a list or set, if there is one.
    pub fn get<I: Index>(&self, index: I) -> Option<&Self> {
        match (self, index.step()) {
            (Self::Map(members), Step::Key(key)) => members.get(key),
            (Self::List(elements) | Self::Set(elements), Step::Position(position)) => elements.get(position),
            _ => None,
        }
    }

    /// As [`get`](Self::get), to change the value.
    pub fn get_mut<I: Index>(&mut self, index: I) -> Option<&mut Self> {
        match (self, index.step()) {
            (Self::Map(members), Step::Key(key)) => members.get_mut(key),
            (Self::List(elements) | Self::Set(elements), Step::Position(position)) => elements.get_mut(position),
            _ => None,
        }
    }

    /// The value that a JSON Pointer (RFC 6901) names, if there is one. Wrappers and tags are no part of it.
    ///
    /// ```
    /// let files = richjson_core::Value::from_iter([("src/lib.rs", vec![10, 20])]);
    /// assert_eq!(files.pointer("/src~1lib.rs/1"), Some(&20.into()));
    /// ```
    #[must_use]
    pub fn pointer(&self, pointer: &str) -> Option<&Self> {
        pointer_steps(pointer)?.try_fold(self, |value, token| match value {
            Self::Map(_) => value.get(token),
            _ => value.get(tuple_index(&token)?),
        })
    }

    /// As [`pointer`](Self::pointer), to change the value.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Self> {
        pointer_steps(pointer)?.try_fold(self, |value, token| match value {
            Self::Map(_) => value.get_mut(token),
            _ => value.get_mut(tuple_index(&token)?),
        })
    }
}

/// Gives null where [`Value::get`] gives `None`.
impl<I: Index> ops::Index<I> for Value {
    type Output = Self;

    fn index(&self, index: I) -> &Self {
        self.get(index).unwrap_or(&Self::Null)
    }
}

/// A key that a map lacks is added with null, and null indexed by a key first becomes a map.
///
/// # Panics
///
/// If a position is out of bounds, or the value is of a kind that the index does not apply to.
impl<I: Index> ops::IndexMut<I> for Value {
    #[track_caller]
    fn index_mut(&mut self, index: I) -> &mut Self {
        if let (Self::Null, Step::Key(_)) = (&self, index.step()) {
            *self = Self::Map(BTreeMap::new());
        }
        match (self, index.step()) {
            (Self::Map(members), Step::Key(key)) => members.entry(key.to_owned()).or_default(),
            (Self::List(elements) | Self::Set(elements), Step::Position(position)) => &mut elements[position],
            (_, Step::Key(_)) => panic!("only a map or null can be indexed by a key"),
            (_, Step::Position(_)) => panic!("only a list or a set can be indexed by a position"),
        }
    }
}
