//! Whitespace, escapes and the order of members make no difference to what is read, except in canonical mode.

use proptest::prelude::*;
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::generate::{Choices, Sample, sample};
use crate::model::{Data, ReadBack};
use crate::reference::{self, Json};
use crate::seeded;

/// Encodes `data` as another program might, with random whitespace, escapes and order of members. `format` must be able
/// to represent `data`.
pub fn encode_randomly(format: Format, data: &Data, choices: Choices) -> String {
    let mut encoder = RandomEncoder { format, choices, text: String::new() };
    encoder.value(reference::tree(format, data).unwrap());
    encoder.token("");
    encoder.text
}

struct RandomEncoder {
    format: Format,
    choices: Choices,
    text: String,
}

impl RandomEncoder {
    fn token(&mut self, token: &str) {
        self.text += ["", "", "", "", " ", "\t", "\r\n", "\n  "][self.choices.below(8)];
        self.text += token;
    }

    fn string(&mut self, text: &str) {
        self.token("\"");
        let is_escaped = self.choices.below(2) == 1;
        for c in text.chars() {
            let units = c.encode_utf16(&mut [0; 2]).to_vec().into_iter();
            match self.choices.below(if is_escaped { 5 } else { 1 }) {
                2 if c == '/' => self.text += "\\/",
                3 => self.text.extend(units.map(|unit| format!("\\u{unit:04x}"))),
                4 => self.text.extend(units.map(|unit| format!("\\u{unit:04X}"))),
                _ => {
                    let quoted = Json::String(c.into()).to_string();
                    self.text += &quoted[1..quoted.len() - 1];
                }
            }
        }
        self.text += "\"";
    }

    fn value(&mut self, json: Json) {
        match json {
            Json::Word(word) => self.token(&word),
            Json::String(text) => self.string(&text),
            Json::Array(elements) => self.separated("[", elements, "]", Self::value),
            Json::Object(mut members) => {
                // In DAG-JSON, an object's first key decides whether it is a link or bytes, so keep the order of any
                // object that has one of the keys involved.
                let is_dag = matches!(self.format, Format::Dag | Format::DagMultibase);
                if !(is_dag && members.iter().any(|(key, _)| key == "/" || key == "bytes")) {
                    self.choices.shuffle(&mut members);
                }
                self.separated("{", members, "}", |encoder, (key, value)| {
                    encoder.string(&key);
                    encoder.token(":");
                    encoder.value(value);
                });
            }
        }
    }

    fn separated<T>(&mut self, open: &str, items: Vec<T>, close: &str, write: fn(&mut Self, T)) {
        self.token(open);
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.token(",");
            }
            write(self, item);
        }
        self.token(close);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_encoding_reads_the_same((format, Sample { data, text }) in sample(), choices in Choices::any()) {
        let codec = format.codec();
        let expected = codec.write(&codec.read::<Value>(&text)?)?;
        let reencoded = encode_randomly(format, &data, choices);
        for reencoded in [format!("\u{feff}{reencoded}"), reencoded] {
            codec.read_seed(reencoded.as_bytes(), ReadBack(&data))?;
            codec.read::<IgnoredAny>(&reencoded)?;
            prop_assert_eq!(&codec.write(&codec.read::<Value>(&reencoded)?)?, &expected);
        }
    }

    #[test]
    fn canonical_mode_accepts_only_one_encoding((format, Sample { data, text }) in sample(), choices in Choices::any()) {
        if let Some(canonical) = format.codec().canonical() {
            let reencoded = encode_randomly(format, &data, choices);
            let error_kind = canonical.read::<IgnoredAny>(&reencoded).err().map(|error| error.kind());
            prop_assert_eq!(error_kind, (reencoded != text).then_some(ErrorKind::NotCanonical), "{}", reencoded);
        }
    }

    #[test]
    fn no_encoding_hides_a_repeated_set_member(
        (format, Sample { data, .. }) in sample().prop_filter("TJSON", |(format, _)| *format == Format::Tjson),
        encodings in [Choices::any(), Choices::any()],
    ) {
        let [first, second] = encodings.map(|choices| encode_randomly(format, &data, choices));
        let error = serde_tjson::from_str::<IgnoredAny>(&format!(r#"{{"v:S<O>":[{first},{second}]}}"#)).unwrap_err();
        prop_assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateMember, "v[1]"));
    }
}
