//! A value to any `Deserialize` type.

use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, Visitor};

use super::Value;
use super::held::Held;
use crate::error::{Error, Result};

/// Turns a [`Value`] into any `Deserialize` type.
///
/// It accepts what reading the value's document would, including TJSON's object forms and its bytes for a `Cid`.
/// `Value` and `&Value` are deserializers too: `T::deserialize(value)` moves strings and bytes into `T`, and
/// `T::deserialize(&value)` lends them.
///
/// ```
/// let sizes: (u8, f64) = richjson_core::from_value([3, 5].into())?;
/// assert_eq!(sizes, (3, 5.0));
/// # Ok::<(), richjson_core::Error>(())
/// ```
///
/// # Errors
///
/// If the value does not fit `T`. The error has a path, but no position.
pub fn from_value<T: DeserializeOwned>(mut value: Value) -> Result<T> {
    // Even such a `T` may borrow a string for a moment, so only what it asks to own is moved.
    T::deserialize(Held(&mut value))
}

macro_rules! forward_to_held {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            Held(self).$method($($argument,)* visitor)
        }
    )*};
}

/// Gives its strings and bytes away.
impl<'de> Deserializer<'de> for Value {
    type Error = Error;

    crate::with_deserializer_methods!(forward_to_held!());
}

/// Lends its strings and bytes.
impl<'de> Deserializer<'de> for &'de Value {
    type Error = Error;

    crate::with_deserializer_methods!(forward_to_held!());
}

impl IntoDeserializer<'_, Error> for Value {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> IntoDeserializer<'de, Error> for &'de Value {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
