//! The type of a written value, and how the types of an array's elements merge into one.
//!
//! Every value returns its [`Shape`], and `array.rs` compares that with the shape of the earlier elements. This happens
//! for each element, so a type is packed into one `u64`, and comparing two needs only a few instructions.
//!
//! A [`ValueType`] has two parts. In the tag `A<S<i>>`, the *nesting* is `A<S<…>>` and the [`BaseType`] is `i`:
//!
//! ```text
//! bits 63..32   0, unless the nesting is deeper than 15 levels; see `NestingTable`
//! bits 31..16   0b110: a leading 1, and then a bit for each level, 1 for `S` and 0 for `A`. The outermost is lowest.
//! bits 15..0    the flags INTEGER and SIGNED
//! ```

use alloc::vec::Vec;
use core::iter;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::write::SequenceKind;

/// The text after a type tag: the closing quote of the key that contains the tag, and the colon before the value.
pub(super) const AFTER_TAG: &[u8] = b"\":";

/// The tags of the types that are not arrays or sets. The first nine are in the order of the flags in [`BaseType`].
/// They are followed by the tag for signed integers, and the empty tag inside `A<>`.
const BASE_TAGS: [&[u8]; 11] = [b"b", b"s", b"f", b"t", b"d16", b"d32", b"d", b"O", b"u", b"i", b""];
const SIGNED_TAG_INDEX: usize = 9;
const EMPTY_TAG_INDEX: usize = 10;

/// The innermost part of a type, such as the `i` in `A<S<i>>`. It is a set of flags, so that the common type of
/// several values is the union of their flags.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct BaseType(u16);

impl BaseType {
    /// The element type of an empty array, which is unknown and merges with any other type.
    const NONE: Self = Self(0);
    pub(super) const BOOL: Self = Self(1);
    pub(super) const STRING: Self = Self(1 << 1);
    pub(super) const FLOAT: Self = Self(1 << 2);
    pub(super) const TIMESTAMP: Self = Self(1 << 3);
    pub(super) const BASE16: Self = Self(1 << 4);
    pub(super) const BASE32: Self = Self(1 << 5);
    pub(super) const BASE64: Self = Self(1 << 6);
    pub(super) const OBJECT: Self = Self(1 << 7);
    const INTEGER: u16 = 1 << 8;
    /// The mask of the lowest nine flags, `BOOL` to `INTEGER`. If two of them are set, the values have no common type.
    const KIND_MASK: u16 = (1 << 9) - 1;
    /// At least one of an array's integers has a signed Rust type, so their tag is `i` if they all fit an `i64`.
    const SIGNED: u16 = 1 << 9;
    /// At least one of an array's integers is negative, so their tag cannot be `u`.
    const NEGATIVE: u16 = 1 << 10;
    /// At least one of an array's integers is greater than `i64::MAX`, so their tag cannot be `i`.
    const ABOVE_I64: u16 = 1 << 11;
    /// Some unit variant would exceed `max_depth` if it were rewritten as `{"Name:O":{}}`, which has two levels.
    const TOO_DEEP: u16 = 1 << 12;

    #[inline]
    pub(super) fn signed(integer: i64) -> Self {
        Self(Self::INTEGER | Self::SIGNED | if integer < 0 { Self::NEGATIVE } else { 0 })
    }

    #[inline]
    pub(super) fn unsigned(integer: u64) -> Self {
        Self(Self::INTEGER | if integer > i64::MAX as u64 { Self::ABOVE_I64 } else { 0 })
    }

    /// Returns the index of this type's tag in the table [`BASE_TAGS`].
    #[inline]
    fn tag_index(self) -> usize {
        if self.0 & (Self::SIGNED | Self::ABOVE_I64) == Self::SIGNED {
            return SIGNED_TAG_INDEX;
        }
        // The index is the position of the flag that is set. The extra bit selects the empty tag if no flag is set.
        (self.0 & Self::KIND_MASK | 1 << EMPTY_TAG_INDEX).trailing_zeros() as usize
    }

    #[inline]
    pub(super) fn tag(self) -> &'static [u8] {
        BASE_TAGS[self.tag_index()]
    }
}

/// The arrays and sets around a base type, such as the `A<S<…>>` in `A<S<i>>`.
///
/// The low 16 bits hold up to 15 levels: a leading 1, and below it a bit for each level, which is 1 for a set. The
/// outermost level is bit 0. If there are more levels, the higher bits say where a [`NestingTable`] has the inner ones.
type Nesting = u64;

