//! TJSON's rules of structure where it has no envelopes: an object at the top, no null, and one type in each array.

use std::collections::BTreeMap;
use std::mem::{self, Discriminant};

use serde_dagjson::{Integer, Value};

use super::Fitter;
use crate::change::Change;
use crate::fault::Fault;
use crate::path::Path;

const TOP_LEVEL: Change = Change::new("a top level other than a map", "goes into a map under the key `value`");
const NULL: Change = Change::new("null", "is left out");
const MIXED_NUMBERS: Change = Change::new("a list of both integers and floats", "becomes a list of floats");
const MIXED_INTEGERS: Change =
    Change::new("a list with integers both below 0 and above 2^63-1", "becomes a map from index to element");
const MIXED: Change = Change::new("a list of mixed types", "becomes a map from index to element");
const GAPS: Change = Change::new("a list with a null", "becomes a map from index to element");

/// A float holds every integer up to this exactly.
const LARGEST_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

impl Fitter<'_> {
    pub(super) fn tjson_document(&mut self, value: &mut Value) -> Result<(), Fault> {
        let is_map = matches!(value, Value::Map(_));
        if !is_map {
            self.reshape(TOP_LEVEL, &Path::Top)?;
        }
        self.tjson_value(value, &Path::Top)?;
        if !is_map {
            *value = map_without_nulls([("value".to_owned(), value.take())]);
        }
        Ok(())
    }

    /// Fits `value` and returns its type. A null is for the caller to leave out.
    fn tjson_value(&mut self, value: &mut Value, path: &Path<'_>) -> Result<Type, Fault> {
        match value {
            Value::Null => self.reshape(NULL, path)?,
            Value::List(elements) => {
                if let Some(list_type) = self.tjson_list(elements, path)? {
                    return Ok(list_type);
                }
                let indexed = mem::take(elements).into_iter().enumerate();
                *value = map_without_nulls(indexed.map(|(index, element)| (index.to_string(), element)));
            }
            Value::Map(members) => {
                for (key, member) in members.iter_mut() {
                    self.tjson_value(member, &Path::Key(path, key))?;
                }
                members.retain(|_, member| !member.is_null());
            }
            // Only TJSON has sets, so all that is in one fits already.
            Value::Set(_) => {}
            _ => self.scalar(value, path)?,
        }
        Ok(Type { depth: 0, leaf: Leaf::of(value) })
    }

    /// Fits a list and returns its type, or `None` if it has to become a map.
    fn tjson_list(&mut self, elements: &mut [Value], path: &Path<'_>) -> Result<Option<Type>, Fault> {
        let mut common = Some(Type { depth: 0, leaf: Leaf::Nothing });
        for (index, element) in elements.iter_mut().enumerate() {
            let element_type = self.tjson_value(element, &Path::Index(path, index))?;
            common = common.and_then(|common| common.merge(element_type));
        }
        let change = match common {
            // Closing the gaps would move the later elements to other indices.
            _ if elements.iter().any(Value::is_null) => GAPS,
            Some(Type { depth, leaf: Leaf::Numbers(numbers) }) if numbers.can_become_floats() => {
                self.reshape(MIXED_NUMBERS, path)?;
                make_floats(elements);
                return Ok(Some(Type { depth: depth + 1, leaf: Leaf::Numbers(Numbers::FLOATS) }));
            }
            Some(Type { leaf: Leaf::Numbers(Numbers { has_floats: true, integers: Some(_) }), .. }) | None => MIXED,
            Some(Type { leaf: Leaf::Numbers(numbers), .. }) if numbers.need_both_integer_types() => MIXED_INTEGERS,
            Some(Type { depth, leaf }) => return Ok(Some(Type { depth: depth + 1, leaf })),
        };
        self.reshape(change, path).map(|()| None)
    }

    /// Asks for a change that envelopes would make needless.
    fn reshape(&mut self, change: Change, path: &Path<'_>) -> Result<(), Fault> {
        let help = || format!("with `--envelopes` it is kept; with `convert --lossy`, {change}");
        self.request(change, path).map_err(|fault| fault.with_help(help()))
    }
}

fn map_without_nulls(members: impl IntoIterator<Item = (String, Value)>) -> Value {
    Value::Map(BTreeMap::from_iter(members.into_iter().filter(|(_, member)| !member.is_null())))
}

fn make_floats(elements: &mut [Value]) {
    for element in elements {
        if let Value::List(inner) = element {
            make_floats(inner);
        } else if let Some(integer) = element.as_i64() {
            *element = Value::Float(integer as f64);
        }
    }
}

/// What a tag says: a leaf inside `depth` arrays.
#[derive(Clone, Copy)]
struct Type {
    depth: usize,
    leaf: Leaf,
}

#[derive(Clone, Copy)]
enum Leaf {
    /// The arrays are empty, so they fit any type that is as deep or deeper.
    Nothing,
    Numbers(Numbers),
    Other(Discriminant<Value>),
}

#[derive(Clone, Copy)]
struct Numbers {
    has_floats: bool,
    /// The least and the greatest.
    integers: Option<(Integer, Integer)>,
}

impl Type {
    /// The type that covers the values of both, if there is one.
    fn merge(self, other: Self) -> Option<Self> {
        match (self.leaf, other.leaf) {
            (Leaf::Nothing, _) if self.depth <= other.depth => Some(other),
            (_, Leaf::Nothing) if other.depth <= self.depth => Some(self),
            _ if self.depth != other.depth => None,
            (Leaf::Numbers(left), Leaf::Numbers(right)) => {
                Some(Self { leaf: Leaf::Numbers(left.merge(right)), ..self })
            }
            (Leaf::Other(left), Leaf::Other(right)) if left == right => Some(self),
            _ => None,
        }
    }
}

impl Leaf {
    fn of(value: &Value) -> Self {
        match *value {
            Value::Float(_) => Self::Numbers(Numbers::FLOATS),
            Value::Integer(integer) => Self::Numbers(Numbers { has_floats: false, integers: Some((integer, integer)) }),
            _ => Self::Other(mem::discriminant(value)),
        }
    }
}

impl Numbers {
    const FLOATS: Self = Self { has_floats: true, integers: None };

    fn merge(self, other: Self) -> Self {
        let ranges = self.integers.into_iter().chain(other.integers);
        let integers = ranges.reduce(|left, right| (left.0.min(right.0), left.1.max(right.1)));
        Self { has_floats: self.has_floats || other.has_floats, integers }
    }

    /// Whether there are integers among floats, and all of them keep their values as floats.
    fn can_become_floats(self) -> bool {
        let is_exact = |integer: Integer| integer.as_i128().is_some_and(|value| value.unsigned_abs() <= LARGEST_EXACT);
        self.has_floats && self.integers.is_some_and(|(least, greatest)| is_exact(least) && is_exact(greatest))
    }

    fn need_both_integer_types(self) -> bool {
        self.integers.is_some_and(|(least, greatest)| least.as_u64().is_none() && greatest.as_i64().is_none())
    }
}
