//! A collection that asks TJSON for a set.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::set;

/// A collection that TJSON writes as a set, tagged `S<…>`, after checking that its members are unique.
///
/// Every other format sees a plain list. Members are written in the collection's own order, so use a `BTreeSet`,
/// not a `HashSet`, for data that is hashed.
///
/// ```
/// let primes = richjson_core::Set(vec![2, 3, 5]);
/// assert!(primes.contains(&3));
/// assert!(richjson_core::to_value(&primes)?.is_set());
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
