//! A model of which values TJSON can represent.
//!
//! Every TJSON value needs a type tag, and all elements of an array or set share one tag. So nulls and mixed lists
//! cannot be written. A set must also have no duplicates.

use std::collections::BTreeSet;

use richjson_core::Value;

/// Returns whether `value` can be a TJSON document, which must be an object whose members all have tags.
pub(super) fn is_document(value: &Value) -> bool {
    matches!(Tag::of(value), Some(Tag::Object))
}

/// Returns whether all of `values` fit one tag, so that they can be the elements of an array.
pub(super) fn have_one_tag(values: &[Value]) -> bool {
    Tag::of_all(values).is_some()
}

/// The type of a TJSON value.
#[derive(PartialEq)]
enum Tag {
    /// The element type of an empty array or set, which is compatible with every other tag.
    Unknown,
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
    /// Returns the tag of `value`, or `None` if TJSON cannot represent it.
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
        values.iter().try_fold(Self::Unknown, |tag, value| tag.join(Self::of(value)?)).map(Box::new)
    }

    fn integer(fits_signed: bool, fits_unsigned: bool) -> Option<Self> {
        (fits_signed || fits_unsigned).then_some(Self::Integer { fits_signed, fits_unsigned })
    }

    /// Returns the tag that fits the values of both `self` and `other`, if there is one.
    fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Unknown, tag) | (tag, Self::Unknown) => Some(tag),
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

/// Returns a string that is equal for two values if and only if a TJSON set treats them as duplicates.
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
