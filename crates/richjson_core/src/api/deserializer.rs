//! The body of `serde::Deserializer` for a type that passes every call on.

/// Calls `$then!` with the signature of each method of `serde::Deserializer`, after `$context`.
#[doc(hidden)]
#[macro_export]
macro_rules! with_deserializer_methods {
    ($($then:ident)::+!($($context:tt)*)) => {
        $($then)::+! {
            $($context)*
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

/// Passes each call to the `read::Document<$de>` in the field `0`.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_to_document {
    ($de:lifetime) => {
        type Error = $crate::Error;

        $crate::with_deserializer_methods!($crate::forward_to_document!($de;));
    };
    ($de:lifetime; $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: ::serde::de::Visitor<$de>>(self, $($argument: $type,)* visitor: V) -> $crate::Result<V::Value> {
            self.0.read(|value| value.$method($($argument,)* visitor))
        }
    )*};
}
