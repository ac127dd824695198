//! A format's `Serializer`.

/// See `format_api`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_serializer {
    ($name:literal, $format:ty, $sample:literal) => {
        #[doc = concat!("Writes compact ", $name, " into a buffer of its own.")]
        ///
        /// Each value serialized is a document. A second one goes on a new line, as in JSON Lines, and one that
        /// fails part of the way leaves nothing behind. For other limits, start from [`Options::serializer`].
        ///
        #[doc = $crate::format_example!($sample, [Serializer],
            "let mut serializer = Serializer::new();",
            "serde::Serialize::serialize(&map, &mut serializer)?;",
            "assert_eq!(serializer.into_vec(), text.as_bytes());")]
        pub struct Serializer($crate::__private::write::Context<$format>);

        impl Serializer {
            /// A serializer with the default [`Options`].
            #[must_use]
            pub fn new() -> Self {
                Options::new().serializer()
            }

            /// The text of the documents that were written whole.
            #[must_use]
            pub fn into_vec(mut self) -> Vec<u8> {
                self.0.take_text()
            }
        }

        impl Default for Serializer {
            fn default() -> Self {
                Self::new()
            }
        }

        impl ::core::fmt::Debug for Serializer {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct("Serializer").finish_non_exhaustive()
            }
        }

        impl<'a> $crate::__private::serde::Serializer for &'a mut Serializer {
            type Ok = ();
            type Error = Error;

            $crate::format_serializer!(@compound $format;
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

            $crate::format_serializer!(@whole
                serialize_bool(value: bool) serialize_char(value: char)
                serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
                serialize_i64(value: i64) serialize_i128(value: i128)
                serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
                serialize_u64(value: u64) serialize_u128(value: u128)
                serialize_f32(value: f32) serialize_f64(value: f64)
                serialize_str(value: &str) serialize_bytes(value: &[u8])
                serialize_none() serialize_unit() serialize_unit_struct(name: &'static str)
                serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
                serialize_some[Serialize](value: &T)
                serialize_newtype_struct[Serialize](name: &'static str, value: &T)
                serialize_newtype_variant[Serialize](name: &'static str, index: u32, variant: &'static str, value: &T)
                collect_str[::core::fmt::Display](value: &T)
            );
        }
    };
    (@compound $format:ty; $($method:ident($($argument:ident: $type:ty),*) -> $compound:ident;)*) => {$(
        #[doc(hidden)]
        type $compound = <<$format as $crate::__private::write::Format>::Top<'a>
            as $crate::__private::serde::Serializer>::$compound;

        fn $method(self, $($argument: $type),*) -> Result<Self::$compound> {
            self.0.begin().$method($($argument),*)
        }
    )*};
    (@whole $($method:ident$([$bound:path])?($($argument:ident: $type:ty),*))*) => {$(
        fn $method$(<T: ?Sized + $bound>)?(self, $($argument: $type),*) -> Result<()> {
            self.0.write(|top| top.$method($($argument),*))
        }
    )*};
}
