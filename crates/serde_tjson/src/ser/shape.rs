//! The types of values, and what the types of an array's elements merge to.

use alloc::vec::Vec;

use richjson_core::__private::kernel::Buffer;

/// What is innermost in a type, as a set of flags, so that merging is a union.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Leaf(u32);

impl Leaf {
    /// Nothing: all arrays so far were empty.
    pub(super) const NONE: Self = Self(0);
    pub(super) const BOOL: Self = Self(1);
    pub(super) const STRING: Self = Self(1 << 1);
    pub(super) const FLOAT: Self = Self(1 << 2);
    pub(super) const TIMESTAMP: Self = Self(1 << 3);
    pub(super) const BASE16: Self = Self(1 << 4);
    pub(super) const BASE32: Self = Self(1 << 5);
    pub(super) const BASE64: Self = Self(1 << 6);
    pub(super) const OBJECT: Self = Self(1 << 7);
    const INTEGER: u32 = 1 << 8;
    /// The flags below say which integers were among the values.
    const SIGNED: u32 = 1 << 9;
    const NEGATIVE: u32 = 1 << 10;
    const ABOVE_I64: u32 = 1 << 11;
    const KINDS: u32 = Self::SIGNED - 1;
    const CONFLICT: Self = Self(Self::KINDS);

    #[inline(always)]
    pub(super) fn signed(integer: i64) -> Self {
        Self(Self::INTEGER | Self::SIGNED | if integer < 0 { Self::NEGATIVE } else { 0 })
    }

    #[inline(always)]
    pub(super) fn unsigned(integer: u64) -> Self {
        Self(Self::INTEGER | if integer > i64::MAX as u64 { Self::ABOVE_I64 } else { 0 })
    }

    fn is_conflict(self) -> bool {
        const BOTH_ENDS: u32 = Leaf::NEGATIVE | Leaf::ABOVE_I64;
        let kinds = self.0 & Self::KINDS;
        kinds & kinds.wrapping_sub(1) != 0 || self.0 & BOTH_ENDS == BOTH_ENDS
    }

    #[inline(always)]
    pub(super) fn tag(self) -> &'static [u8] {
        match self {
            Self::NONE => b"",
            Self::BOOL => b"b",
            Self::STRING => b"s",
            Self::FLOAT => b"f",
            Self::TIMESTAMP => b"t",
            Self::BASE16 => b"d16",
            Self::BASE32 => b"d32",
            Self::BASE64 => b"d",
            Self::OBJECT => b"O",
            _ if self.0 & (Self::SIGNED | Self::ABOVE_I64) == Self::SIGNED => b"i",
            _ => b"u",
        }
    }
}

/// A leaf inside any number of arrays and sets.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Type {
    /// A number from [`Nestings`], or 0 for a bare leaf.
    nesting: u32,
    leaf: Leaf,
}

impl Type {
    pub(super) const OBJECT: Self = Self { nesting: 0, leaf: Leaf::OBJECT };
    const CONFLICT: Self = Self { nesting: 0, leaf: Leaf::CONFLICT };

    /// Whether this is the merger of types that disagree.
    #[inline]
    pub(super) fn is_conflict(self) -> bool {
        self.leaf.is_conflict()
    }

    /// Whether merging `other` into this would change nothing.
    #[inline(always)]
    fn covers(self, other: Self) -> bool {
        self.nesting == other.nesting && other.leaf.0 & !self.leaf.0 == 0
    }

    /// The tag, if it has no nesting.
    #[inline(always)]
    pub(super) fn bare_tag(self) -> Option<&'static [u8]> {
        (self.nesting == 0).then(|| self.leaf.tag())
    }

    pub(super) fn to_bits(self) -> u64 {
        u64::from(self.nesting) << 12 | u64::from(self.leaf.0)
    }

    pub(super) fn from_bits(bits: u64) -> Self {
        Self { nesting: (bits >> 12) as u32, leaf: Leaf(bits as u32 & 0xfff) }
    }
}

/// A value's type in each of its two forms.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Shape {
    /// As it was written.
    pub(super) usual: Type,
    /// With its tuples and unit variants as objects, looking through sequences.
    pub(super) as_objects: Type,
}

impl Shape {
    /// No value: a `None` that was left out, or the elements of an empty array.
    pub(super) const NONE: Self = Self::of(Leaf::NONE);
    pub(super) const OBJECT: Self = Self::of(Leaf::OBJECT);

    /// A value with only one form.
    #[inline(always)]
    pub(super) const fn of(leaf: Leaf) -> Self {
        let only = Type { nesting: 0, leaf };
        Self { usual: only, as_objects: only }
    }

    #[inline(always)]
    pub(super) fn is_none(self) -> bool {
        self.usual == Type::default()
    }

    #[inline(always)]
    pub(super) fn covers(self, other: Self) -> bool {
        self.usual.covers(other.usual) && self.as_objects.covers(other.as_objects)
    }
}

/// The two kinds of sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sequence {
    Array,
    Set,
}

impl Sequence {
    #[inline(always)]
    pub(super) fn letter(self) -> u8 {
        match self {
            Self::Array => b'A',
            Self::Set => b'S',
        }
    }
}

/// Numbers each chain of arrays and sets, so that a type of any depth is small and compares at once.
#[derive(Default)]
pub(super) struct Nestings {
    /// The chain numbered `n` is at `n - 1`.
    levels: Vec<Level>,
    /// The numbers of an array and of a set around a bare leaf, or 0 if there is none yet.
    around_leaf: [u32; 2],
}

struct Level {
    sequence: Sequence,
    inside: u32,
    around: [u32; 2],
}

impl Nestings {
    /// The type of a sequence of `element`s.
    #[inline]
    pub(super) fn wrap(&mut self, sequence: Sequence, element: Type) -> Type {
        let fresh = self.levels.len() as u32 + 1;
        let around = match element.nesting.checked_sub(1) {
            Some(index) => &mut self.levels[index as usize].around,
            None => &mut self.around_leaf,
        };
        let mut nesting = around[sequence as usize];
        if nesting == 0 {
            (nesting, around[sequence as usize]) = (fresh, fresh);
            self.levels.push(Level { sequence, inside: element.nesting, around: [0; 2] });
        }
        Type { nesting, leaf: element.leaf }
    }

    /// The one type that holds the values of both.
    pub(super) fn merge(&self, a: Type, b: Type) -> Type {
        if a.nesting == b.nesting {
            return Type { nesting: a.nesting, leaf: Leaf(a.leaf.0 | b.leaf.0) };
        }
        let (mut in_a, mut in_b) = (self.chain(a), self.chain(b));
        loop {
            match (in_a.next(), in_b.next()) {
                (Some(left), Some(right)) if left == right => {}
                // Empty arrays fit any deeper type.
                (None, _) if a.leaf == Leaf::NONE => return b,
                (_, None) if b.leaf == Leaf::NONE => return a,
                _ => return Type::CONFLICT,
            }
        }
    }

    /// The sequences around a type's leaf, outermost first.
    fn chain(&self, of: Type) -> impl Iterator<Item = Sequence> {
        let level = |nesting: u32| nesting.checked_sub(1).map(|index| &self.levels[index as usize]);
        core::iter::successors(level(of.nesting), move |outer| level(outer.inside)).map(|level| level.sequence)
    }

    /// Appends the tag of a type.
    pub(super) fn write_tag(&self, of: Type, out: &mut Buffer) {
        self.chain(of).for_each(|sequence| out.extend(&[sequence.letter(), b'<']));
        out.extend(of.leaf.tag());
        self.chain(of).for_each(|_| out.push(b'>'));
    }
}
