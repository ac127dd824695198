//! A hash of a value that spelling does not change, nor the order of an object's or a set's members.

use core::hash::{BuildHasher, Hash};

use richjson_core::__private::read::{Kind, ListCursor, MapCursor, ValueDeserializer};
use richjson_core::__private::text::{Number, timestamp};

use crate::Result;
use crate::de::Tag;

/// Where the text comes from.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(super) enum Origin {
    #[default]
    Read,
    /// From the writer, which spells a string in one way only.
    Written,
}

/// A value that holds no other.
#[derive(Hash)]
pub(super) enum Scalar<'a> {
    Null,
    Bool(bool),
    Integer { is_negative: bool, magnitude: u64 },
    Float { bits: u64 },
    Timestamp { seconds: i64, nanos: u32 },
    Bytes(&'a [u8]),
    String(&'a str),
}

impl Scalar<'_> {
    /// Reads the value of this `kind`, and lends it to `then`.
    #[inline]
    pub(super) fn read<T>(
        kind: Kind,
        value: ValueDeserializer<'_, '_, Tag>,
        then: impl FnOnce(Scalar<'_>) -> T,
    ) -> Result<T> {
        let text;
        Ok(then(match kind {
            Kind::Null => value.null().map(|()| Scalar::Null)?,
            Kind::Bool => Scalar::Bool(value.context.lexer.boolean()?),
            Kind::Number => match value.number()? {
                Number::Signed(integer) => {
                    Scalar::Integer { is_negative: integer < 0, magnitude: integer.unsigned_abs() }
                }
                Number::Unsigned(magnitude) => Scalar::Integer { is_negative: false, magnitude },
                Number::Float(float) => Scalar::Float { bits: float.to_bits() },
                Number::WideSigned(_) | Number::WideUnsigned(_) => unreachable!("TJSON's integers have 64 bits"),
            },
            Kind::Timestamp => {
                let time = value.context.lexer.parse_string(timestamp::parse)?;
                Scalar::Timestamp { seconds: time.timestamp(), nanos: time.timestamp_subsec_nanos() }
            }
            Kind::Bytes => Scalar::Bytes(value.bytes()?),
            _ => {
                text = value.context.lexer.string()?;
                Scalar::String(&text)
            }
        }))
    }
}

/// Hashes values, and leaves the sets among them to the pass that implements it.
pub(super) trait Pass {
    fn hasher(&self) -> &impl BuildHasher;

    fn origin(&self) -> Origin;

    /// Reads a set, and returns the wrapping sum of its members' hashes.
    fn sum_of_set(&mut self, set: ValueDeserializer<'_, '_, Tag>) -> Result<u64>;

    /// Reads a value, and returns its hash.
    fn hash(&mut self, mut value: ValueDeserializer<'_, '_, Tag>) -> Result<u64> {
        let kind = value.valid_kind()?;
        let content = match kind {
            Kind::List => self.chain_of_array(value),
            Kind::Set => self.sum_of_set(value),
            Kind::Map => self.sum_of_object(value),
            _ => return hash_of_scalar(self.hasher(), self.origin(), kind, value),
        }?;
        Ok(self.hasher().hash_one((kind as u8, content)))
    }

    fn chain_of_array(&mut self, array: ValueDeserializer<'_, '_, Tag>) -> Result<u64> {
        let (mut elements, mut chain) = (ListCursor::open(array)?, 0);
        while elements.advance()? {
            let element = elements.read(|element| self.hash(element))?;
            chain = self.hasher().hash_one((chain, element));
        }
        Ok(chain)
    }

    fn sum_of_object(&mut self, object: ValueDeserializer<'_, '_, Tag>) -> Result<u64> {
        let (mut members, mut sum) = (MapCursor::preview(object)?, 0u64);
        while members.advance()? {
            let value = members.read(|value| self.hash(value))?;
            sum = sum.wrapping_add(self.hasher().hash_one((members.name().as_bytes(), value)));
        }
        Ok(sum)
    }
}

#[inline(never)]
fn hash_of_scalar(
    hasher: &impl BuildHasher,
    origin: Origin,
    kind: Kind,
    value: ValueDeserializer<'_, '_, Tag>,
) -> Result<u64> {
    if kind == Kind::String && origin == Origin::Written {
        // Resolving its escapes could take as much memory as the whole document.
        let lexer = &mut value.context.lexer;
        let start = lexer.position();
        return lexer.skip_string().map(|()| hasher.hash_one(lexer.text_since(start)));
    }
    Scalar::read(kind, value, |scalar| hasher.hash_one(scalar))
}

/// Enters a set without checking it.
#[inline]
pub(crate) fn open_set<'a, 'de>(set: ValueDeserializer<'a, 'de, Tag>) -> Result<ListCursor<'a, 'de, Tag>> {
    let element = set.rules.element(&set.context.lexer);
    ListCursor::open_with(set.context, element)
}
