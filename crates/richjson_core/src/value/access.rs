//! The methods that test which kind a [`Value`] is and return its contents, and the iterator over its links.
//!
//! Where `serde_json::Value` has the same method, it has the same name here, so that code ports without changes.

use alloc::{string::String, vec::Vec};

use super::{Integer, Map, Value};
use crate::marker::{Link, Timestamp};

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
        // The values still to be searched form a stack. Children are pushed in reverse, so the first is popped first.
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
