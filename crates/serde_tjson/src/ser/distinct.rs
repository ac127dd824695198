//! The proof that a small set of scalars has no member twice, which is over twice as fast as reading it back.

use core::hash::BuildHasher;

use richjson_core::__private::RandomState;
use richjson_core::__private::kernel::quoted_len;

const FEW: usize = 64;

/// Whether it is certain that the `len` scalars in the written `array` are all spelt differently.
pub(super) fn are_few_and_distinct(array: &[u8], len: usize) -> bool {
    let (mut prints, hasher, mut rest) = ([0; FEW], RandomState::default(), array);
    len <= FEW
        && (0..len).all(|index| {
            let member_len = match &rest[1..] {
                [b'"', inside @ ..] => quoted_len(inside) + 2,
                bare => bare.iter().take_while(|byte| !matches!(byte, b',' | b']')).count(),
            };
            let member;
            (member, rest) = rest[1..].split_at(member_len);
            prints[index] = hasher.hash_one(member) as u32;
            !prints[..index].contains(&prints[index])
        })
}
