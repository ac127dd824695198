//! Represents the TJSON type of a serialized value, and finds the common type of an array's elements.
//!
//! Serializing a value returns its type as a [`Shape`], which `array.rs` compares with the type of the earlier
//! elements. This happens for every element, so a type is packed into one `u64`, the [`ValueType`], and is cheap to
//! compare.
//!
//! Take the type tag `A<S<i>>`, an array of sets of signed integers. Its *nesting* is `A<S<…>>`, and its [`BaseType`]
//! is `i`. They are stored like this:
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

/// The text between a type tag and its value: the `":` in `"name:s":"x"`.
pub(super) const AFTER_TAG: &[u8] = b"\":";

/// The type tags of all types except arrays and sets. The first nine are in the order of the flags in [`BaseType`],
/// from `b` (boolean) to `u` (unsigned integer). Then come `i` (signed integer), and the empty element type of `A<>`.
const BASE_TAGS: [&[u8]; 11] = [b"b", b"s", b"f", b"t", b"d16", b"d32", b"d", b"O", b"u", b"i", b""];
const SIGNED_TAG_INDEX: usize = 9;
const EMPTY_TAG_INDEX: usize = 10;

/// The innermost part of a TJSON type: for an array of sets of integers, it is the integer type. It is stored as bit
/// flags, so that the common type of several values is the union of their flags.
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
    /// Set if any of the integers in an array has a signed Rust type. The array is then tagged as signed (`i`),
    /// provided that every integer fits an `i64`.
    const SIGNED: u16 = 1 << 9;
    /// Set if any of the integers in an array is negative, so that the array cannot be tagged as unsigned (`u`).
    const NEGATIVE: u16 = 1 << 10;
    /// Set if any of the integers in an array exceeds `i64::MAX`, so that the array cannot be tagged as signed (`i`).
    const ABOVE_I64: u16 = 1 << 11;
    /// Set for a unit variant that would exceed `max_depth` if it were rewritten from `"Name"` to the two nested
    /// objects `{"Name:O":{}}`. That rewrite happens if the variant shares an array with objects.
    const TOO_DEEP: u16 = 1 << 12;

    #[inline]
    pub(super) fn signed(integer: i64) -> Self {
        Self(Self::INTEGER | Self::SIGNED | if integer < 0 { Self::NEGATIVE } else { 0 })
    }

    #[inline]
    pub(super) fn unsigned(integer: u64) -> Self {
        Self(Self::INTEGER | if integer > i64::MAX as u64 { Self::ABOVE_I64 } else { 0 })
    }

    /// Returns the index in [`BASE_TAGS`] of this type's tag, such as `b` for a boolean.
    #[inline]
    fn tag_index(self) -> usize {
        if self.0 & (Self::SIGNED | Self::ABOVE_I64) == Self::SIGNED {
            return SIGNED_TAG_INDEX;
        }
        // The flags are in the same order as `BASE_TAGS`, so the index is the position of the lowest set bit. Also
        // setting bit `EMPTY_TAG_INDEX` makes that the result if no flag is set.
        (self.0 & Self::KIND_MASK | 1 << EMPTY_TAG_INDEX).trailing_zeros() as usize
    }

    #[inline]
    pub(super) fn tag(self) -> &'static [u8] {
        BASE_TAGS[self.tag_index()]
    }
}

/// The arrays and sets around an innermost type, stored as one bit for each level: 0 for an array and 1 for a set.
///
/// The outermost level is bit 0, and an extra 1 above the innermost level marks the end. So an array of sets is
/// `0b110`. The low 16 bits hold up to 15 levels. Deeper levels are stored in a [`NestingTable`] entry, whose number is
/// in the higher bits.
type Nesting = u64;

/// The `Nesting` of a type that is not an array or a set. A `Nesting` has one bit for each level of arrays or sets, and
/// above them a 1 that marks the end. With no levels, only that 1 remains.
const NO_NESTING: Nesting = 1;
/// The low 16 bits of a `Nesting` describe up to 15 levels of nested arrays and sets. For a deeper type, the bits above
/// them hold the number of the `NestingTable` entry that has the remaining levels.
const LEVEL_BITS: u32 = 16;
const LEVEL_MASK: Nesting = (1 << LEVEL_BITS) - 1;

/// A TJSON type, such as "array of sets of integers", packed into a `u64`. The low 16 bits are the innermost type (a
/// [`BaseType`]), and the other bits describe the arrays and sets around it (a [`Nesting`]).
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ValueType(u64);

impl ValueType {
    /// The result of merging incompatible types, such as a string and an array.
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

