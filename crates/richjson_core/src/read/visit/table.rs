//! The methods of a `serde::Deserializer`, from a table of its answers.

/// Each answer uses `$value`, which is `self.reborrow()`. An error passes `self.hindsight()` on its way out.
macro_rules! answers {
    (|$value:ident, $visitor:ident| $($($method:ident($($argument:ident: $type:ty),*))+ => $answer:expr;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(mut self, $($argument: $type,)* $visitor: V) -> Result<V::Value> {
            let $value = self.reborrow();
            let result = $answer;
            if const { size_of::<V>() > 0 } && let Some(hindsight) = self.hindsight() {
                return hindsight.pass::<V, _>(result);
            }
            result
        }
    )+)*};
}

pub(super) use answers;

/// The fields of a struct, or the variants of an enum.
pub(super) type Names = &'static [&'static str];