/// The `Nesting` of a type that is not an array or a set. A `Nesting` has one bit for each enclosing array below a
/// leading 1, so this is just the leading 1.
const NO_NESTING: Nesting = 1;
/// The number of low bits of a `Nesting` that describe array levels directly. If there are more levels than fit, the
/// higher bits hold the number of an entry in the `NestingTable`.
const LEVEL_BITS: u32 = 16;
const LEVEL_MASK: Nesting = (1 << LEVEL_BITS) - 1;

/// A TJSON type such as `A<S<i>>`, packed into one word. The low 16 bits are the [`BaseType`] `i`, and the rest are
/// the [`Nesting`] `A<S<…>>`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ValueType(u64);

impl ValueType {
    /// The result of merging types that have nothing in common.
    const MIXED: Self = Self::new(NO_NESTING, BaseType(BaseType::KIND_MASK));

    #[inline]
    const fn new(nesting: Nesting, base: BaseType) -> Self {
        Self(nesting << u16::BITS | base.0 as u64)
    }

    #[inline]
    fn nesting(self) -> Nesting {
        self.0 >> u16::BITS
    }

    #[inline]
    fn base(self) -> BaseType {
        BaseType(self.0 as u16)
    }

    /// Returns whether this type was merged from types that no single tag can describe.
    #[inline]
    pub(super) fn is_mixed(self) -> bool {
        const NEITHER_I_NOR_U: u16 = BaseType::NEGATIVE | BaseType::ABOVE_I64;
        let flags = self.base().0;
        let kinds = flags & BaseType::KIND_MASK;
        // `kinds & (kinds - 1)` clears the lowest flag, so the result is nonzero if there are two or more.
        kinds & kinds.wrapping_sub(1) != 0 || flags & NEITHER_I_NOR_U == NEITHER_I_NOR_U
    }

    pub(super) fn is_too_deep(self) -> bool {
        self.base().0 & BaseType::TOO_DEEP != 0
    }

    /// Returns whether `other` has the same nesting and no further flags, so that merging it in would change nothing.
    #[inline]
    fn includes(self, other: Self) -> bool {
        self == Self::new(other.nesting(), BaseType(self.base().0 | other.base().0))
    }

    /// Encodes this type's tag as a number that is small if the tag is short: the nesting, followed by four bits for
    /// the index of the innermost tag.
    #[inline]
    pub(super) fn to_number(self) -> u64 {
        self.nesting() << 4 | self.base().tag_index() as u64
    }

    /// Returns a type with the tag that [`to_number`](Self::to_number) encoded.
    pub(super) fn from_number(number: u64) -> Self {
        // The low four bits are the index of a tag, which is also the position of its flag. The empty tag has no flag,
        // so the mask removes its bit.
        let flag = 1 << (number & 0xf);
        Self::new(number >> 4, BaseType(flag & (BaseType::KIND_MASK | BaseType::SIGNED)))
    }

    /// Returns the type's tag, or `None` if the type is an array or a set.
    #[inline]
    pub(super) fn unnested_tag(self) -> Option<&'static [u8]> {
        (self.nesting() == NO_NESTING).then(|| self.base().tag())
    }
}

/// The type of a written value, and the type that it would have if an enclosing array had to rewrite it.
///
/// For example, the tuple `(1u8, 2u8)` is written as `["1","2"]` with the type `A<u>`. If it shares an array with
/// tuples of other types, it is rewritten as `{"0:u":"1","1:u":"2"}` with the type `O`.
#[derive(Clone, Copy, PartialEq)]
pub struct Shape {
    pub(super) as_written: ValueType,
    /// The value's type after its tuples and unit variants are rewritten as objects, including those in nested arrays.
    pub(super) as_objects: ValueType,
}

/// The core's serializer returns the default shape for each object that it writes.
impl Default for Shape {
    fn default() -> Self {
        Self::OBJECT
    }
}

impl Shape {
    /// The shape of no value at all: a `None` field that was omitted, or the elements of an empty array.
    pub(super) const NONE: Self = Self::of(BaseType::NONE);
    pub(super) const OBJECT: Self = Self::of(BaseType::OBJECT);

    /// Returns the shape of a scalar or an object, whose type is the same whether or not its array is rewritten.
    #[inline]
    pub(super) const fn of(base: BaseType) -> Self {
        let value_type = ValueType::new(NO_NESTING, base);
        Self { as_written: value_type, as_objects: value_type }
    }

    /// Returns the shape of a unit variant, which is a string that can be rewritten as `{"Name:O":{}}`. That object
    /// needs two of the `levels_left` below `max_depth`.
    pub(super) fn unit_variant(levels_left: usize) -> Self {
        let object = BaseType(BaseType::OBJECT.0 | if levels_left < 2 { BaseType::TOO_DEEP } else { 0 });
        Self { as_objects: ValueType::new(NO_NESTING, object), ..Self::of(BaseType::STRING) }
    }

