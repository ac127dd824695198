//! Checks that random data round-trips through every format, both into its own type and through a `Value`.
//!
//! Each `Sample` has random data and the text that the reference writer produces for it. `ReadBack` is a
//! deserialization seed that fails unless the document contains exactly that data.

use proptest::prelude::*;
use richjson_core::{Value, from_value, to_value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::ReadBack;
use crate::model::generate::{Sample, sample};
use crate::seeded;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn data_reads_back_into_its_own_type((format, Sample { data, text }) in sample()) {
        let codec = format.codec();
        for mode in [codec].into_iter().chain(codec.canonical()) {
            mode.read_seed(text.as_bytes(), ReadBack(&data))?;
            mode.read::<IgnoredAny>(&text)?;
        }
    }

    #[test]
    fn data_round_trips_through_a_value((format, Sample { data, text }) in sample()) {
        let codec = format.codec();
        let value: Value = codec.read(&text)?;
        let rewritten = codec.write(&value)?;
        codec.read_seed(rewritten.as_bytes(), ReadBack(&data))?;
        prop_assert_eq!(&codec.write(&codec.read::<Value>(&rewritten)?)?, &rewritten);
        prop_assert_eq!(&codec.write(&from_value::<Value>(value)?)?, &rewritten);
        // In TJSON the text may change, because a `Value` sorts the members and does not record the base of binary
        // data.
        if format != Format::Tjson {
            prop_assert_eq!(&rewritten, &text);
            prop_assert_eq!(codec.write(&to_value(&data)?)?, text);
        }
    }

    #[test]
    fn pretty_text_is_the_compact_text_with_whitespace((format, Sample { data, text }) in sample()) {
        let codec = format.codec();
        let pretty = codec.write_pretty(&data)?;
        codec.read_seed(pretty.as_bytes(), ReadBack(&data))?;
        prop_assert_eq!(codec.write(&codec.read::<Value>(&pretty)?)?, codec.write(&codec.read::<Value>(&text)?)?);
        prop_assert_eq!(pretty.replace([' ', '\n'], ""), text.replace(' ', ""));
    }
}