    /// Returns whether this is the result of merging incompatible types, such as a string and a float, or a negative
    /// integer and one above `i64::MAX`.
    #[inline]
    pub(super) fn is_mixed(self) -> bool {
        const NEITHER_I_NOR_U: u16 = BaseType::NEGATIVE | BaseType::ABOVE_I64;
        let flags = self.base().0;
        let kinds = flags & BaseType::KIND_MASK;
        // `kinds & (kinds - 1)` clears the lowest set bit, so it is nonzero if two or more bits are set.
        kinds & kinds.wrapping_sub(1) != 0 || flags & NEITHER_I_NOR_U == NEITHER_I_NOR_U
    }

    pub(super) fn is_too_deep(self) -> bool {
        self.base().0 & BaseType::TOO_DEEP != 0
    }

    /// Returns whether merging `other` into `self` would leave `self` unchanged. That is so if both have the same
    /// nesting of arrays and sets, and `self` has every flag of `other`.
    #[inline]
    fn includes(self, other: Self) -> bool {
        self == Self::new(other.nesting(), BaseType(self.base().0 | other.base().0))
    }

    /// Packs this type into a number that is small for a simple type. The low four bits are the index of the innermost
    /// type in `BASE_TAGS`, and the other bits describe the arrays and sets around it.
    #[inline]
    pub(super) fn to_number(self) -> u64 {
        self.nesting() << 4 | self.base().tag_index() as u64
    }

    /// Unpacks a number from [`to_number`](Self::to_number). The result has the same type tag as the original, but
    /// lacks the flags that are needed only for merging types.
    pub(super) fn from_number(number: u64) -> Self {
        // The low four bits are an index into `BASE_TAGS`, which is also the bit position of that type's `BaseType`
        // flag. The last index (the element type of an empty array) has no flag, so the mask turns it into 0.
        let flag = 1 << (number & 0xf);
        Self::new(number >> 4, BaseType(flag & (BaseType::KIND_MASK | BaseType::SIGNED)))
    }

    /// Returns the type tag as text, such as `s` for a string, or `None` if the type is an array or a set.
    #[inline]
    pub(super) fn unnested_tag(self) -> Option<&'static [u8]> {
        (self.nesting() == NO_NESTING).then(|| self.base().tag())
    }
}

/// The TJSON type of a serialized value, both as it was written and as it would be after a rewrite to objects.
///
/// For example, the tuple `(1u8, 2u8)` is written as the array `["1","2"]`. The elements of a TJSON array must have one
/// type, so if this tuple shares an array with tuples of other types, it becomes the object `{"0:u":"1","1:u":"2"}`.
#[derive(Clone, Copy, PartialEq)]
pub struct Shape {
    pub(super) as_written: ValueType,
    /// The type that the value would have if its tuples and unit variants, including those in nested arrays, were
    /// rewritten as objects. That is done to give the elements of an array a common type.
    pub(super) as_objects: ValueType,
}

/// The default is the object type, because `richjson_core` returns `Shape::default()` for each object that it writes.
impl Default for Shape {
    fn default() -> Self {
        Self::OBJECT
    }
}

impl Shape {
    /// The type of a value that is absent: a `None` field that was omitted, or the elements of an empty array.
    pub(super) const NONE: Self = Self::of(BaseType::NONE);
    pub(super) const OBJECT: Self = Self::of(BaseType::OBJECT);

    /// Returns the `Shape` of a scalar or an object. Only tuples and unit variants are ever rewritten as objects, so
    /// both fields hold the same type here.
    #[inline]
    pub(super) const fn of(base: BaseType) -> Self {
        let value_type = ValueType::new(NO_NESTING, base);
        Self { as_written: value_type, as_objects: value_type }
    }

    /// Returns the `Shape` of a unit variant, which is written as the string `"Name"` but may be rewritten as the
    /// object `{"Name:O":{}}`. That object is two levels deep, so it is flagged if fewer than two levels of nesting are
    /// left.
    pub(super) fn unit_variant(levels_left: usize) -> Self {
        let object = BaseType(BaseType::OBJECT.0 | if levels_left < 2 { BaseType::TOO_DEEP } else { 0 });
        Self { as_objects: ValueType::new(NO_NESTING, object), ..Self::of(BaseType::STRING) }
    }

    /// Returns `true` if merging the type `other` into `self` would certainly leave `self` unchanged.
    #[inline]
    pub(super) fn includes(self, other: Self) -> bool {
        self.as_written.includes(other.as_written) & self.as_objects.includes(other.as_objects)
    }
}

