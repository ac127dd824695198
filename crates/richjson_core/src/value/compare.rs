//! Equality: between values, and with a Rust scalar in either order.

use alloc::string::String;
use core::hash::{Hash, Hasher};
use core::mem;

use super::{Integer, Value};

/// The same for floats that are equal as values.
fn identity(float: f64) -> Option<u64> {
    // Adding zero makes -0.0 positive.
    (!float.is_nan()).then(|| (float + 0.0).to_bits())
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(one), Self::Bool(other)) => one == other,
            (Self::Integer(one), Self::Integer(other)) => one == other,
            (Self::Float(one), Self::Float(other)) => identity(*one) == identity(*other),
            (Self::String(one), Self::String(other)) => one == other,
            (Self::Bytes(one), Self::Bytes(other)) => one == other,
            (Self::Link(one), Self::Link(other)) => one == other,
            (Self::Timestamp(one), Self::Timestamp(other)) => one == other,
            (Self::List(one), Self::List(other)) | (Self::Set(one), Self::Set(other)) => one == other,
            (Self::Map(one), Self::Map(other)) => one == other,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        mem::discriminant(self).hash(state);
        match self {
            Self::Null => {}
            Self::Bool(boolean) => boolean.hash(state),
            Self::Integer(integer) => integer.hash(state),
            Self::Float(float) => identity(*float).hash(state),
            Self::String(text) => text.hash(state),
            Self::Bytes(bytes) => bytes.hash(state),
            Self::Link(link) => link.hash(state),
            Self::Timestamp(time) => time.hash(state),
            Self::List(elements) | Self::Set(elements) => elements.hash(state),
            Self::Map(members) => members.hash(state),
        }
    }
}

macro_rules! equals {
    ($($holders:tt |$value:ident, $other:ident| $test:expr => $($scalar:ty),+;)*) => {$($(
        impl PartialEq<$scalar> for Value {
            fn eq(&self, $other: &$scalar) -> bool {
                let $value = self;
                $test
            }
        }

        impl PartialEq<Value> for $scalar {
            fn eq(&self, value: &Value) -> bool {
                value == self
            }
        }

        equals!(@also $holders $scalar);
    )+)*};
    (@also [$($reference:ty),*] $scalar:ty) => {$(
        impl PartialEq<$scalar> for $reference {
            fn eq(&self, other: &$scalar) -> bool {
                **self == *other
            }
        }
    )*};
}

equals! {
    [&Value, &mut Value] |value, other| value.as_bool() == Some(*other) => bool;
    [&Value, &mut Value] |value, other| value.as_integer() == Some(Integer::from(*other))
        => i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    [&Value, &mut Value] |value, other| value.as_f64().is_some_and(|float| float as f32 == *other) => f32;
    [&Value, &mut Value] |value, other| value.as_f64() == Some(*other) => f64;
    [] |value, other| value.as_str() == Some(other) => str, &str, String;
}