    /// Returns whether merging `other` into this shape is sure to change nothing.
    #[inline]
    pub(super) fn includes(self, other: Self) -> bool {
        self.as_written.includes(other.as_written) & self.as_objects.includes(other.as_objects)
    }
}

/// Holds the inner levels of array types that are nested too deeply for one word, which has room for 15 levels.
///
/// When a 16th level is added, the full [`Nesting`] is pushed here. The new `Nesting` starts again with one level, and
/// has the index of that entry, plus 1, in its higher bits.
#[derive(Default)]
pub(super) struct NestingTable(Vec<Nesting>);

impl NestingTable {
    /// Returns the shape of an array, a set or a tuple whose elements have the shape `elements`.
    #[inline]
    pub(super) fn wrap(&mut self, kind: SequenceKind, elements: Shape) -> Shape {
        let as_written = self.add_level(kind, elements.as_written);
        let as_objects = match kind {
            SequenceKind::Tuple => Shape::OBJECT.as_written,

            _ => self.add_level(kind, elements.as_objects),
        };
        Shape { as_written, as_objects }
    }

    /// Returns the type `S<element>` for a set, and `A<element>` for any other `kind`.
    #[inline]
    fn add_level(&mut self, kind: SequenceKind, element: ValueType) -> ValueType {
        let mut nesting = element.nesting();
        // The low 16 bits of `nesting` hold a bit for each array level, below a leading 1. If that 1 has reached bit
        // 15, there is no room for another level, so store the word in the table and start one that refers to it.
        if nesting & 1 << (LEVEL_BITS - 1) != 0 {
            self.0.push(nesting);
            nesting = (self.0.len() as u64) << LEVEL_BITS | NO_NESTING;
        }
        // Make room in bit 0 for the new level, which is 1 for a set. Adding the low 16 bits to themselves shifts them
        // left by one, and leaves the higher bits unchanged.
        let shifted = nesting + (nesting & LEVEL_MASK);
        ValueType::new(shifted | u64::from(kind == SequenceKind::Set), element.base())
    }

    /// Returns the type that describes the values of both `a` and `b`. If there is none, the result `is_mixed`.
    pub(super) fn merge(&self, a: ValueType, b: ValueType) -> ValueType {
        let mut levels_of_a = self.levels(a);
        let mut levels_of_b = self.levels(b);
        loop {
            match (levels_of_a.next(), levels_of_b.next()) {
                (Some(left), Some(right)) if left == right => {}
                (None, None) => return ValueType::new(a.nesting(), BaseType(a.base().0 | b.base().0)),
                // An empty array fits any element type, so `A<>` and `A<A<i>>` merge to `A<A<i>>`.
                (None, _) if a.base() == BaseType::NONE => return b,
                (_, None) if b.base() == BaseType::NONE => return a,
                _ => return ValueType::MIXED,
            }
        }
    }

    /// Returns the letter `A` or `S` for each array or set in `value_type`, starting with the outermost.
    fn levels(&self, value_type: ValueType) -> impl Iterator<Item = u8> {
        let mut rest = value_type.nesting();
        iter::from_fn(move || {
            // Only the leading 1 is left in the low 16 bits once all their array levels are read. The higher bits then
            // hold the number of the table entry with the deeper levels, or 0 if there are none.
            if rest & LEVEL_MASK == NO_NESTING {
                let entry_number = (rest >> LEVEL_BITS) as usize;
                rest = self.0[entry_number.checked_sub(1)?];
            }
            // Take the lowest level bit, and shift the remaining level bits down without touching the higher bits.
            let letter = if rest & 1 == 1 { b'S' } else { b'A' };
            rest = rest & !LEVEL_MASK | (rest & LEVEL_MASK) >> 1;
            Some(letter)
        })
    }

    /// Appends the tag of `value_type`, such as `A<i>`.
    fn write_tag(&self, value_type: ValueType, out: &mut Buffer) {
        self.levels(value_type).for_each(|letter| out.extend(&[letter, b'<']));
        out.extend(value_type.base().tag());
        self.levels(value_type).for_each(|_| out.push(b'>'));
    }

    /// Appends the tag of `value_type` and the `":` that ends a key, such as `A<i>":`.
    pub(super) fn write_key_end(&self, value_type: ValueType, out: &mut Buffer) {
        self.write_tag(value_type, out);
        out.extend(AFTER_TAG);
    }

    /// Returns the tag of `value_type`, such as `A<i>`.
    pub(super) fn tag(&self, value_type: ValueType) -> Buffer {
        let mut tag = Buffer::new();
        self.write_tag(value_type, &mut tag);
        tag
    }
}
