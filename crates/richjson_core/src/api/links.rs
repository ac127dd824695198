//! The `links` function of a format that has links.

/// Defines `links`. `example` is a document whose only link is `bafkqabiaaebagba`.
#[doc(hidden)]
#[macro_export]
macro_rules! format_links {
    (example: $example:literal $(,)?) => {
        $crate::format_function! {
            /// A document's links, in the order in which they stand and with any repeats, found without building
            /// its values.
            ///
            /// ```
            #[doc = concat!("let links = ", env!("CARGO_PKG_NAME"), "::links(br#\"", $example, "\"#)?;")]
            /// assert_eq!(links, ["bafkqabiaaebagba".parse()?]);
            #[doc = concat!("# Ok::<(), ", env!("CARGO_PKG_NAME"), "::Error>(())")]
            /// ```
            ///
            /// # Errors
            ///
            /// If the input is not one valid document, or passes a limit.
            fn links[](options, input: &[u8]) -> Result<Vec<Link>> {
                options.reading().open(input).links()
            }
        }
    };
}
