//! Restructures a value so that it is valid TJSON. The flag `--envelopes` lifts the rules below, and bypasses this
//! module.
//!
//! A TJSON document must be an object, cannot contain null, and must have one type for all elements of an array. The
//! type includes nested arrays: `[[1],["x"]]` is invalid, although both elements are arrays. So this module computes
//! the [`TjsonType`] of each value. A list whose elements have no common type becomes a map from index to element.

use std::mem::{self, Discriminant};

use serde_dagjson::{Integer, Value};

use super::scalar::{TargetFormat, coerce_scalar};
use crate::change::{Change, ChangeLog};
use crate::error::{DocumentError, ValuePath};

const TOP_LEVEL: Change = Change::new("a top level other than a map", "goes into a map under the key `value`");
const NULL: Change = Change::new("null", "is left out");
const MIXED_NUMBERS: Change = Change::new("a list of both integers and floats", "becomes a list of floats");
const MIXED_INTEGERS: Change =
    Change::new("a list with integers both below 0 and above 2^63-1", "becomes a map from index to element");
const MIXED_TYPES: Change = Change::new("a list of mixed types", "becomes a map from index to element");
const LIST_WITH_NULL: Change = Change::new("a list with a null", "becomes a map from index to element");

/// An `f64` represents every integer up to this magnitude exactly.
const MAX_EXACT_INTEGER: u128 = 1 << f64::MANTISSA_DIGITS;

/// Makes `value` a valid TJSON document by lossy changes, such as removing nulls. Fails at the first change that
/// `changes` does not allow.
pub fn coerce_document(value: &mut Value, target: TargetFormat, changes: &mut ChangeLog) -> Result<(), DocumentError> {
    let mut coercer = TjsonCoercer { target, changes };
    let is_map = matches!(value, Value::Map(_));
    if !is_map {
        coercer.request_change(TOP_LEVEL, &ValuePath::Root)?;
    }

    // A TJSON document must be a map, so any other value is wrapped in `{"value":…}`. Do that last, so that the paths
    // in warnings match the input and do not start with `value`.
    coercer.coerce_value(value, &ValuePath::Root)?;
    if !is_map {
        *value = map_without_nulls([("value".to_owned(), value.take())]);
    }
    Ok(())
}

struct TjsonCoercer<'a> {
    target: TargetFormat,
    changes: &'a mut ChangeLog,
}

impl TjsonCoercer<'_> {
    /// Replaces the parts of `value` that TJSON cannot represent, and returns the type of the result. A null `value` is
    /// left in place, and the caller must remove it.
    fn coerce_value(&mut self, value: &mut Value, path: &ValuePath<'_>) -> Result<TjsonType, DocumentError> {
        match value {
            Value::Null => self.request_change(NULL, path)?,
            Value::List(elements) => {
                if let Some(list_type) = self.coerce_list(elements, path)? {
                    return Ok(list_type);
                }
                let indexed = mem::take(elements).into_iter().enumerate();
                *value = map_without_nulls(indexed.map(|(index, element)| (index.to_string(), element)));
            }
            Value::Map(members) => {
                for (key, member) in members.iter_mut() {
                    self.coerce_value(member, &ValuePath::Key(path, key))?;
                }
                members.retain(|_, member| !member.is_null());
            }
            // Leave a set as it is. Only TJSON has sets, so its members were read from TJSON and are already valid.
            Value::Set(_) => {}
            _ => coerce_scalar(value, path, self.target, self.changes)?,
        }
        Ok(TjsonType { array_depth: 0, innermost: InnermostType::of(value) })
    }

    /// Replaces the parts of `elements` that TJSON cannot represent, and returns the list's type. Returns `None` if the
    /// elements cannot form a TJSON array, for example because their types differ. The caller must then turn the list
    /// into a map from index to element.
    fn coerce_list(
        &mut self,
        elements: &mut [Value],
        path: &ValuePath<'_>,
    ) -> Result<Option<TjsonType>, DocumentError> {
        let mut common_type = Some(TjsonType { array_depth: 0, innermost: InnermostType::Unknown });
        for (index, element) in elements.iter_mut().enumerate() {
            let element_type = self.coerce_value(element, &ValuePath::Index(path, index))?;
            common_type = common_type.and_then(|common| common.merge(element_type));
        }

        // TJSON has no null, and removing one from a list would shift the later elements. So return `None`, which makes
        // the caller turn the list into a map from index to element.
        if elements.iter().any(Value::is_null) {
            self.request_change(LIST_WITH_NULL, path)?;
            return Ok(None);
        }
        let Some(TjsonType { array_depth, mut innermost }) = common_type else {
            self.request_change(MIXED_TYPES, path)?;
            return Ok(None);
        };

        // The numbers in a TJSON array must be all floats, all `i64` or all `u64`. If floats and integers are mixed,
        // convert the integers to floats where that is exact. For any other mix, return `None` to turn the list into a
        // map.
        if let InnermostType::Number(NumberSummary { has_floats, integers: Some(integers) }) = innermost {
            if has_floats && integers.is_exact_as_floats() {
                self.request_change(MIXED_NUMBERS, path)?;
                convert_integers_to_floats(elements);
                innermost = InnermostType::Number(NumberSummary::ONLY_FLOATS);
            } else if has_floats {
                self.request_change(MIXED_TYPES, path)?;
                return Ok(None);
            } else if !integers.fits_i64_or_u64() {
                self.request_change(MIXED_INTEGERS, path)?;
                return Ok(None);
            }
        }
        Ok(Some(TjsonType { array_depth: array_depth + 1, innermost }))
    }

    /// Records the lossy `change` to the document's structure, such as removing a null, or fails if it is not allowed.
    /// The error recommends the flag `--envelopes`, with which TJSON can represent any structure.
    fn request_change(&mut self, change: Change, path: &ValuePath<'_>) -> Result<(), DocumentError> {
        self.changes.request(change, self.target.format, path).map_err(|error| {
            error.with_help(format!("with `--envelopes` it is kept; with `convert --lossy`, {change}"))
        })
    }
}

