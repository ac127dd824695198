//! The body of `serde::Serializer` for a format's `Serializer`.

/// Passes each call to the `write::WriteContext<$format>` in the field `0`, which is borrowed for `$a`.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_to_context {
    ($a:lifetime, $format:ty) => {
        type Ok = ();
        type Error = $crate::Error;

        $crate::forward_to_context!(@compound $a, $format;
            serialize_seq(len: Option<usize>) -> SerializeSeq;
            serialize_tuple(len: usize) -> SerializeTuple;
            serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct;
            serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeTupleVariant;
            serialize_map(len: Option<usize>) -> SerializeMap;
            serialize_struct(name: &'static str, len: usize) -> SerializeStruct;
            serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeStructVariant;
        );

        $crate::forward_to_context!(@whole
            serialize_bool(value: bool) serialize_char(value: char)
            serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
            serialize_i64(value: i64) serialize_i128(value: i128)
            serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
            serialize_u64(value: u64) serialize_u128(value: u128)
            serialize_f32(value: f32) serialize_f64(value: f64)
            serialize_str(value: &str) serialize_bytes(value: &[u8])
            serialize_none() serialize_unit() serialize_unit_struct(name: &'static str)
            serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
            serialize_some[::serde::Serialize](value: &T)
            serialize_newtype_struct[::serde::Serialize](name: &'static str, value: &T)
            serialize_newtype_variant[::serde::Serialize](
                name: &'static str, index: u32, variant: &'static str, value: &T
            )
            collect_str[::core::fmt::Display](value: &T)
        );
    };
    (@compound $a:lifetime, $format:ty; $($method:ident($($argument:ident: $type:ty),*) -> $compound:ident;)*) => {$(
        #[doc(hidden)]
        type $compound = $crate::__private::TopLevelCompound<
            <$crate::__private::write::ValueSerializer<$a, $format> as ::serde::Serializer>::$compound,
        >;

        fn $method(self, $($argument: $type),*) -> $crate::Result<Self::$compound> {
            self.0.begin().$method($($argument),*).map($crate::__private::TopLevelCompound)
        }
    )*};
    (@whole $($method:ident$([$bound:path])?($($argument:ident: $type:ty),*))*) => {$(
        fn $method$(<T: ?Sized + $bound>)?(self, $($argument: $type),*) -> $crate::Result<()> {
            self.0.begin().$method($($argument),*).and_then(|top| self.0.finish(top))
        }
    )*};
}
