//! Counts the bytes that the writer compares and moves, so that tests can bound its work without a clock.

/// Adds to this thread's count in a test, and does nothing elsewhere.
#[inline]
pub(crate) fn count(_bytes: usize) {
    #[cfg(test)]
    tests::BYTES.set(tests::BYTES.get() + _bytes);
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String, vec, vec::Vec};
    use core::cell::Cell;

    use serde::{Serialize, Serializer};

    use crate::limits::Limits;
    use crate::order::KeyOrder;
    use crate::write::{Format, ValueSerializer, compact};
    use crate::{Result, Value};

    std::thread_local! {
        pub(super) static BYTES: Cell<usize> = const { Cell::new(0) };
    }

    /// JSON without the scalars that need a format.
    #[derive(Clone, Copy)]
    struct Json<const SHORTER_FIRST: bool>;

    impl<const SHORTER_FIRST: bool> KeyOrder for Json<SHORTER_FIRST> {
        const SHORTER_FIRST: bool = SHORTER_FIRST;
    }

    impl<const SHORTER_FIRST: bool> Format for Json<SHORTER_FIRST> {
        type Order = Self;
        type Place = ();
        type Shape = ();
        type List = ();

        fn float(_: ValueSerializer<'_, Self>, _: f64) -> Result<()> {
            unreachable!()
        }
        fn bytes(_: ValueSerializer<'_, Self>, _: &[u8]) -> Result<()> {
            unreachable!()
        }
        fn link(_: ValueSerializer<'_, Self>, _: &[u8], _: cid::Version) -> Result<()> {
            unreachable!()
        }
    }

    struct Entries(Vec<(String, Value)>);

    impl Serialize for Entries {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
        }
    }

    #[track_caller]
    fn assert_in_step_with_the_output(value: &impl Serialize) {
        fn measure(format: impl Format, value: &impl Serialize) -> (usize, usize) {
            BYTES.set(0);
            (compact(format, Limits::DEFAULT, value).unwrap().len(), BYTES.get())
        }
        for (len, work) in [measure(Json::<false>, value), measure(Json::<true>, value)] {
            assert!(work <= 12 * len, "{work} bytes of work for {len} of text");
        }
        assert!(BYTES.get() > 0, "nothing was sorted");
    }

    fn map_of(keys: impl IntoIterator<Item = String>) -> Entries {
        Entries(keys.into_iter().map(|key| (key, Value::Null)).collect())
    }

    #[test]
    fn one_long_key_among_nearly_sorted_ones_with_escapes_is_not_read_again_and_again() {
        for long_one in (0..2000).step_by(125) {
            let mut keys: Vec<_> = (0..2000).map(|number| format!("\n{number:04}")).collect();
            keys[long_one] += &"\t".repeat(10_000);
            keys.swap(1998, 1999);
            assert_in_step_with_the_output(&map_of(keys));
        }
    }

    #[test]
    fn keys_that_share_long_beginnings_are_sorted_in_step_with_their_length() {
        for filler in ["k", "\0", "\""] {
            let mut nearly_sorted: Vec<_> =
                (0..200).map(|number| format!("{}{number:03}", filler.repeat(1000))).collect();
            nearly_sorted.swap(198, 199);
            assert_in_step_with_the_output(&map_of(nearly_sorted));
            assert_in_step_with_the_output(&map_of((0..600).rev().map(|len| filler.repeat(len))));
        }
    }

    #[test]
    fn a_long_value_is_not_moved_by_every_level_above_it() {
        // The order of a `Value` is not that in which shorter keys come first.
        let wrap = |inner, _| Value::from_iter([("b", inner), ("aa", Value::List(vec![]))]);
        assert_in_step_with_the_output(&(0..200).fold(Value::from("x".repeat(1 << 20)), wrap));
    }
}
