//! A macro that generates the `deserialize_*` methods of `ValueDeserializer` and `MapKeyDeserializer`.
//!
//! Each generated method also saves a copy of the error that it returns. Crates such as `erased-serde` and `typetag`
//! convert an error to a string and build a new error from that string, which loses the error's kind, path and offset.
//! When such a rebuilt error reaches our deserializer again, the saved copy replaces it.

/// Defines methods of `serde::Deserializer` from rows of the form `method(arguments) => body;`. Several methods may
/// share one row. In each body, `$deserializer` is the deserializer and `$visitor` is the visitor.
///
/// The implementing type must have two methods: `reborrow(&mut self)`, which returns a shorter-lived copy of the
/// deserializer, and `error_context(&mut self) -> Option<&mut ErrorContext>`.
macro_rules! deserialize_methods {
    (
        |$deserializer:ident, $visitor:ident|
        $($($method:ident($($argument:ident: $type:ty),*))+ => $body:expr;)*
    ) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(mut self, $($argument: $type,)* $visitor: V) -> Result<V::Value> {
            // Save a copy of any error if the visitor may come from a crate such as `erased-serde`, which turns errors
            // into strings. Such a visitor holds a pointer, so its size is not zero. A derived visitor is zero-sized,
            // so the compiler removes both `if` statements for it.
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
