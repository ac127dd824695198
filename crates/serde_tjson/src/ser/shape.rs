//! The types of values, and what the types of an array's elements merge to.

use alloc::vec::Vec;
use core::iter;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::write::Sequence;

/// The tag of each of [`Leaf`]'s kinds, in the order of their bits, and then those of signed integers and of none.
const LEAF_TAGS: [&[u8]; 11] = [b"b", b"s", b"f", b"t", b"d16", b"d32", b"d", b"O", b"u", b"i", b""];

/// What is innermost in a type, as a set of flags, so that merging is a union.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Leaf(u16);

impl Leaf {
    /// Nothing: all arrays so far were empty.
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
    const KINDS: u16 = (1 << 9) - 1;
    /// These three say which integers were among the values.
    const SIGNED: u16 = 1 << 9;
    const NEGATIVE: u16 = 1 << 10;
    const ABOVE_I64: u16 = 1 << 11;
    /// Among the objects is a unit variant whose two levels would pass `max_depth`.
    const TOO_DEEP: u16 = 1 << 12;

    #[inline]
    pub(super) fn signed(integer: i64) -> Self {
        Self(Self::INTEGER | Self::SIGNED | if integer < 0 { Self::NEGATIVE } else { 0 })
    }

    #[inline]
    pub(super) fn unsigned(integer: u64) -> Self {
        Self(Self::INTEGER | if integer > i64::MAX as u64 { Self::ABOVE_I64 } else { 0 })
    }

    /// The leaf's place in [`LEAF_TAGS`].
    #[inline]
    fn index(self) -> usize {
        let is_signed = self.0 & (Self::SIGNED | Self::ABOVE_I64) == Self::SIGNED;
        if is_signed { 9 } else { (self.0 & Self::KINDS | 1 << 10).trailing_zeros() as usize }
    }

    #[inline]
    pub(super) fn text(self) -> &'static [u8] {
        LEAF_TAGS[self.index()]
    }
}

/// A leaf inside any number of arrays and sets, in one word: from the lowest bit up, 16 of [`Leaf`] and 48 of
/// [`Nesting`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Type(u64);

/// The arrays and sets around a leaf. The outer 15 at most are a bit each, set for a set, below a leading 1 in the low
/// 16 bits. The bits above are 0, or the number that [`Nestings`] has for those further in.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Nesting(u64);

const BARE: Nesting = Nesting(1);

impl Type {
    const CONFLICT: Self = Self::new(BARE, Leaf(Leaf::KINDS));

    #[inline]
    const fn new(nesting: Nesting, leaf: Leaf) -> Self {
        Self(nesting.0 << 16 | leaf.0 as u64)
    }

    #[inline]
    fn nesting(self) -> Nesting {
        Nesting(self.0 >> 16)
    }

    #[inline]
    fn leaf(self) -> Leaf {
        Leaf(self.0 as u16)
    }

    /// Whether this is the merger of types that disagree.
    #[inline]
    pub(super) fn is_conflict(self) -> bool {
        const BOTH_ENDS: u16 = Leaf::NEGATIVE | Leaf::ABOVE_I64;
        let kinds = self.leaf().0 & Leaf::KINDS;
        kinds & kinds.wrapping_sub(1) != 0 || self.leaf().0 & BOTH_ENDS == BOTH_ENDS
    }

    pub(super) fn is_too_deep(self) -> bool {
        self.leaf().0 & Leaf::TOO_DEEP != 0
    }

    /// Whether merging `other` into this would change nothing.
    #[inline]
    fn covers(self, other: Self) -> bool {
        self == Self::new(other.nesting(), Leaf(self.leaf().0 | other.leaf().0))
    }

    /// A number for as much of the type as its tag shows, which is small if the tag is short.
    #[inline]
    pub(super) fn to_number(self) -> u64 {
        self.nesting().0 << 4 | self.leaf().index() as u64
    }

    pub(super) fn from_number(number: u64) -> Self {
        Self::new(Nesting(number >> 4), Leaf(1 << (number % 16) & (Leaf::KINDS | Leaf::SIGNED)))
    }

    /// The tag's text, if it has no nesting.
    #[inline]
    pub(super) fn bare_tag(self) -> Option<&'static [u8]> {
        (self.nesting() == BARE).then(|| self.leaf().text())
    }
}

