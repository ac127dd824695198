//! Looks up a value inside a [`Value`]: by key, by position, or by JSON Pointer.
//!
//! As in `serde_json`, the sealed [`Index`] trait lets `get` and `value[…]` accept both strings and integers. Each
//! index type converts itself to a `KeyOrPosition`, and the lookups match on that enum.

use alloc::string::String;
use core::ops;

use self::sealed::KeyOrPosition::{self, Key, Position};
use super::{Map, Value};
use crate::text::{pointer_steps, tuple_index};

/// A type that can index into a [`Value`]: a string for a map, or a `usize` for a list or a set.
///
/// The trait is sealed, so no other type can implement it.
pub trait Index: sealed::Index {}

impl<T: ?Sized + sealed::Index> Index for T {}

/// Other crates cannot name the items of this private module, so they cannot implement the public `Index` trait.
mod sealed {
    pub enum KeyOrPosition<'a> {
        Key(&'a str),
        Position(usize),
    }

    pub trait Index {
        fn key_or_position(&self) -> KeyOrPosition<'_>;
    }
}

impl sealed::Index for usize {
    fn key_or_position(&self) -> KeyOrPosition<'_> {
        Position(*self)
    }
}

impl sealed::Index for str {
    fn key_or_position(&self) -> KeyOrPosition<'_> {
        Key(self)
    }
}

impl sealed::Index for String {
    fn key_or_position(&self) -> KeyOrPosition<'_> {
        Key(self)
    }
}

impl<T: ?Sized + sealed::Index> sealed::Index for &T {
    fn key_or_position(&self) -> KeyOrPosition<'_> {
        T::key_or_position(self)
    }
}

impl Value {
    /// Returns the value under a key of a map, or the element at a position of a list or a set.
    ///
    /// Returns `None` if the key is missing, the position is out of bounds, or `self` is of another kind.
    pub fn get<I: Index>(&self, index: I) -> Option<&Self> {
        match (self, index.key_or_position()) {
            (Self::Map(entries), Key(key)) => entries.get(key),
            (Self::List(elements) | Self::Set(elements), Position(position)) => elements.get(position),
            _ => None,
        }
    }

    /// Looks up a key or a position as [`get`](Self::get) does, and returns a mutable reference to the value there.
    pub fn get_mut<I: Index>(&mut self, index: I) -> Option<&mut Self> {
        match (self, index.key_or_position()) {
            (Self::Map(entries), Key(key)) => entries.get_mut(key),
            (Self::List(elements) | Self::Set(elements), Position(position)) => elements.get_mut(position),
            _ => None,
        }
    }

    /// Returns the value that a JSON Pointer (RFC 6901) refers to, or `None` if there is no such value.
    ///
    /// The pointer follows the data, not the text. It does not mention MemoDB's `"map"` wrappers or TJSON's tags.
    ///
    /// # Examples
    ///
    /// Look up the second element under a key that contains a slash, which a pointer escapes as `~1`:
    ///
    /// ```
    /// # use richjson_core::value;
    /// let files = value!({"src/lib.rs": [10, 20]});
    /// assert_eq!(files.pointer("/src~1lib.rs/1"), Some(&value!(20)));
    /// ```
    #[must_use]
    pub fn pointer(&self, pointer: &str) -> Option<&Self> {
        pointer_steps(pointer)?.try_fold(self, |value, token| match value {
            Self::Map(_) => value.get(token),
            _ => value.get(tuple_index(&token)?),
        })
    }

    /// Follows a JSON Pointer as [`pointer`](Self::pointer) does, and returns a mutable reference to the value there.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Self> {
        pointer_steps(pointer)?.try_fold(self, |value, token| match value {
            Self::Map(_) => value.get_mut(token),
            _ => value.get_mut(tuple_index(&token)?),
        })
    }
}

/// Reading `value[index]` never panics. It returns null where [`Value::get`] returns `None`.
impl<I: Index> ops::Index<I> for Value {
    type Output = Self;

    fn index(&self, index: I) -> &Self {
        self.get(index).unwrap_or_default()
    }
}

/// Assigning to `value[key]` inserts the key if the map lacks it. If `value` is null, it first becomes an empty map.
///
/// # Panics
///
/// Panics if a position is out of bounds, if a position is used on anything but a list or a set, or if a key is used on
/// anything but a map or null.
impl<I: Index> ops::IndexMut<I> for Value {
    #[track_caller]
    fn index_mut(&mut self, index: I) -> &mut Self {
        let index = index.key_or_position();
        if let (Self::Null, Key(_)) = (&self, &index) {
            *self = Self::Map(Map::new());
        }

        match (self, index) {
            (Self::Map(entries), Key(key)) => entries.entry(key.into()).or_default(),
            (Self::List(elements) | Self::Set(elements), Position(position)) => &mut elements[position],
            (_, Key(_)) => panic!("only a map or null can be indexed by a key"),
            (_, Position(_)) => panic!("only a list or a set can be indexed by a position"),
        }
    }
}
