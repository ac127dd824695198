//! Comparing a value with a Rust scalar, in either order.

use alloc::string::String;

use super::{Integer, Value};

macro_rules! equals {
    ($(|$value:ident, $other:ident| $test:expr => $($scalar:ty),+;)*) => {$($(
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
    )+)*};
}

equals! {
    |value, other| value.as_bool() == Some(*other) => bool;
    |value, other| value.as_integer() == Some(Integer::from(*other))
        => i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    |value, other| value.as_f64() == Some(f64::from(*other)) => f32;
    |value, other| value.as_f64() == Some(*other) => f64;
    |value, other| value.as_str() == Some(other) => str, &str, String;
}
