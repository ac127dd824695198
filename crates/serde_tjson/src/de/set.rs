//! Checks that a TJSON set has no duplicate members. Both the deserializer and the serializer run this check on the
//! set's JSON text.
//!
//! Members are compared by value, so `{"a:i":"1","b:f":2}` and `{"b:f":2.0,"a:u":"1"}` are duplicates although their
//! text differs. To compare them, each member is converted to a *canonical encoding*: bytes that are the same for two
//! values exactly when the values are equal. Sorting the members by their encodings puts duplicates side by side.
//!
//! An encoding is a sequence of tokens, each of which stores its own length. The members of an object or of an inner
//! set are encoded in sorted order, so their order in the text does not matter. If `a` happens to sort first, both
//! objects above have this encoding:
//!
//! ```text
//! Object  String(1) a  NonNegative(1)  String(1) b  Float(2.0)  End
//! ```
//!
//! One pass over an outermost set checks all the sets inside it too, so the time is O(n log n) at any depth.

use alloc::{boxed::Box, collections::BTreeMap, format, vec::Vec};
use core::hash::BuildHasher;
use core::ops::Range;

use richjson_core::__private::read::{KeySpan, Lexer, ListCursor, MapCursor, Settings, ValueDeserializer, ValueKind};
use richjson_core::__private::text::{Number, timestamp};
use richjson_core::__private::{ErrorExt, Limits, RandomState};

use super::tag::Tag;
use crate::{Error, ErrorKind, Result};

/// To find duplicates in a set, each member is encoded as bytes. An encoding longer than this is stored in a table and
/// replaced by a short ID, so that it is not copied and hashed again for each set or object around it. A table lookup
/// costs an allocation and a search, so the limit is well above the length of a typical member.
const MAX_INLINE_LEN: usize = 1024;

/// While a set is being read, it is checked for duplicates as soon as it has this many members, and again each time
/// that it grows by the factor [`EARLY_CHECK_GROWTH`]. This rejects a huge input such as `[1,1,1,…` before it fills the
/// memory. A smaller set uses little memory, so it is checked only at its end.
const FIRST_EARLY_CHECK: usize = 64;

/// While a large set is being read, it is checked for duplicates each time that its member count grows by this factor.
/// A lower factor would sort the same members more often. A higher one would let duplicates use more memory than the
/// documented limit, which is 16 times the size of the input.
const EARLY_CHECK_GROWTH: usize = 4;

/// If a set's text is shorter than this many bytes, its `SetChecker` is kept for the next set, to avoid allocating new
/// buffers. After a longer set the checker is dropped, so that its large buffers are freed before the set's members are
/// deserialized.
const REUSE_LIMIT: usize = 4096;

/// The state that the deserializer keeps between its checks for duplicates in sets.
#[derive(Default)]
pub(super) struct SetState {
    /// The byte range of the last outermost set that was found to have no duplicates. That check covered all the sets
    /// nested in this range, so they are not checked again.
    checked: Range<usize>,
    /// A checker left over from an earlier set. Reusing it avoids allocating new buffers.
    spare_checker: Option<Box<SetChecker>>,
}

/// Fails if `set` has duplicate members. Otherwise moves the lexer back to the start of the set, so that the caller can
/// deserialize it.
#[inline(never)]
pub(super) fn check_before_reading(set: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
    let ValueDeserializer { context, rules: tag } = set;
    let start = context.lexer.position();
    if context.state.sets.checked.contains(&start) {
        return Ok(());
    }

    let mut checker = context.state.sets.spare_checker.take().unwrap_or_default();
    checker.check(context.value(tag), FIRST_EARLY_CHECK)?;
    let end = context.lexer.position();
    context.lexer.seek(start);

    context.state.sets.checked = start..end;
    if end - start < REUSE_LIMIT {
        context.state.sets.spare_checker = Some(checker);
    }
    Ok(())
}

