//! Generates the arbitrary `Value` of the `values` target.
//!
//! TJSON requires a top-level map, and lists whose elements have one type. The generator favours such values, so that
//! TJSON does not simply reject most inputs.

use std::collections::BTreeMap;

use arbitrary::{Arbitrary, Result, Unstructured};
use richjson_core::Value;

use super::scalars;

/// The deepest nesting to generate. It can be small, because `checks::value` tests the depth limit by lowering the
/// limit.
const MAX_DEPTH: usize = 12;
/// The most keys to add to a map, so that it outgrows the fast paths for small maps in the reader and the writer.
const MOST_FILLERS: usize = 100;

/// An arbitrary `Value`. Not every format can represent it.
#[derive(Debug)]
pub struct AnyValue(pub Value);

impl<'a> Arbitrary<'a> for AnyValue {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let shape = if u.ratio(7, 8)? { Shape::Map } else { Shape::Any };
        shape.generate(u, MAX_DEPTH).map(Self)
    }
}

/// The type of a value to generate. All elements of a list share one `Shape`, because TJSON rejects mixed lists.
#[derive(Arbitrary)]
enum Shape {
    Bool,
    Null,
    Integer,
    Float,
    String,
    Bytes,
    Link,
    Timestamp,
    Map,
    List(Box<Shape>),
    Set(Box<Shape>),
    Any,
}

impl Shape {
    /// Generates a value of this shape that nests at most `levels` levels further.
    fn generate(&self, u: &mut Unstructured<'_>, levels: usize) -> Result<Value> {
        Ok(match self {
            Self::Bool => Value::Bool(u.arbitrary()?),
            Self::Null => Value::Null,
            Self::Integer => Value::Integer(scalars::integer(u)?),
            Self::Float => Value::Float(scalars::float(u)?),
            Self::String => Value::String(scalars::text(u)?),
            Self::Bytes => Value::Bytes(u.arbitrary::<&[u8]>()?.to_vec()),
            Self::Link => Value::Link(scalars::link(u)?),
            Self::Timestamp => Value::Timestamp(scalars::timestamp(u)?),
            Self::Map => Value::Map(members(u, levels)?),
            Self::List(shape) => Value::List(children(u, levels, |u| shape.generate(u, levels - 1))?),
            Self::Set(shape) => Value::Set(children(u, levels, |u| shape.generate(u, levels - 1))?),
            Self::Any => u.arbitrary::<Self>()?.generate(u, levels)?,
        })
    }
}

/// Generates the members of a map, and occasionally pads the map with many numbered keys.
fn members(u: &mut Unstructured<'_>, levels: usize) -> Result<BTreeMap<String, Value>> {
    let mut members: BTreeMap<_, _> =
        children(u, levels, |u| Ok((scalars::key(u)?, Shape::Any.generate(u, levels - 1)?)))?;
    members.extend((1..scalars::repeats(u, MOST_FILLERS)?).map(|filler| (filler.to_string(), Value::Bool(true))));
    Ok(members)
}

/// Calls `child` repeatedly, stopping with a chance of one in four each time. Generates nothing if `levels` is zero.
fn children<T, C: FromIterator<T>>(
    u: &mut Unstructured<'_>,
    levels: usize,
    mut child: impl FnMut(&mut Unstructured<'_>) -> Result<T>,
) -> Result<C> {
    let mut children = Vec::new();
    while levels > 0 && u.arbitrary::<u8>()? % 4 != 0 {
        children.push(child(u)?);
    }
    Ok(children.into_iter().collect())
}
