//! Any `Value`, with a lean towards those that TJSON can hold too.

use std::collections::BTreeMap;

use arbitrary::{Arbitrary, Result, Unstructured};
use richjson_core::Value;

use super::scalars;

/// Well within the formats' default limit, whose edge `checks::value` finds by lowering it.
const MAX_DEPTH: usize = 12;
/// More keys than a reader's filter or a writer's sort for small maps takes.
const MOST_FILLERS: usize = 100;

/// A value of any kind, which a given format may or may not be able to hold.
#[derive(Debug)]
pub struct AnyValue(pub Value);

impl<'a> Arbitrary<'a> for AnyValue {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let shape = if u.ratio(7, 8)? { Shape::Map } else { Shape::Any };
        shape.fill(u, MAX_DEPTH).map(Self)
    }
}

/// What the elements of one list have in common. Were each drawn alone, few lists would have a TJSON tag.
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
    fn fill(&self, u: &mut Unstructured<'_>, levels: usize) -> Result<Value> {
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
            Self::List(shape) => Value::List(several(u, levels, |u| shape.fill(u, levels - 1))?),
            Self::Set(shape) => Value::Set(several(u, levels, |u| shape.fill(u, levels - 1))?),
            Self::Any => u.arbitrary::<Self>()?.fill(u, levels)?,
        })
    }
}

fn members(u: &mut Unstructured<'_>, levels: usize) -> Result<BTreeMap<String, Value>> {
    let mut members: BTreeMap<_, _> = several(u, levels, |u| Ok((scalars::key(u)?, Shape::Any.fill(u, levels - 1)?)))?;
    members.extend((1..scalars::repeats(u, MOST_FILLERS)?).map(|filler| (filler.to_string(), Value::Bool(true))));
    Ok(members)
}

/// As many children as the input asks for, or none on the last level.
fn several<T, C: FromIterator<T>>(
    u: &mut Unstructured<'_>,
    levels: usize,
    mut child: impl FnMut(&mut Unstructured<'_>) -> Result<T>,
) -> Result<C> {
    std::iter::from_fn(|| (levels > 0 && u.arbitrary::<u8>().ok()? % 4 != 0).then(|| child(u))).collect()
}
