//! The methods of a `serde::Deserializer`, from a table of its answers.

/// Each answer uses `$value`, which is `self.reborrow()`.
///
/// A visitor that erases errors holds a pointer, and is reported to `self.hindsight()`. A derived one is empty, and so
/// pays nothing.
macro_rules! answers {
    (|$value:ident, $visitor:ident| $($($method:ident($($argument:ident: $type:ty),*))+ => $answer:expr;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(mut self, $($argument: $type,)* $visitor: V) -> Result<V::Value> {
            if const { size_of::<V>() > 0 } && let Some(hindsight) = self.hindsight() {
                hindsight.may_be_erased = true;
            }
            let $value = self.reborrow();
            let mut result = $answer;
            if const { size_of::<V>() > 0 } && let (Err(error), Some(hindsight)) = (&mut result, self.hindsight()) {
                hindsight.relay(error);
            }
            result
        }
    )+)*};
}

pub(super) use answers;

/// The fields of a struct, or the variants of an enum.
pub(super) type Names = &'static [&'static str];
