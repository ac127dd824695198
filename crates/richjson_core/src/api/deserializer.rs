//! A format's `Deserializer`.

/// See `format_api`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_deserializer {
    ($name:literal, $rules:ty, $sample:literal) => {
        #[doc = concat!("Reads ", $name, " from memory, for a `DeserializeSeed`, `serde_transcode` and the like.")]
        ///
        /// Call [`end`](Self::end) after the value, to refuse trailing text. For other options, start from
        /// [`Options::deserializer`].
        ///
        #[doc = $crate::format_example!($sample, [Deserializer],
            "let mut deserializer = Deserializer::from_slice(text.as_bytes());",
            "let read: BTreeMap<String, u32> = serde::Deserialize::deserialize(&mut deserializer)?;",
            "deserializer.end()?;",
            "assert_eq!(read, map);")]
        pub struct Deserializer<'de>($crate::__private::read::Document<'de, $rules>);

        impl<'de> Deserializer<'de> {
            /// A deserializer over bytes, with the default [`Options`].
            #[must_use]
            pub fn from_slice(input: &'de [u8]) -> Self {
                Options::new().deserializer(input)
            }

            /// A deserializer over text, with the default [`Options`].
            #[must_use]
            #[allow(clippy::should_implement_trait, reason = "`FromStr` cannot borrow")]
            pub fn from_str(input: &'de str) -> Self {
                Self(Options::new().reading().open_str(input))
            }

            /// Checks that the document has been read to its end.
            ///
            /// # Errors
            ///
            /// If anything but whitespace is left, or if reading met invalid text.
            pub fn end(&mut self) -> Result<()> {
                self.0.end()
            }
        }

        impl ::core::fmt::Debug for Deserializer<'_> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct("Deserializer").finish_non_exhaustive()
            }
        }

        impl<'de> $crate::__private::serde::Deserializer<'de> for &mut Deserializer<'de> {
            type Error = Error;

            $crate::format_deserializer!(@forward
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
            );
        }
    };
    (@forward $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V>(self, $($argument: $type,)* visitor: V) -> Result<V::Value>
        where
            V: $crate::__private::serde::de::Visitor<'de>,
        {
            self.0.read(|value| value.$method($($argument,)* visitor))
        }
    )*};
}
