//! A format's `StreamDeserializer`.

/// See `format_api`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_stream {
    ($name:literal, $rules:ty, $sample:literal) => {
        $crate::format_function! {
            #[doc = concat!("Reads ", $name, " documents that follow one another in `reader`, as in JSON Lines.")]
            ///
            /// One document is held at a time, and each is yielded as soon as it has arrived; a bare number or word
            /// has arrived once something follows it. Any whitespace may stand between documents. The limits apply
            /// to each document, and `reader` needs no buffer.
            ///
            #[doc = $crate::format_example!($sample, [stream],
                "let lines = format!(\"{text}\\n{text}\\n\");",
                "for read in stream::<BTreeMap<String, u32>, _>(lines.as_bytes()) {",
                "    assert_eq!(read?, map);",
                "}")]
            ///
            /// # Errors
            ///
            /// The iterator yields the errors of [`from_reader`], with their position in the whole stream, and ends
            /// after the first.
            fn stream[T: DeserializeOwned, R: Read](options, reader: R) -> StreamDeserializer<R, T> {
                StreamDeserializer($crate::__private::io::Stream::new(options.reading(), reader), ::core::marker::PhantomData)
            }
        }

        /// An iterator over the documents in a reader, made by [`stream`].
        #[must_use = "an iterator reads nothing until it is advanced"]
        pub struct StreamDeserializer<R, T>($crate::__private::io::Stream<R, $rules>, ::core::marker::PhantomData<fn() -> T>);

        impl<R: Read, T: DeserializeOwned> Iterator for StreamDeserializer<R, T> {
            type Item = Result<T>;

            fn next(&mut self) -> Option<Result<T>> {
                self.0.next_document()
            }
        }

        impl<R: Read, T: DeserializeOwned> ::core::iter::FusedIterator for StreamDeserializer<R, T> {}

        impl<R, T> ::core::fmt::Debug for StreamDeserializer<R, T> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct("StreamDeserializer").finish_non_exhaustive()
            }
        }
    };
}