/// A value's type in each of its two forms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    /// As it was written.
    pub(super) usual: Type,
    /// With its tuples and unit variants as objects, looking through sequences.
    pub(super) as_objects: Type,
}

/// The core's writer gives this to objects.
impl Default for Shape {
    fn default() -> Self {
        Self::OBJECT
    }
}

impl Shape {
    /// No value: a `None` that was left out, or the elements of an empty array.
    pub(super) const NONE: Self = Self::of(Leaf::NONE);
    pub(super) const OBJECT: Self = Self::of(Leaf::OBJECT);

    /// A value with only one form.
    #[inline]
    pub(super) const fn of(leaf: Leaf) -> Self {
        let only = Type::new(BARE, leaf);
        Self { usual: only, as_objects: only }
    }

    pub(super) fn unit_variant(levels_left: usize) -> Self {
        let object = Leaf(Leaf::OBJECT.0 | if levels_left < 2 { Leaf::TOO_DEEP } else { 0 });
        Self { as_objects: Type::new(BARE, object), ..Self::of(Leaf::STRING) }
    }

    #[inline]
    pub(super) fn covers(self, other: Self) -> bool {
        self.usual.covers(other.usual) & self.as_objects.covers(other.as_objects)
    }
}

/// The inner parts of the nestings that are too deep for one word, each numbered by its place from 1.
#[derive(Default)]
pub(super) struct Nestings(Vec<Nesting>);

impl Nestings {
    /// The shape of a sequence of `elements`.
    #[inline]
    pub(super) fn wrap(&mut self, sequence: Sequence, elements: Shape) -> Shape {
        let usual = self.wrap_type(sequence, elements.usual);
        let as_objects = match sequence {
            Sequence::Tuple => Shape::OBJECT.usual,
            _ if elements.as_objects == elements.usual => usual,
            _ => self.wrap_type(sequence, elements.as_objects),
        };
        Shape { usual, as_objects }
    }

    #[inline]
    fn wrap_type(&mut self, sequence: Sequence, element: Type) -> Type {
        let mut nesting = element.nesting().0;
        if nesting & 0x8000 != 0 {
            self.0.push(Nesting(nesting));
            nesting = (self.0.len() as u64) << 16 | 1;
        }
        Type::new(Nesting(nesting + (nesting & 0xffff) + u64::from(sequence == Sequence::Set)), element.leaf())
    }

    /// The one type that holds the values of both.
    pub(super) fn merge(&self, a: Type, b: Type) -> Type {
        let (mut in_a, mut in_b) = (self.letters(a.nesting()), self.letters(b.nesting()));
        loop {
            match (in_a.next(), in_b.next()) {
                (Some(left), Some(right)) if left == right => {}
                (None, None) => return Type::new(a.nesting(), Leaf(a.leaf().0 | b.leaf().0)),
                // Empty arrays fit any deeper type.
                (None, _) if a.leaf() == Leaf::NONE => return b,
                (_, None) if b.leaf() == Leaf::NONE => return a,
                _ => return Type::CONFLICT,
            }
        }
    }

    /// `A` or `S` for each sequence, outermost first.
    fn letters(&self, Nesting(mut rest): Nesting) -> impl Iterator<Item = u8> {
        iter::from_fn(move || {
            if rest & 0xffff == 1 {
                rest = self.0[((rest >> 16) as usize).checked_sub(1)?].0;
            }
            let letter = if rest & 1 == 1 { b'S' } else { b'A' };
            rest = rest & !0xffff | (rest & 0xffff) >> 1;
            Some(letter)
        })
    }

    /// Appends a type's tag.
    #[inline]
    pub(super) fn write_tag(&self, of: Type, out: &mut Buffer) {
        if let Some(&[letter]) = of.bare_tag() { out.push(letter) } else { self.write_any_tag(of, out) }
    }

    fn write_any_tag(&self, of: Type, out: &mut Buffer) {
        self.letters(of.nesting()).for_each(|letter| out.extend(&[letter, b'<']));
        out.extend(of.leaf().text());
        self.letters(of.nesting()).for_each(|_| out.push(b'>'));
    }
}