fn map_without_nulls(members: impl IntoIterator<Item = (String, Value)>) -> Value {
    Value::Map(members.into_iter().filter(|(_, member)| !member.is_null()).collect())
}

fn convert_integers_to_floats(elements: &mut [Value]) {
    for element in elements {
        if let Value::List(inner) = element {
            convert_integers_to_floats(inner);
        } else if let Some(integer) = element.as_i64() {
            *element = Value::Float(integer as f64);
        }
    }
}

/// The type of a TJSON value: an innermost type inside some number of arrays. For example, `[["x"]]` has the
/// innermost type string and an `array_depth` of 2.
#[derive(Clone, Copy)]
struct TjsonType {
    array_depth: usize,
    innermost: InnermostType,
}

impl TjsonType {
    /// Returns the common type of `self` and `other`, or `None` if one TJSON array cannot hold values of both types.
    fn merge(self, other: Self) -> Option<Self> {
        match (self.innermost, other.innermost) {
            // `Unknown` is the element type of an empty array, which is compatible with any type that is nested at
            // least as deeply. For example, `[]` may share an array with `[1]` or `[[1]]`, but `[[]]` may not with
            // `[1]`.
            (InnermostType::Unknown, _) if self.array_depth <= other.array_depth => Some(other),
            (_, InnermostType::Unknown) if other.array_depth <= self.array_depth => Some(self),
            _ if self.array_depth != other.array_depth => None,
            (InnermostType::Number(left), InnermostType::Number(right)) => {
                Some(Self { innermost: InnermostType::Number(left.merge(right)), ..self })
            }
            (InnermostType::Other(left), InnermostType::Other(right)) if left == right => Some(self),
            _ => None,
        }
    }
}

/// The type of a value once all arrays around it are ignored. For example, it is `Number` for both `1` and `[[1]]`.
#[derive(Clone, Copy)]
enum InnermostType {
    /// There is no element to take a type from, as in `[]` or `[[]]`.
    Unknown,
    Number(NumberSummary),
    Other(Discriminant<Value>),
}

impl InnermostType {
    fn of(value: &Value) -> Self {
        match *value {
            Value::Float(_) => Self::Number(NumberSummary::ONLY_FLOATS),
            Value::Integer(integer) => {
                let integers = IntegerRange { min: integer, max: integer };
                Self::Number(NumberSummary { has_floats: false, integers: Some(integers) })
            }
            _ => Self::Other(mem::discriminant(value)),
        }
    }
}

/// The kinds of number that an array contains.
#[derive(Clone, Copy)]
struct NumberSummary {
    has_floats: bool,
    /// The range of the array's integers, or `None` if it has no integers.
    integers: Option<IntegerRange>,
}

impl NumberSummary {
    const ONLY_FLOATS: Self = Self { has_floats: true, integers: None };

    fn merge(self, other: Self) -> Self {
        let integers = match (self.integers, other.integers) {
            (Some(left), Some(right)) => {
                Some(IntegerRange { min: left.min.min(right.min), max: left.max.max(right.max) })
            }
            (left, right) => left.or(right),
        };
        Self { has_floats: self.has_floats || other.has_floats, integers }
    }
}

#[derive(Clone, Copy)]
struct IntegerRange {
    min: Integer,
    max: Integer,
}

impl IntegerRange {
    /// Whether every integer in the range can be converted to an `f64` without rounding.
    fn is_exact_as_floats(self) -> bool {
        let is_exact = |integer: Integer| integer.as_i128().is_some_and(|n| n.unsigned_abs() <= MAX_EXACT_INTEGER);
        is_exact(self.min) && is_exact(self.max)
    }

    /// Whether the whole range fits in `i64`, or the whole range fits in `u64`. Each integer is known to fit one of the
    /// two, so it is enough to check that `max` fits an `i64` or that `min` is not negative.
    fn fits_i64_or_u64(self) -> bool {
        self.max.as_i64().is_some() || self.min.as_u64().is_some()
    }
}
