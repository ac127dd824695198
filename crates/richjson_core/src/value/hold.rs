//! The three ways to hold a value that is being read, which decide whether its strings and bytes are lent or moved.

use alloc::borrow::Cow;
use core::borrow::Borrow;
use core::mem;

use super::Value;

pub(super) trait Hold<'de>: Borrow<Value> + Sized {
    /// The value, for a visitor that has said whether it will keep the contents.
    fn hand_over(self, is_kept: bool) -> Cow<'de, Value>;
    /// The elements of a list or a set, or else none.
    fn elements(self) -> impl ExactSizeIterator<Item = Self>;
    /// The members of a map, or else none.
    fn members(self) -> impl ExactSizeIterator<Item = (impl Into<Cow<'de, str>>, Self)> + DoubleEndedIterator;
}

macro_rules! holds {
    ($($holder:ty: |$value:ident, $is_kept:pat_param| $hand_over:expr;)*) => {$(
        impl<'de> Hold<'de> for $holder {
            #[inline]
            fn hand_over(self, $is_kept: bool) -> Cow<'de, Value> {
                let $value = self;
                $hand_over
            }

            #[inline]
            fn elements(self) -> impl ExactSizeIterator<Item = Self> {
                if let Value::List(all) | Value::Set(all) = self { all.into_iter() } else { Default::default() }
            }

            #[inline]
            fn members(self) -> impl ExactSizeIterator<Item = (impl Into<Cow<'de, str>>, Self)> + DoubleEndedIterator {
                if let Value::Map(all) = self { all.into_iter() } else { Default::default() }
            }
        }
    )*};
}

holds! {
    Value: |value, _| Cow::Owned(value);
    &'de Value: |value, _| Cow::Borrowed(value);
    &'de mut Value: |value, is_kept| if is_kept { Cow::Owned(mem::take(value)) } else { Cow::Borrowed(value) };
}