/// Overflow storage for types with more than 15 levels of nested arrays or sets, which is all that a [`Nesting`] holds.
///
/// When a 16th level is added, the full `Nesting` is pushed onto this vector. The new `Nesting` holds only the new
/// level, and refers to the pushed entry by storing its index plus 1 in the high bits.
#[derive(Default)]
pub(super) struct NestingTable(Vec<Nesting>);

impl NestingTable {
    /// Returns the type of an array, a set or a tuple whose elements have the type `elements`.
    #[inline]
    pub(super) fn wrap(&mut self, kind: SequenceKind, elements: Shape) -> Shape {
        let as_written = self.add_level(kind, elements.as_written);
        let as_objects = match kind {
            SequenceKind::Tuple => Shape::OBJECT.as_written,

            _ => self.add_level(kind, elements.as_objects),
        };
        Shape { as_written, as_objects }
    }

    /// Returns the type "set of `element`" if `kind` is a set, and "array of `element`" otherwise.
    #[inline]
    fn add_level(&mut self, kind: SequenceKind, element: ValueType) -> ValueType {
        let mut nesting = element.nesting();
        // `nesting` has one bit for each level of arrays or sets, and above them a 1 that marks the end. If that 1 is
        // at bit 15, `nesting` is full. Push it onto `self.0`, and start an empty one that refers to the pushed entry.
        if nesting & 1 << (LEVEL_BITS - 1) != 0 {
            self.0.push(nesting);
            nesting = (self.0.len() as u64) << LEVEL_BITS | NO_NESTING;
        }
        // Shift the low 16 bits of `nesting` left by one, by adding them to themselves. The higher bits stay unchanged.
        // Bit 0 then describes the new outermost level: 1 for a set, and 0 for an array.
        let shifted = nesting + (nesting & LEVEL_MASK);
        ValueType::new(shifted | u64::from(kind == SequenceKind::Set), element.base())
    }

    /// Returns the common type of `a` and `b`. If they are incompatible, `is_mixed` is true for the result.
    pub(super) fn merge(&self, a: ValueType, b: ValueType) -> ValueType {
        let mut levels_of_a = self.levels(a);
        let mut levels_of_b = self.levels(b);
        loop {
            match (levels_of_a.next(), levels_of_b.next()) {
                (Some(left), Some(right)) if left == right => {}
                (None, None) => return ValueType::new(a.nesting(), BaseType(a.base().0 | b.base().0)),
                // An empty array has no element type, so it merges with any other array: `[]` and `[[1]]` have the
                // common type "array of arrays of integers".
                (None, _) if a.base() == BaseType::NONE => return b,
                (_, None) if b.base() == BaseType::NONE => return a,
                _ => return ValueType::MIXED,
            }
        }
    }

    /// Yields `A` for each level of array and `S` for each level of set in `value_type`, starting with the outermost.
    fn levels(&self, value_type: ValueType) -> impl Iterator<Item = u8> {
        let mut rest = value_type.nesting();
        iter::from_fn(move || {
            // If the low 16 bits have no levels left, continue with the deeper levels in `self.0`. The higher bits hold
            // the index of that entry plus 1, or 0 if there are no deeper levels.
            if rest & LEVEL_MASK == NO_NESTING {
                let entry_number = (rest >> LEVEL_BITS) as usize;
                rest = self.0[entry_number.checked_sub(1)?];
            }
            // Bit 0 says whether the next level is a set or an array. Remove it by shifting only the low 16 bits right.
            let letter = if rest & 1 == 1 { b'S' } else { b'A' };
            rest = rest & !LEVEL_MASK | (rest & LEVEL_MASK) >> 1;
            Some(letter)
        })
    }

    /// Appends the type tag of `value_type`, such as `A<i>` for an array of signed integers.
    fn write_tag(&self, value_type: ValueType, out: &mut Buffer) {
        self.levels(value_type).for_each(|letter| out.extend(&[letter, b'<']));
        out.extend(value_type.base().tag());
        self.levels(value_type).for_each(|_| out.push(b'>'));
    }

    /// Completes a key such as `"ids:` by appending the type tag of `value_type`, the closing quote and the colon,
    /// which gives for example `"ids:A<i>":`.
    pub(super) fn write_key_end(&self, value_type: ValueType, out: &mut Buffer) {
        self.write_tag(value_type, out);
        out.extend(AFTER_TAG);
    }

    /// Returns the type tag of `value_type`, such as `A<i>` for an array of signed integers.
    pub(super) fn tag(&self, value_type: ValueType) -> Buffer {
        let mut tag = Buffer::new();
        self.write_tag(value_type, &mut tag);
        tag
    }
}
