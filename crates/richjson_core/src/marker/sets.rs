//! Makes TJSON write a collection as a set instead of an array. Users either wrap the collection in [`Set`], or name
//! the [`set`] module in `#[serde(with)]`.
//!
//! Both ways serialize the collection inside a newtype struct with a reserved name. TJSON recognizes the name and gives
//! the key the type tag of a set, as in `{"ids:S<i>":["1","2"]}` for a set of integers. Other formats ignore the name,
//! and see a plain list.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A collection that TJSON writes as a set, with the type tag `S<…>`. For example, a set of strings is written as
/// `{"names:S<s>":["a","b"]}`.
///
/// Every other format writes a plain list. To mark a field without changing its type, use the [`set`] module instead.
///
/// The members are written in the collection's own order. For data that is hashed, use a `BTreeSet` and not a
/// `HashSet`, whose order changes from run to run.
///
/// TJSON checks that the members are unique when it writes them, but `Set` itself checks nothing. So a `Set<Vec<_>>`
/// field can read an ordinary TJSON array that has duplicates, and then cannot be written as TJSON again.
///
/// # Examples
///
/// Mark a vector as a set. The wrapper dereferences to the vector:
///
/// ```
/// # use richjson_core::{Set, to_value};
/// let primes = Set(vec![2, 3, 5]);
/// assert!(primes.contains(&3));
/// assert!(to_value(&primes)?.is_set());
/// # Ok::<(), richjson_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set<T>(pub T);

super::transparent_wrapper!(Set);

impl<T: FromIterator<M>, M> FromIterator<M> for Set<T> {
    fn from_iter<I: IntoIterator<Item = M>>(members: I) -> Self {
        Self(T::from_iter(members))
    }
}

impl<T: Serialize> Serialize for Set<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        set::serialize(&self.0, serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Set<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        set::deserialize(deserializer).map(Self)
    }
}

/// Serializes a field as a [`Set`] without changing its type, through `#[serde(with)]`.
///
/// # Examples
///
/// With this module imported as `set`, give a field the TJSON tag `S<s>` (a set of strings):
///
/// ```
/// # use richjson_core::set;
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Post {
///     #[serde(with = "set")]
///     tags: std::collections::BTreeSet<String>,
/// }
/// ```
pub mod set {
    use super::*;
    use crate::marker::{SET, deserialize_newtype};

    /// Serializes a collection as a set.
    ///
    /// # Errors
    ///
    /// Fails if a member cannot be serialized. TJSON also rejects two equal members.
    pub fn serialize<T: ?Sized + Serialize, S: Serializer>(members: &T, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(SET, members)
    }

    /// Deserializes a collection from a set or a list.
    ///
    /// # Errors
    ///
    /// Fails if the collection's own `Deserialize` implementation fails.
    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        deserialize_newtype(SET, deserializer)
    }
}
