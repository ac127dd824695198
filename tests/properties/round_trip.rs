//! What is written reads back, into its own type and into `Value`.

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
        for reading in [codec].into_iter().chain(codec.canonical()) {
            reading.read_seed(text.as_bytes(), ReadBack(&data))?;
            reading.read::<IgnoredAny>(&text)?;
        }
    }

    #[test]
    fn a_value_keeps_the_data((format, Sample { data, text }) in sample()) {
        let codec = format.codec();
        let value: Value = codec.read(&text)?;
        let again = codec.write(&value)?;
        codec.read_seed(again.as_bytes(), ReadBack(&data))?;
        prop_assert_eq!(&codec.write(&codec.read::<Value>(&again)?)?, &again);
        prop_assert_eq!(&codec.write(&from_value::<Value>(value)?)?, &again);
        // TJSON's members are sorted in a `Value`, and its binary data is respelt.
        if format != Format::Tjson {
            prop_assert_eq!(&again, &text);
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
