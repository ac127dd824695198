//! The macro that writes the methods of the two deserializers in this layer, for values and for map keys.
//!
//! Besides saving the signatures, it protects errors from *erasure*. Crates such as `erased-serde` and `typetag`
//! convert each error to a string and build a new error from it, which loses the kind, the path and the offset. So each
//! method lets the document's `ErrorContext` keep a copy of the error that it returns, to be restored when the string
//! comes back.

/// Defines methods of `serde::Deserializer` from rows of the form `method(arguments) => body;`. Several methods may
/// share one row. In each body, `$deserializer` is the deserializer and `$visitor` is the visitor.
///
/// The implementing type needs two methods: `reborrow`, and `error_context`, which returns an `Option`.
macro_rules! deserialize_methods {
    (
        |$deserializer:ident, $visitor:ident|
        $($($method:ident($($argument:ident: $type:ty),*))+ => $body:expr;)*
    ) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(mut self, $($argument: $type,)* $visitor: V) -> Result<V::Value> {
            // A visitor from a crate such as `erased-serde`, which turns errors into strings, holds a pointer. A
            // derived visitor has a size of zero, so for it the compiler removes both of these `if` statements.
            if const { size_of::<V>() > 0 } && let Some(error_context) = self.error_context() {
                error_context.may_be_erased = true;
            }
            let $deserializer = self.reborrow();
            let mut result = $body;
            if const { size_of::<V>() > 0 }
                && let Err(error) = &mut result
                && let Some(error_context) = self.error_context()
            {
                error_context.save(error);
            }
            result
        }
    )+)*};
}

pub(super) use deserialize_methods;
