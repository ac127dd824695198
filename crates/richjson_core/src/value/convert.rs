//! Values from Rust types.

use alloc::{borrow::Cow, collections::BTreeMap, string::String, vec::Vec};

use chrono::{DateTime, Utc};
use cid::CidGeneric;
use serde_bytes::{ByteBuf, Bytes};

use super::{Integer, Value};
use crate::marker::{Link, Set, Timestamp};

macro_rules! from_scalars {
    ($($variant:ident: $($source:ty),+;)*) => {$($(
        impl From<$source> for Value {
            #[inline]
            fn from(scalar: $source) -> Self {
                Self::$variant(scalar.into())
            }
        }
    )+)*};
}

from_scalars! {
    Bool: bool;
    Integer: Integer, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    Float: f32, f64;
    String: String, &str, Cow<'_, str>;
    Link: Link;
    Timestamp: Timestamp, DateTime<Utc>;
    Map: BTreeMap<String, Value>;
}

impl Default for &Value {
    fn default() -> Self {
        &Value::Null
    }
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Self::Null
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Null, Into::into)
    }
}

impl From<ByteBuf> for Value {
    fn from(bytes: ByteBuf) -> Self {
        Self::Bytes(bytes.into_vec())
    }
}

impl From<&Bytes> for Value {
    fn from(bytes: &Bytes) -> Self {
        Self::Bytes(bytes.to_vec())
    }
}

impl<const N: usize> From<CidGeneric<N>> for Value {
    fn from(cid: CidGeneric<N>) -> Self {
        Self::Link(cid.into())
    }
}

/// A list, also for a `Vec<u8>`; bytes come from a [`ByteBuf`].
impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Clone + Into<Self>> From<&[T]> for Value {
    fn from(elements: &[T]) -> Self {
        elements.iter().cloned().collect()
    }
}

impl<T: IntoIterator<Item: Into<Self>>> From<Set<T>> for Value {
    fn from(Set(members): Set<T>) -> Self {
        Self::Set(members.into_iter().map(Into::into).collect())
    }
}

/// Collects a list.
impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}

/// Collects a map. Of two equal keys the later one stays.
impl<K: Into<String>, V: Into<Self>> FromIterator<(K, V)> for Value {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        Self::Map(members.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }
}
