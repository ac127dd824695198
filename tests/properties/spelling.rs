//! Whitespace, escapes and the order of members make no difference to what is read, except in canonical mode.

use proptest::prelude::*;
use richjson_core::{ErrorKind, Value};
use serde::de::IgnoredAny;

use crate::codec::Format;
use crate::model::generate::{Choices, Sample, sample};
use crate::model::{Data, ReadBack};
use crate::reference::{self, Json};
use crate::seeded;

/// The text of `data`, which `format` must be able to hold, as some other program might spell it.
pub fn respell(format: Format, data: &Data, choices: Choices) -> String {
    let mut speller = Speller { format, choices, text: String::new() };
    speller.value(reference::tree(format, data).unwrap());
    speller.token("");
    speller.text
}

struct Speller {
    format: Format,
    choices: Choices,
    text: String,
}

impl Speller {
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
                // Which key comes first decides whether DAG-JSON's reserved namespace applies.
                let is_dag = matches!(self.format, Format::Dag | Format::DagMultibase);
                if !(is_dag && members.iter().any(|(key, _)| key == "/" || key == "bytes")) {
                    self.choices.shuffle(&mut members);
                }
                self.separated("{", members, "}", |speller, (key, value)| {
                    speller.string(&key);
                    speller.token(":");
                    speller.value(value);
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
    fn any_spelling_reads_the_same((format, Sample { data, text }) in sample(), choices in Choices::any()) {
        let codec = format.codec();
        let expected = codec.write(&codec.read::<Value>(&text)?)?;
        let respelt = respell(format, &data, choices);
        for respelt in [format!("\u{feff}{respelt}"), respelt] {
            codec.read_seed(respelt.as_bytes(), ReadBack(&data))?;
            codec.read::<IgnoredAny>(&respelt)?;
            prop_assert_eq!(&codec.write(&codec.read::<Value>(&respelt)?)?, &expected);
        }
    }

    #[test]
    fn canonical_mode_takes_one_spelling((format, Sample { data, text }) in sample(), choices in Choices::any()) {
        if let Some(canonical) = format.codec().canonical() {
            let respelt = respell(format, &data, choices);
            let refusal = canonical.read::<IgnoredAny>(&respelt).err().map(|error| error.kind());
            prop_assert_eq!(refusal, (respelt != text).then_some(ErrorKind::NotCanonical), "{}", respelt);
        }
    }

    #[test]
    fn no_spelling_hides_a_repeated_set_member(
        (format, Sample { data, .. }) in sample().prop_filter("TJSON", |(format, _)| *format == Format::Tjson),
        spellings in [Choices::any(), Choices::any()],
    ) {
        let [first, second] = spellings.map(|choices| respell(format, &data, choices));
        let error = serde_tjson::from_str::<IgnoredAny>(&format!(r#"{{"v:S<O>":[{first},{second}]}}"#)).unwrap_err();
        prop_assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateMember, "v[1]"));
    }
}
