//! Macros that implement the methods of `serde::Deserializer`.
//!
//! The trait has 31 methods, and they differ only in their names and arguments. `with_deserializer_methods!` holds that
//! list once. Each format's public `Deserializer` uses it through `forward_to_document!`, and `Value` uses it directly.
//! A deserializer whose methods do different things lists them with `deserializer_table!` instead.

/// Implements `Deserializer` methods from a table. Each row lists some methods, with their arguments other than the
/// visitor, and then the body that they share. The visitor's type is called `V`.
#[doc(hidden)]
#[macro_export]
macro_rules! deserializer_table {
    (|$self:ident, $visitor:ident| $($($method:ident($($argument:ident: $type:ty),*))+ => $body:expr;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>($self, $($argument: $type,)* $visitor: V) -> Result<V::Value, Self::Error> {
            $body
        }
    )+)*};
}

/// Invokes another macro with the list of all methods of `serde::Deserializer`.
///
/// `with_deserializer_methods!(define!(prefix))` expands to `define! { prefix deserialize_any() … }`. Each method is
/// listed with its arguments, except for `self` and the visitor.
#[doc(hidden)]
#[macro_export]
macro_rules! with_deserializer_methods {
    ($($callback:ident)::+!($($prefix:tt)*)) => {
        $($callback)::+! {
            $($prefix)*
            deserialize_any() deserialize_ignored_any() deserialize_bool() deserialize_char()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_f32() deserialize_f64() deserialize_str() deserialize_string() deserialize_identifier()
            deserialize_bytes() deserialize_byte_buf() deserialize_option() deserialize_unit()
            deserialize_seq() deserialize_map() deserialize_tuple(len: usize)
            deserialize_unit_struct(name: &'static str)
            deserialize_newtype_struct(name: &'static str)
            deserialize_tuple_struct(name: &'static str, len: usize)
            deserialize_struct(name: &'static str, fields: &'static [&'static str])
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
        }
    };
}

/// Expands to the body of `impl serde::Deserializer<$de>` for a tuple struct whose first field is a `read::Document`.
/// Each method reads the next top-level value of that document.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_to_document {
    ($de:lifetime) => {
        type Error = $crate::Error;

        $crate::with_deserializer_methods!($crate::forward_to_document!($de;));
    };
    // `with_deserializer_methods!` calls back into this rule, with the list of methods after the semicolon.
    ($de:lifetime; $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: ::serde::de::Visitor<$de>>(self, $($argument: $type,)* visitor: V) -> $crate::Result<V::Value> {
            self.0.read(|value| value.$method($($argument,)* visitor))
        }
    )*};
}
