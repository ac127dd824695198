//! The `From` and `FromIterator` conversions from Rust types to [`Value`] and [`Integer`].
//!
//! These conversions cannot fail and do not go through serde. For any other type, users call `to_value`.

use alloc::{borrow::Cow, string::String, vec::Vec};

use chrono::{DateTime, Utc};
use cid::CidGeneric;
use serde_bytes::{ByteBuf, Bytes};

use super::{Integer, Map, Value};
use crate::marker::{Link, Set, Timestamp};

/// Implements `From<$source> for $target` for each source type in the list, with `$body` as the conversion.
macro_rules! impl_from {
    ([$($source:ty),+] => $target:ty, |$input:pat_param| $body:expr) => {$(
        // Allow these lints because all the `$source` types share `$body`, so a cast or an `into` that most of them
        // need is redundant for one.
        #[allow(clippy::unnecessary_cast, clippy::useless_conversion)]
        impl From<$source> for $target {
            #[inline]
            fn from($input: $source) -> Self {
                $body
            }
        }
    )+};
}

impl_from!([i8, i16, i32, i64, i128, isize] => Integer, |integer| Self::signed(integer as i128));
impl_from!([u8, u16, u32, u64, u128, usize] => Integer, |integer| Self::unsigned(integer as u128));

impl_from!([()] => Value, |()| Self::Null);
impl_from!([bool] => Value, |boolean| Self::Bool(boolean));
impl_from!(
    [Integer, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize] => Value,
    |integer| Self::Integer(integer.into())
);
impl_from!([f32, f64] => Value, |float| Self::Float(float.into()));
impl_from!([String, &str, Cow<'_, str>] => Value, |text| Self::String(text.into()));
impl_from!([ByteBuf] => Value, |bytes| Self::Bytes(bytes.into_vec()));
impl_from!([&Bytes] => Value, |bytes| Self::Bytes(bytes.to_vec()));
impl_from!([Link] => Value, |link| Self::Link(link));
impl_from!([Timestamp, DateTime<Utc>] => Value, |time| Self::Timestamp(time.into()));
impl_from!([Map<String, Value>] => Value, |entries| Self::Map(entries));

/// The default is a reference to null, so that `value.get(key).unwrap_or_default()` works.
impl Default for &Value {
    fn default() -> Self {
        &Value::Null
    }
}

/// Converts `None` to null, and `Some` to the value inside it.
impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Null, Into::into)
    }
}

impl<const N: usize> From<CidGeneric<N>> for Value {
    fn from(cid: CidGeneric<N>) -> Self {
        Self::Link(cid.into())
    }
}

/// Converts a vector to a list, even a `Vec<u8>`. To get [`Value::Bytes`], convert a [`ByteBuf`] instead.
impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Self::from_iter(elements)
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Self {
        Self::from_iter(elements)
    }
}

impl<T: Clone + Into<Self>> From<&[T]> for Value {
    fn from(elements: &[T]) -> Self {
        elements.iter().cloned().collect()
    }
}

/// Converts a collection to a [`Value::Set`], without checking that its members are unique.
impl<T: IntoIterator<Item: Into<Self>>> From<Set<T>> for Value {
    fn from(Set(members): Set<T>) -> Self {
        Self::Set(members.into_iter().map(Into::into).collect())
    }
}

/// Collects the items into a list.
impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}

/// Collects key-value pairs into a map. If a key occurs twice, the later value is kept.
impl<K: Into<String>, V: Into<Self>> FromIterator<(K, V)> for Value {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Self::Map(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }
}
