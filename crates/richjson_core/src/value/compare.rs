//! Equality and hashing for [`Value`], and `==` between a `Value` and a Rust boolean, number or string.
//!
//! `Value` cannot derive `Eq` and `Hash`, because `f64` has neither. So it converts itself to a `ComparisonKey`, which
//! replaces the float with an integer and derives both.

use alloc::string::String;
use core::hash::{Hash, Hasher};

use super::{Integer, Map, Value};
use crate::marker::{Link, Timestamp};

/// A borrowed copy of a `Value` in which a float is replaced by its bits, so that `Hash` and a reflexive `PartialEq`
/// can be derived. `Value` implements both traits by converting itself to this type.
#[derive(PartialEq, Hash)]
enum ComparisonKey<'a> {
    Null,
    Bool(bool),
    Integer(Integer),
    NotANumber,
    FloatBits(u64),
    String(&'a str),
    Bytes(&'a [u8]),
    Link(&'a Link),
    Timestamp(Timestamp),
    List(&'a [Value]),
    Set(&'a [Value]),
    Map(&'a Map<String, Value>),
}

fn comparison_key(value: &Value) -> ComparisonKey<'_> {
    match value {
        Value::Null => ComparisonKey::Null,
        Value::Bool(boolean) => ComparisonKey::Bool(*boolean),
        Value::Integer(integer) => ComparisonKey::Integer(*integer),
        Value::Float(float) if float.is_nan() => ComparisonKey::NotANumber,
        // Adding zero turns -0.0 into 0.0 and changes no other number, so the two zeros get the same bits.
        Value::Float(float) => ComparisonKey::FloatBits((float + 0.0).to_bits()),
        Value::String(text) => ComparisonKey::String(text),
        Value::Bytes(bytes) => ComparisonKey::Bytes(bytes),
        Value::Link(link) => ComparisonKey::Link(link),
        Value::Timestamp(time) => ComparisonKey::Timestamp(*time),
        Value::List(elements) => ComparisonKey::List(elements),
        Value::Set(members) => ComparisonKey::Set(members),
        Value::Map(entries) => ComparisonKey::Map(entries),
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        comparison_key(self) == comparison_key(other)
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        comparison_key(self).hash(state);
    }
}

/// Implements `==` between `Value` and each `$scalar` type. The first rule implements `value == scalar` and
/// `scalar == value` with the expression `$is_equal`. The rule that starts with `references` implements
/// `&value == scalar` and `&mut value == scalar`.
macro_rules! impl_scalar_eq {
    ([$($scalar:ty),+], |$self:ident, $other:ident| $is_equal:expr) => {$(
        impl PartialEq<$scalar> for Value {
            fn eq(&$self, $other: &$scalar) -> bool {
                $is_equal
            }
        }

        impl PartialEq<Value> for $scalar {
            fn eq(&self, value: &Value) -> bool {
                value == self
            }
        }
    )+};
    (references, [$($scalar:ty),+]) => {$(
        impl PartialEq<$scalar> for &Value {
            fn eq(&self, other: &$scalar) -> bool {
                **self == *other
            }
        }

        impl PartialEq<$scalar> for &mut Value {
            fn eq(&self, other: &$scalar) -> bool {
                **self == *other
            }
        }
    )+};
}

impl_scalar_eq!([bool], |self, other| self.as_bool() == Some(*other));
impl_scalar_eq!([f32], |self, other| self.as_f64().is_some_and(|float| float as f32 == *other));
impl_scalar_eq!([f64], |self, other| self.as_f64() == Some(*other));
impl_scalar_eq!([str, &str, String], |self, other| self.as_str() == Some(other));
impl_scalar_eq!([i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize], |self, other| {
    self.as_integer() == Some(Integer::from(*other))
});

// Allow `&value == 1` and `&mut value == 1`. String types are not listed, because the standard library's blanket impl
// for references already provides `&Value == &str`.
impl_scalar_eq!(references, [bool, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize]);
