//! Looking at a value as one of its kinds.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use super::{Integer, Value};
use crate::marker::{Link, Timestamp};

macro_rules! kind_tests {
    ($($(#[$doc:meta])* $test:ident = $accessor:ident;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $test(&self) -> bool {
            self.$accessor().is_some()
        }
    )*};
}

impl Value {
    kind_tests! {
        /// Whether the value is null.
        is_null = as_null;
        /// Whether the value is a boolean.
        is_boolean = as_bool;
        /// Whether the value is an integer or a float.
        is_number = as_f64;
        /// Whether the value is an integer.
        is_integer = as_integer;
        /// Whether the value is an integer that fits an `i64`.
        is_i64 = as_i64;
        /// Whether the value is an integer that fits a `u64`.
        is_u64 = as_u64;
        /// Whether the value is a string.
        is_string = as_str;
        /// Whether the value is bytes.
        is_bytes = as_bytes;
        /// Whether the value is a link.
        is_link = as_link;
        /// Whether the value is a timestamp.
        is_timestamp = as_timestamp;
        /// Whether the value is a list.
        #[doc(alias = "is_list")]
        is_array = as_array;
        /// Whether the value is a set.
        is_set = as_set;
        /// Whether the value is a map.
        #[doc(alias = "is_map")]
        is_object = as_object;
    }

    /// Whether the value is a float.
    #[must_use]
    pub fn is_f64(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    /// `()`, if the value is null.
    #[must_use]
    pub fn as_null(&self) -> Option<()> {
        matches!(self, Self::Null).then_some(())
    }

    /// The boolean, if the value is one.
    #[must_use]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(boolean) = self { Some(*boolean) } else { None }
    }

    /// The integer, if the value is one.
    #[must_use]
    pub fn as_integer(&self) -> Option<Integer> {
        if let Self::Integer(integer) = self { Some(*integer) } else { None }
    }

    /// The integer, if the value is one that fits an `i64`.
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.as_i64()
    }

    /// The integer, if the value is one that fits a `u64`.
    #[must_use]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_integer()?.as_u64()
    }

    /// The integer, if the value is one that fits an `i128`.
    #[must_use]
    pub fn as_i128(&self) -> Option<i128> {
        self.as_integer()?.as_i128()
    }

    /// The float, if the value is one, or the float nearest to it, if it is an integer.
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        if let Self::Float(float) = self { Some(*float) } else { self.as_integer().map(Integer::nearest_f64) }
    }

    /// The text, if the value is a string.
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The bytes, if the value is bytes.
    #[must_use]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    /// Returns the bytes for changing if the value is bytes, and `None` otherwise.
    pub fn as_bytes_mut(&mut self) -> Option<&mut Vec<u8>> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    /// Returns the link for changing if the value is a link, and `None` otherwise.
    pub fn as_link_mut(&mut self) -> Option<&mut Link> {
        if let Self::Link(link) = self { Some(link) } else { None }
    }

    /// The link, if the value is one.
    #[must_use]
    pub fn as_link(&self) -> Option<&Link> {
        if let Self::Link(link) = self { Some(link) } else { None }
    }

    /// The timestamp, if the value is one.
    #[must_use]
    pub fn as_timestamp(&self) -> Option<Timestamp> {
        if let Self::Timestamp(timestamp) = self { Some(*timestamp) } else { None }
    }

    /// The elements, if the value is a list.
    #[doc(alias = "as_list")]
    #[must_use]
    pub fn as_array(&self) -> Option<&Vec<Self>> {
        if let Self::List(elements) = self { Some(elements) } else { None }
    }

    /// The elements to change, if the value is a list.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Self>> {
        if let Self::List(elements) = self { Some(elements) } else { None }
    }

    /// The members, if the value is a set.
    #[must_use]
    pub fn as_set(&self) -> Option<&Vec<Self>> {
        if let Self::Set(members) = self { Some(members) } else { None }
    }

    /// The members to change, if the value is a set.
    pub fn as_set_mut(&mut self) -> Option<&mut Vec<Self>> {
        if let Self::Set(members) = self { Some(members) } else { None }
    }

    /// The members, if the value is a map.
    #[doc(alias = "as_map")]
    #[must_use]
    pub fn as_object(&self) -> Option<&BTreeMap<String, Self>> {
        if let Self::Map(members) = self { Some(members) } else { None }
    }

    /// The members to change, if the value is a map.
    pub fn as_object_mut(&mut self) -> Option<&mut BTreeMap<String, Self>> {
        if let Self::Map(members) = self { Some(members) } else { None }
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

    /// Takes the value, and leaves null in its place.
    pub fn take(&mut self) -> Self {
        core::mem::take(self)
    }
}
