//! Which values TJSON can hold: those that have a tag, with no set that repeats a member.

use std::collections::BTreeSet;

use richjson_core::Value;

/// Whether `value` can be a whole document.
pub(super) fn is_document(value: &Value) -> bool {
    matches!(Tag::of(value), Some(Tag::Object))
}

/// Whether one tag covers all of `values`.
pub(super) fn have_one_tag(values: &[Value]) -> bool {
    Tag::of_all(values).is_some()
}

#[derive(PartialEq)]
enum Tag {
    /// The missing parameter of an empty array or set, which goes with any other.
    Open,
    Bool,
    Integer {
        fits_signed: bool,
        fits_unsigned: bool,
    },
    Float,
    String,
    Bytes,
    Timestamp,
    Object,
    Array(Box<Tag>),
    Set(Box<Tag>),
}

impl Tag {
    fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Null => None,
            Value::Bool(_) => Some(Self::Bool),
            Value::Integer(integer) => Self::integer(integer.as_i64().is_some(), integer.as_u64().is_some()),
            Value::Float(_) => Some(Self::Float),
            Value::String(_) => Some(Self::String),
            Value::Bytes(_) | Value::Link(_) => Some(Self::Bytes),
            Value::Timestamp(_) => Some(Self::Timestamp),
            Value::List(elements) => Self::of_all(elements).map(Self::Array),
            Value::Set(members) => {
                let distinct: BTreeSet<_> = members.iter().map(normal_form).collect();
                Self::of_all(members).filter(|_| distinct.len() == members.len()).map(Self::Set)
            }
            Value::Map(members) => members.values().all(|member| Self::of(member).is_some()).then_some(Self::Object),
        }
    }

    fn of_all(values: &[Value]) -> Option<Box<Self>> {
        values.iter().try_fold(Self::Open, |tag, value| tag.join(Self::of(value)?)).map(Box::new)
    }

    fn integer(fits_signed: bool, fits_unsigned: bool) -> Option<Self> {
        (fits_signed || fits_unsigned).then_some(Self::Integer { fits_signed, fits_unsigned })
    }

    /// The tag that covers both.
    fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Open, tag) | (tag, Self::Open) => Some(tag),
            (
                Self::Integer { fits_signed, fits_unsigned },
                Self::Integer { fits_signed: other_signed, fits_unsigned: other_unsigned },
            ) => Self::integer(fits_signed && other_signed, fits_unsigned && other_unsigned),
            (Self::Array(left), Self::Array(right)) => left.join(*right).map(Box::new).map(Self::Array),
            (Self::Set(left), Self::Set(right)) => left.join(*right).map(Box::new).map(Self::Set),
            (left, right) => (left == right).then_some(left),
        }
    }
}

/// A text that two values share exactly if a set counts them as the same member.
fn normal_form(value: &Value) -> String {
    match value {
        Value::List(elements) => format!("[{}]", elements.iter().map(normal_form).collect::<Vec<_>>().join(",")),
        Value::Set(members) => {
            let mut members: Vec<_> = members.iter().map(normal_form).collect();
            members.sort();
            format!("<{}>", members.join(","))
        }
        Value::Map(members) => {
            let members: Vec<_> =
                members.iter().map(|(key, value)| format!("{key:?}:{}", normal_form(value))).collect();
            format!("{{{}}}", members.join(","))
        }
        Value::Integer(integer) => integer.to_string(),
        scalar => format!("{scalar:?}"),
    }
}