/// Fails if a set that was just serialized has duplicate members. `text` is the set's type tag followed by its JSON,
/// such as `S<u>["1","2"]` for a set of unsigned integers. `tag_len` is the length of the tag.
pub(crate) fn check_written(text: &[u8], tag_len: usize, has_envelopes: bool, checker: &mut SetChecker) -> Result<()> {
    // The serializer enforced the depth and size limits when it wrote `text`, so they are not checked again.
    let settings = Settings { rules: Tag::top_level(has_envelopes), limits: Limits::NONE, is_canonical: false };
    let mut document = settings.open(text);
    let context = document.context();

    let tag_span = KeySpan { start: 0, len: tag_len };
    let tag = settings.rules.parse(&mut context.lexer, tag_span, tag_span, 0)?;
    context.lexer.advance(tag_len);

    // `usize::MAX` turns off the duplicate checks partway through a set. Those exist to limit memory use, but this set
    // is already in memory.
    checker.check(context.value(tag), usize::MAX).map_err(|mut error| {
        // Remove the error's byte offset, because it refers to a temporary copy of the set that the user never sees.
        error.clear_offset();
        error
    })
}

/// Returns a cursor over the members of `set`, without checking them for duplicates.
#[inline]
pub(crate) fn open_unchecked_set<'a, 'de>(set: ValueDeserializer<'a, 'de, Tag>) -> Result<ListCursor<'a, 'de, Tag>> {
    let member_tag = set.rules.element_tag(&set.context.lexer);
    ListCursor::open_with(set.context, member_tag)
}

/// Like `Vec::push`, but grows a full vector by a quarter instead of doubling it.
///
/// The callers store one record for each member of a set or an object, and a record can be many times larger than a
/// short member such as `1,`. Doubling could then exceed the documented memory limit, which is 16 times the size of the
/// input.
#[inline]
pub(crate) fn push_compactly<T>(records: &mut Vec<T>, record: T) {
    if records.len() == records.capacity() {
        records.reserve_exact(records.len() / 4 + 8);
    }
    records.push(record);
}

/// Finds duplicate members in a set. One checker can be reused for many sets.
///
/// It converts each member to a *canonical encoding*: bytes that are equal exactly when the values are equal. Then it
/// sorts the members by their encodings and compares neighbors.
#[derive(Default)]
pub(crate) struct SetChecker<H = RandomState> {
    hasher: H,
    /// The values that have been read so far, one after another, encoded so that equal values have equal bytes.
    encodings: Vec<u8>,
    /// One entry for each member that has been read from a set or an object that is still open. This is a stack: the
    /// members of the innermost container come last.
    members: Vec<EncodedMember>,
    /// Maps each encoded member that is longer than [`MAX_INLINE_LEN`] to a short ID, which is compared in its place.
    long_member_ids: BTreeMap<Box<[u8]>, usize>,
    /// The member count at which a set is first checked for duplicates, without waiting for the end of the set.
    first_early_check: usize,
}

/// One member of a set or an object, encoded as bytes so that it can be sorted and compared with the other members.
#[derive(Clone, Copy)]
struct EncodedMember {
    /// A hash of the member's encoded bytes. Members are sorted by hash first, so most comparisons never read the
    /// bytes.
    hash: u32,
    /// The number of bytes in the encoded member. It is at most [`MAX_INLINE_LEN`], so it fits a `u32`.
    len: u32,
    /// The index of the member's first byte in the buffer [`SetChecker::encodings`].
    start: usize,
    /// The byte offset of the member's value in the JSON text.
    offset: usize,
}

