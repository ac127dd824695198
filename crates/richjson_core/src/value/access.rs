//! The methods that look inside a [`Value`]: they test its kind, return its contents, or find a value within it.
//!
//! Where `serde_json::Value` has the same method, it has the same name here, so that code ports without changes. As in
//! `serde_json`, the sealed [`Index`] trait lets `get` and `value[…]` accept both strings and integers.

use alloc::{string::String, vec::Vec};
use core::ops;

use sealed::KeyOrPosition::{self, Key, Position};

use super::{Integer, Map, Value};
use crate::marker::{Link, Timestamp};
use crate::text::{parse_index, pointer_steps};

impl Value {
    /// Returns `true` if the value is null.
    #[must_use]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Returns `true` if the value is a boolean.
    #[must_use]
    pub fn is_boolean(&self) -> bool {
        self.as_bool().is_some()
    }

    /// Returns `true` if the value is an integer or a float.
    #[must_use]
    pub fn is_number(&self) -> bool {
        self.as_f64().is_some()
    }

    /// Returns `true` if the value is an integer.
    #[must_use]
    pub fn is_integer(&self) -> bool {
        self.as_integer().is_some()
    }

    /// Returns `true` if the value is an integer that fits in an `i64`.
    #[must_use]
    pub fn is_i64(&self) -> bool {
        self.as_i64().is_some()
    }

    /// Returns `true` if the value is an integer that fits in a `u64`.
    #[must_use]
    pub fn is_u64(&self) -> bool {
        self.as_u64().is_some()
    }

    /// Returns `true` if the value is a float. An integer does not count, although `as_f64` converts it.
    #[must_use]
    pub fn is_f64(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    /// Returns `true` if the value is a string.
    #[must_use]
    pub fn is_string(&self) -> bool {
        self.as_str().is_some()
    }

    /// Returns `true` if the value is binary data.
    #[must_use]
    pub fn is_bytes(&self) -> bool {
        self.as_bytes().is_some()
    }

    /// Returns `true` if the value is a link.
    #[must_use]
    pub fn is_link(&self) -> bool {
        self.as_link().is_some()
    }

    /// Returns `true` if the value is a timestamp.
    #[must_use]
    pub fn is_timestamp(&self) -> bool {
        self.as_timestamp().is_some()
    }

    /// Returns `true` if the value is a list. A set does not count.
    #[doc(alias = "is_list")]
    #[must_use]
    pub fn is_array(&self) -> bool {
        self.as_array().is_some()
    }

    /// Returns `true` if the value is a set.
    #[must_use]
    pub fn is_set(&self) -> bool {
        self.as_set().is_some()
    }

    /// Returns `true` if the value is a map.
    #[doc(alias = "is_map")]
    #[must_use]
    pub fn is_object(&self) -> bool {
        self.as_object().is_some()
    }

    /// Returns `Some(())` if the value is null, and `None` otherwise.
    #[must_use]
    pub fn as_null(&self) -> Option<()> {
        self.is_null().then_some(())
    }

    /// Returns the `bool` if the value is a boolean, and `None` otherwise.
    #[must_use]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(boolean) = self { Some(*boolean) } else { None }
    }

    /// Returns the [`Integer`] if the value is an integer, and `None` otherwise.
    #[must_use]
    pub fn as_integer(&self) -> Option<Integer> {
        if let Self::Integer(integer) = self { Some(*integer) } else { None }
    }

