//! The methods that every format's `Options` has.

/// See `format_api`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_options {
    () => {
        impl Default for Options {
            fn default() -> Self {
                Self::new()
            }
        }

        impl Options {
            /// The defaults, which the functions at the crate's root use.
            #[must_use]
            pub const fn new() -> Self {
                Self::DEFAULT
            }

            /// Sets how many levels of lists and maps may be read or written. The default is 256.
            ///
            /// Each level takes stack space. The default fits a thread of 2 MiB even in a debug build; a much higher
            /// limit needs a stack to match.
            #[must_use]
            pub const fn max_depth(mut self, levels: usize) -> Self {
                self.limits.max_depth = levels;
                self
            }

            /// Sets how long a document may be, read or written. The default is 1 GiB.
            #[must_use]
            pub const fn max_bytes(mut self, bytes: usize) -> Self {
                self.limits.max_bytes = bytes;
                self
            }

            /// A [`Serializer`] with these options.
            #[must_use]
            #[inline]
            pub fn serializer(self) -> Serializer {
                Serializer($crate::__private::write::Context::new(self.writing(), self.limits))
            }

            /// A [`Deserializer`] over `input` with these options.
            #[must_use]
            #[inline]
            pub fn deserializer(self, input: &[u8]) -> Deserializer<'_> {
                Deserializer(self.reading().open(input))
            }
        }
    };
}