impl EncodedMember {
    fn range(&self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// To compare the members of a set, each value is encoded as a sequence of tokens. A token consists of one of these
/// kinds and a `u64` payload. The payload is 0 unless the variant says otherwise.
enum TokenKind {
    Null,
    /// A boolean. The token's payload is 0 for false and 1 for true.
    Bool,
    /// An integer below zero. The token's payload is its absolute value.
    Negative,
    /// An integer of zero or more, whether its type is signed or unsigned. The token's payload is the integer.
    NonNegative,
    /// A float. The token's payload holds the float's bits, so `0.0` and `-0.0` count as different values.
    Float,
    /// A timestamp. The token's payload is the Unix time in seconds. A `NonNegative` token with the nanoseconds
    /// follows.
    Timestamp,
    /// Binary data. The token's payload is the number of bytes, and the bytes themselves follow the token.
    Bytes,
    /// A string or a member's name. The token's payload is its length in bytes, and its UTF-8 follows the token.
    String,
    Array,
    Set,
    Object,
    /// Marks the end of the contents of an array, a set or an object.
    End,
    /// A placeholder for a member whose encoding is longer than [`MAX_INLINE_LEN`] bytes. The token's payload is the ID
    /// that [`SetChecker::long_member_ids`] has for that encoding.
    LongMember,
}

impl<H: BuildHasher> SetChecker<H> {
    /// Reads `set` to its end, and fails if it or any set nested in it has a duplicate member.
    fn check(&mut self, set: ValueDeserializer<'_, '_, Tag>, first_early_check: usize) -> Result<()> {
        self.encodings.clear();
        self.members.clear();
        self.long_member_ids.clear();
        self.first_early_check = first_early_check;
        self.push_set_members(set)
    }

    /// Reads `set`, appends its members to `self.members` in sorted order, and fails if two of them are equal.
    fn push_set_members(&mut self, set: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let first_member = self.members.len();
        let mut next_check = self.first_early_check;
        let mut cursor = open_unchecked_set(set)?;
        while cursor.advance()? {
            if self.members.len() - first_member == next_check {
                self.reject_duplicates(first_member, &mut cursor.context.lexer)?;
                next_check *= EARLY_CHECK_GROWTH;
            }
            let start = self.encodings.len();
            cursor.read(|member| self.push_member(start, member))?;
        }
        self.reject_duplicates(first_member, &mut cursor.context.lexer)
    }

    /// Reads `object`, and appends its members to `self.members` in sorted order.
    fn push_object_members(&mut self, object: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let first_member = self.members.len();
        // To save memory, do not check all the keys of a large object for duplicates here. They are checked when the
        // object is actually deserialized or serialized.
        let mut cursor = MapCursor::open_without_full_check(object)?;
        while cursor.advance()? {
            let start = self.encodings.len();
            self.write_bytes(TokenKind::String, cursor.name().as_bytes());
            cursor.read(|value| self.push_member(start, value))?;
        }
        self.sort_members(first_member);
        Ok(())
    }

    /// Encodes one member of a set or an object into `self.encodings`, and records it in `self.members`. `start` is
    /// where the member begins in `self.encodings`. For an object's member, the caller has already written the name
    /// there.
    #[inline]
    fn push_member(&mut self, start: usize, value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let offset = value.context.lexer.position();
        self.write_value(value)?;

        if self.encodings.len() - start > MAX_INLINE_LEN {
            let unused_id = self.long_member_ids.len();
            let id = *self.long_member_ids.entry(self.encodings[start..].into()).or_insert(unused_id);
            self.encodings.truncate(start);
            self.write_token(TokenKind::LongMember, id as u64);
        }

        let encoding = &self.encodings[start..];
        let hash = self.hasher.hash_one(encoding) as u32;
        push_compactly(&mut self.members, EncodedMember { hash, len: encoding.len() as u32, start, offset });
        Ok(())
    }

    /// Sorts `self.members[first_member..]` so that equal members are adjacent, and in the order of the JSON text.
    ///
    /// Members with the same hash are compared by their bytes, so a hash collision cannot cause a wrong result.
    fn sort_members(&mut self, first_member: usize) {
        let tie_breaker = |member: &EncodedMember| (&self.encodings[member.range()], member.offset);
        self.members[first_member..]
            .sort_unstable_by(|a, b| a.hash.cmp(&b.hash).then_with(|| tie_breaker(a).cmp(&tie_breaker(b))));
    }

    /// Sorts `self.members[first_member..]`, which are the members of one set, and fails if two of them are equal. The
    /// error points at the first member in the JSON text that repeats an earlier one.
    fn reject_duplicates(&mut self, first_member: usize, lexer: &mut Lexer<'_>) -> Result<()> {
        self.sort_members(first_member);
        let members = &self.members[first_member..];
        let are_equal = |a: EncodedMember, b: EncodedMember| {
            a.hash == b.hash && self.encodings[a.range()] == self.encodings[b.range()]
        };
        let equal_pairs = members.windows(2).filter(|pair| are_equal(pair[0], pair[1]));
        let Some(&[original, duplicate]) = equal_pairs.min_by_key(|pair| pair[1].offset) else { return Ok(()) };

        // The error needs each member's index in the set. `members` is no longer in that order, so count the members
        // that come earlier in the text.
        let index_of = |member: EncodedMember| members.iter().filter(|other| other.offset < member.offset).count();
        let message = format!("a set's members must be unique, but this one equals member {}", index_of(original));
        let mut error = Error::new(ErrorKind::DuplicateMember, message);
        error.within_index(index_of(duplicate));
        Err(lexer.reject(duplicate.offset, error))
    }

    /// Reads `value` and appends it to `self.encodings`, encoded so that equal values have equal bytes.
    ///
    /// This is not inlined in a debug build, where its locals would enlarge each stack frame of the recursive caller.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_value(&mut self, mut value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let kind = value.valid_kind()?;
        let lexer = &mut value.context.lexer;
        match kind {
            ValueKind::List | ValueKind::Set | ValueKind::Map => self.write_container(kind, value)?,
            ValueKind::Null => {
                value.null()?;
                self.write_token(TokenKind::Null, 0);
            }
            ValueKind::Bool => self.write_token(TokenKind::Bool, lexer.boolean()?.into()),
            ValueKind::Number => match value.number()? {
                Number::Signed(integer @ ..0) => self.write_token(TokenKind::Negative, integer.unsigned_abs()),
                Number::Signed(integer) => self.write_token(TokenKind::NonNegative, integer.unsigned_abs()),
                Number::Unsigned(integer) => self.write_token(TokenKind::NonNegative, integer),
                // Swap the float's bytes to shorten its token. The low bytes of a float such as 1.0 are zero, but
                // `write_token` omits only zero bytes at the high end.
                Number::Float(float) => self.write_token(TokenKind::Float, float.to_bits().swap_bytes()),
                _ => unreachable!("TJSON's integers have 64 bits"),
            },
            ValueKind::Timestamp => {
                let time = lexer.parse_string(timestamp::parse)?;
                self.write_token(TokenKind::Timestamp, time.timestamp().cast_unsigned());
                self.write_token(TokenKind::NonNegative, time.timestamp_subsec_nanos().into());
            }
            ValueKind::Bytes => self.write_bytes(TokenKind::Bytes, value.bytes()?),
            _ => self.write_bytes(TokenKind::String, lexer.string()?.as_bytes()),
        }
        Ok(())
    }

    /// Reads an array, a set or an object, and appends its tokens to `self.encodings`.
    fn write_container(&mut self, kind: ValueKind, value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let first_member = self.members.len();
        match kind {
            ValueKind::List => {
                self.write_token(TokenKind::Array, 0);
                let mut cursor = ListCursor::open(value)?;
                while cursor.advance()? {
                    cursor.read(|element| self.write_value(element))?;
                }
            }
            ValueKind::Set => {
                self.write_token(TokenKind::Set, 0);
                self.push_set_members(value)?;
            }
            _ => {
                self.write_token(TokenKind::Object, 0);
                self.push_object_members(value)?;
            }
        }

        // Sort the encoded members of a set or an object, so that their order in the text does not affect equality.
        // `self.members` already lists them in sorted order, so append a copy of each and then remove the originals. An
        // array adds nothing to `self.members`, so its elements keep their order.
        let originals_end = self.encodings.len();
        let mut originals_start = originals_end;
        for member in self.members.drain(first_member..) {
            self.encodings.extend_from_within(member.range());
            originals_start = originals_start.min(member.start);
        }
        self.encodings.drain(originals_start..originals_end);

        self.write_token(TokenKind::End, 0);
        Ok(())
    }

    /// Appends a token whose payload is the length of `bytes`, and then the bytes themselves.
    #[inline]
    fn write_bytes(&mut self, kind: TokenKind, bytes: &[u8]) {
        self.write_token(kind, bytes.len() as u64);
        self.encodings.extend_from_slice(bytes);
    }

    /// Appends a token to `self.encodings`, as a header byte followed by `payload` in little-endian order. The
    /// payload's high zero bytes are omitted, which keeps an encoded value about as short as its JSON text.
    ///
    /// The header has `kind` in its high four bits and the number of payload bytes in its low four. For example, kind 3
    /// with the payload 0x0102 is `32 02 01` in hexadecimal.
    #[inline]
    fn write_token(&mut self, kind: TokenKind, payload: u64) {
        let zero_bytes = payload.leading_zeros() as u8 / 8;
        self.encodings.push((kind as u8) << 4 | (8 - zero_bytes));
        self.encodings.extend_from_slice(&payload.to_le_bytes());
        self.encodings.truncate(self.encodings.len() - usize::from(zero_bytes));
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use core::hash::{BuildHasherDefault, Hasher};

    use super::*;

    #[derive(Default)]
    struct AlwaysCollides;

    impl Hasher for AlwaysCollides {
        fn write(&mut self, _: &[u8]) {}

        fn finish(&self) -> u64 {
            7
        }
    }

    /// Checks a set of the objects `members` for duplicates, using a hasher for which all hashes collide. Returns the
    /// error path of the first duplicate, such as `[24]`.
    fn first_duplicate(members: &[&str]) -> Option<String> {
        let text = format!("S<O>[{}]", members.join(","));
        let settings = Settings { rules: Tag::top_level(true), limits: Limits::DEFAULT, is_canonical: false };
        let mut document = settings.open_str(&text);
        let context = document.context();
        let tag_span = KeySpan { start: 0, len: "S<O>".len() };
        let tag = settings.rules.parse(&mut context.lexer, tag_span, tag_span, 0).unwrap();
        context.lexer.advance(tag_span.len);

        let mut checker = SetChecker::<BuildHasherDefault<AlwaysCollides>>::default();
        checker.check(context.value(tag), FIRST_EARLY_CHECK).err().map(|error| error.path().into())
    }

    #[test]
    fn members_whose_hashes_collide_are_compared_exactly() {
        let distinct = [
            r#"{"$null:b":true}"#,
            r#"{"$:b":true}"#,
            r#"{"$:b":false}"#,
            r#"{"$:i":"1"}"#,
            r#"{"$:i":"-1"}"#,
            r#"{"$:f":1}"#,
            r#"{"$:f":1.5}"#,
            r#"{"$:f":0}"#,
            r#"{"$:f":-0}"#,
            r#"{"$:s":"1"}"#,
            r#"{"$:d16":"31"}"#,
            r#"{"$:t":"2016-12-31T23:59:60Z"}"#,
            r#"{"$:t":"2016-12-31T23:59:59Z"}"#,
            r#"{"$:A<i>":["1","2"]}"#,
            r#"{"$:A<i>":["2","1"]}"#,
            r#"{"$:A<i>":["12"]}"#,
            r#"{"$:S<i>":["1","2"]}"#,
            r#"{"$:A<s>":["ab","c"]}"#,
            r#"{"$:A<s>":["a","bc"]}"#,
            r#"{"$:A<A<>>":[[],[]]}"#,
            r#"{"$:A<A<A<>>>":[[[]]]}"#,
            r#"{"a:i":"1","2:S<f>":[1,2]}"#,
            r#"{"a:i":"12",":S<f>":[1,2]}"#,
            "{}",
        ];
        assert_eq!(first_duplicate(&distinct), None);

        let reencoded = r#"{"2:S<f>":[2,1.0],"\u0061:u":"1"}"#;
        for duplicate in distinct.into_iter().chain([reencoded]) {
            let members = [&distinct[..], &[duplicate]].concat();
            assert_eq!(first_duplicate(&members).as_deref(), Some("[24]"), "{duplicate}");
        }
    }
}
