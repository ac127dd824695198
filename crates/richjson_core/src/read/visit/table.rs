//! The methods of a `serde::Deserializer`, from a table of its answers.

/// Each answer uses `$value`, which is `self.reborrow()`.
///
/// A visitor that erases errors holds a pointer, and is reported to `self.error_context()`. A derived one is empty, and so
/// pays nothing.
macro_rules! answers {
    (|$value:ident, $visitor:ident| $($($method:ident($($argument:ident: $type:ty),*))+ => $answer:expr;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(mut self, $($argument: $type,)* $visitor: V) -> Result<V::Value> {
            if const { size_of::<V>() > 0 } && let Some(error_context) = self.error_context() {
                error_context.may_be_erased = true;
            }
            let $value = self.reborrow();
            let mut result = $answer;
            if const { size_of::<V>() > 0 } && let (Err(error), Some(error_context)) = (&mut result, self.error_context()) {
                error_context.transcode(error);
            }
            result
        }
    )+)*};
}

pub(super) use answers;

/// The fields of a struct, or the variants of an enum.
pub(super) type Names = &'static [&'static str];
