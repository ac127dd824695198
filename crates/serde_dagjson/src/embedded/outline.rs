//! Applies the rule for the reserved key `"/"` to a map that passes through `Embedded` one member at a time.
//!
//! The outer format may sort the keys, so the rule goes by the member that sorts first. Instead of keeping the map,
//! `Embedded` keeps its [`Outline`]: the path down through each first member, for the three steps that the rule needs.
//!
//! | value | outline |
//! |---|---|
//! | `"x"` | `String`, `Other`, `Other` |
//! | `{"c":1,"bytes":"x"}` | `Bytes`, `String`, `Other` |
//! | `{"/":{"c":1,"bytes":"x"}}` | `Slash`, `Bytes`, `String`, which is reserved |
//!
//! Outlines are ordered as their first keys are, so the outline of a map is the minimum of those of its members.

use core::cmp::Ordering;

use crate::reserved::{BYTES, SLASH, ValueStart};
use crate::{Map, Value};

/// One step of an [`Outline`]: a key, classified by where it sorts, or the value at the end of the path.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum OutlineStep {
    BeforeSlash,
    Slash,
    BeforeBytes,
    Bytes,
    /// The path ends in a string.
    String,
    /// A key that sorts after `"bytes"`, or any value that does not matter to the rule.
    #[default]
    Other,
}

impl OutlineStep {
    pub(super) fn of_key(key: &str) -> Self {
        match (key.cmp(SLASH), key.cmp(BYTES)) {
            (Ordering::Less, _) => Self::BeforeSlash,
            (Ordering::Equal, _) => Self::Slash,
            (_, Ordering::Less) => Self::BeforeBytes,
            (_, Ordering::Equal) => Self::Bytes,
            _ => Self::Other,
        }
    }
}

/// As much of the start of a value as the rule for `"/"` looks at. The default is that of a number, list or empty map.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Outline([OutlineStep; 3]);

impl Outline {
    pub(super) const STRING: Self = Self([OutlineStep::String, OutlineStep::Other, OutlineStep::Other]);

    /// Returns the outline of `value`, whose maps are already sorted.
    pub(super) fn of_value(mut value: &Value) -> Self {
        let mut outline = Self::default();
        for step in &mut outline.0 {
            if value.is_string() {
                *step = OutlineStep::String;
            }
            let Some((key, first)) = value.as_object().and_then(Map::first_key_value) else { break };
            *step = OutlineStep::of_key(key);
            value = first;
        }
        outline
    }

    /// Returns the outline of a map whose only member is `key`, with `self` as the outline of its value.
    pub(super) fn under(self, key: OutlineStep) -> Self {
        Self([key, self.0[0], self.0[1]])
    }

    /// Updates the outline of a map for one more member.
    pub(super) fn add_member(&mut self, key: OutlineStep, value: Self) {
        *self = value.under(key).min(*self);
    }
}

impl ValueStart for Outline {
    fn is_string(self) -> bool {
        self == Self::STRING
    }

    fn first_member(self, key: &str) -> Option<Self> {
        let [first, second, third] = self.0;
        (first == OutlineStep::of_key(key)).then_some(Self([second, third, OutlineStep::Other]))
    }
}