    /// Returns the number if the value is an integer that fits in an `i64`, and `None` otherwise.
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.as_i64()
    }

    /// Returns the number if the value is an integer that fits in a `u64`, and `None` otherwise.
    #[must_use]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_integer()?.as_u64()
    }

    /// Returns the number if the value is an integer that fits in an `i128`, and `None` otherwise.
    #[must_use]
    pub fn as_i128(&self) -> Option<i128> {
        self.as_integer()?.as_i128()
    }

    /// Returns the number if the value is a float or an integer, and `None` otherwise. An integer is rounded to the
    /// nearest float.
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        if let Self::Float(float) = self { Some(*float) } else { Some(self.as_integer()?.to_number().to_float()) }
    }

    /// Returns the text if the value is a string, and `None` otherwise.
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// Returns the bytes if the value is binary data, and `None` otherwise.
    #[must_use]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    /// Returns a mutable reference to the bytes if the value is binary data, and `None` otherwise.
    pub fn as_bytes_mut(&mut self) -> Option<&mut Vec<u8>> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    /// Returns the [`Link`] if the value is a link, and `None` otherwise.
    #[must_use]
    pub fn as_link(&self) -> Option<&Link> {
        if let Self::Link(link) = self { Some(link) } else { None }
    }

    /// Returns a mutable reference to the [`Link`] if the value is a link, and `None` otherwise.
    pub fn as_link_mut(&mut self) -> Option<&mut Link> {
        if let Self::Link(link) = self { Some(link) } else { None }
    }

    /// Returns the [`Timestamp`] if the value is a timestamp, and `None` otherwise.
    #[must_use]
    pub fn as_timestamp(&self) -> Option<Timestamp> {
        if let Self::Timestamp(timestamp) = self { Some(*timestamp) } else { None }
    }

    /// Returns the elements if the value is a list, and `None` otherwise.
    #[doc(alias = "as_list")]
    #[must_use]
    pub fn as_array(&self) -> Option<&Vec<Self>> {
        if let Self::List(elements) = self { Some(elements) } else { None }
    }

    /// Returns a mutable reference to the elements if the value is a list, and `None` otherwise.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Self>> {
        if let Self::List(elements) = self { Some(elements) } else { None }
    }

    /// Returns the members if the value is a set, and `None` otherwise.
    #[must_use]
    pub fn as_set(&self) -> Option<&Vec<Self>> {
        if let Self::Set(members) = self { Some(members) } else { None }
    }

    /// Returns a mutable reference to the members if the value is a set, and `None` otherwise.
    pub fn as_set_mut(&mut self) -> Option<&mut Vec<Self>> {
        if let Self::Set(members) = self { Some(members) } else { None }
    }

    /// Returns the entries if the value is a map, and `None` otherwise.
    #[doc(alias = "as_map")]
    #[must_use]
    pub fn as_object(&self) -> Option<&Map<String, Self>> {
        if let Self::Map(entries) = self { Some(entries) } else { None }
    }

    /// Returns a mutable reference to the entries if the value is a map, and `None` otherwise.
    pub fn as_object_mut(&mut self) -> Option<&mut Map<String, Self>> {
        if let Self::Map(entries) = self { Some(entries) } else { None }
    }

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
            _ => value.get(parse_index(&token)?),
        })
    }

    /// Follows a JSON Pointer as [`pointer`](Self::pointer) does, and returns a mutable reference to the value there.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Self> {
        pointer_steps(pointer)?.try_fold(self, |value, token| match value {
            Self::Map(_) => value.get_mut(token),
            _ => value.get_mut(parse_index(&token)?),
        })
    }

    /// Returns an iterator over every link in the value, at any depth.
    ///
    /// The links come in the order in which DAG-JSON writes them: the elements of a list or a set in turn, and the
    /// entries of a map sorted by key. A link that occurs twice is returned twice. The iterator does not recurse, so
    /// no value is too deep for it.
    ///
    /// # Examples
    ///
    /// Find the blocks that a node links to:
    ///
    /// ```
    /// # use richjson_core::{Link, value};
    /// let parent: Link = "bafkqabiaaebagba".parse()?;
    /// let file: Link = "bafkqaaa".parse()?;
    /// let node = value!({"parent": parent, "files": [{"content": file}]});
    ///
    /// // The key "files" sorts before "parent".
    /// assert_eq!(node.links().collect::<Vec<_>>(), [&file, &parent]);
    /// # Ok::<(), richjson_core::Error>(())
    /// ```
    pub fn links(&self) -> impl Iterator<Item = &Link> {
        // Search depth-first, with `pending` as the stack of values still to visit. Children are pushed in reverse, so
        // that the first child is popped first.
        let mut pending = alloc::vec![self];
        core::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Self::Link(link) => return Some(link),
                    Self::List(elements) | Self::Set(elements) => pending.extend(elements.iter().rev()),
                    Self::Map(entries) => pending.extend(entries.values().rev()),
                    _ => {}
                }
            }
        })
    }

    /// Moves the value out, and leaves null in its place.
    pub fn take(&mut self) -> Self {
        core::mem::take(self)
    }
}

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
