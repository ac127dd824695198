//! Checks that a set has no duplicate members. Both the reader and the writer call this on the set's text.
//!
//! Members are compared by value, so `{"a:i":"1","b:f":2}` and `{"b:f":2.0,"a:u":"1"}` are duplicates although their
//! text differs. To compare them, each member is converted to a *normal form*: a string of bytes that is the same for
//! two values exactly when the values are equal. The members are then sorted by their normal forms, which puts
//! duplicates next to each other.
//!
//! A normal form is a sequence of tokens, each of which says where it ends. The members of an object or of an inner set
//! appear in sorted order, so their order in the text does not matter. Both objects above have this normal form, if
//! `a` happens to sort first:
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

/// A member's normal form that is longer than this many bytes is replaced by a short number that stands for it.
/// Without that, a long value would be copied and hashed once for each set or object around it. Looking up the number
/// costs an allocation and a search, so the limit is set well above the length of a typical member.
const LONGEST_INLINE_FORM: usize = 1024;

/// The reader checks an unfinished set when it has this many members, and again whenever that count has grown
/// [`EARLY_CHECK_GROWTH`] times. So a flood of duplicates such as `[1,1,1,…` is rejected before it fills the memory.
/// Smaller sets take too little memory to be worth a second check.
const FIRST_EARLY_CHECK: usize = 64;

/// The factor by which an unfinished set must grow between two checks for duplicates. A lower factor would sort the
/// same members more often. A higher one would let duplicates pile up beyond the memory bound of 16 times the input.
const EARLY_CHECK_GROWTH: usize = 4;

/// The reader reuses a checker's buffers only after a set whose text is shorter than this many bytes. Reuse saves small
/// sets their allocations, whereas a large set's buffers should be freed before its members are deserialized.
const REUSE_LIMIT: usize = 4096;

/// What the reader remembers about sets from one value to the next.
#[derive(Default)]
pub(super) struct SetState {
    /// The text of the last outermost set that passed the check. The sets inside this range need no further check.
    checked: Range<usize>,
    /// The checker of the last small set, kept for its buffers.
    spare_checker: Option<Box<SetChecker>>,
}

/// Checks the set that the reader is about to enter, and then moves the lexer back to the start of the set.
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

/// Checks an outermost set that the writer has just finished. `text` is the set's tag, which is `tag_len` bytes long,
/// followed by the set itself, as in `S<u>["1","2"]`.
pub(crate) fn check_written(text: &[u8], tag_len: usize, has_envelopes: bool, checker: &mut SetChecker) -> Result<()> {
    // The writer has already enforced the limits.
    let settings = Settings { rules: Tag::top_level(has_envelopes), limits: Limits::NONE, is_canonical: false };
    let mut document = settings.open(text);
    let context = document.context();

    let tag_span = KeySpan { start: 0, len: tag_len };
    let tag = settings.rules.parse(&mut context.lexer, tag_span, tag_span, 0)?;
    context.lexer.advance(tag_len);

    // The whole set is in memory already, so checking parts of it early would gain nothing.
    checker.check(context.value(tag), usize::MAX).map_err(|mut error| {
        // An offset into text that is never output would mean nothing to the user.
        error.clear_offset();
        error
    })
}

/// Enters the set that comes next without checking it for duplicates.
#[inline]
pub(crate) fn open_unchecked_set<'a, 'de>(set: ValueDeserializer<'a, 'de, Tag>) -> Result<ListCursor<'a, 'de, Tag>> {
    let member_tag = set.rules.element_tag(&set.context.lexer);
    ListCursor::open_with(set.context, member_tag)
}

/// Pushes `record` onto `records`, and if they are full, grows them by a quarter instead of doubling them.
///
/// The record for one member can be many times longer than a short member's text, such as `1,`. With doubling, the
/// unused capacity would push the memory past the documented bound of 16 times the input.
#[inline]
pub(crate) fn push_compactly<T>(records: &mut Vec<T>, record: T) {
    if records.len() == records.capacity() {
        records.reserve_exact(records.len() / 4 + 8);
    }
    records.push(record);
}

/// The buffers for finding duplicates in a set. One checker can be used for many sets in turn.
///
/// The checker converts each member to a *normal form*: bytes that are equal exactly when the values are equal.
#[derive(Default)]
pub(crate) struct SetChecker<H = RandomState> {
    hasher: H,
    /// The normal forms of everything that has been read in the outermost set so far.
    forms: Vec<u8>,
    /// A stack with the finished members of each set and object that is still open, the outermost first.
    members: Vec<MemberForm>,
    /// The number that stands for each normal form longer than [`LONGEST_INLINE_FORM`].
    long_forms: BTreeMap<Box<[u8]>, usize>,
    /// How many members an unfinished set must have before it is first checked.
    first_early_check: usize,
}

/// Locates the normal form of one member of a set or an object.
#[derive(Clone, Copy)]
struct MemberForm {
    /// A hash of the normal form. Members are sorted by this first, so most comparisons never look at the bytes.
    hash: u32,
    /// The length of the normal form, which is at most [`LONGEST_INLINE_FORM`].
    len: u32,
    /// Where the normal form starts in [`SetChecker::forms`].
    start: usize,
    /// Where the member's value starts in the document's text.
    offset: usize,
}

impl MemberForm {
    fn range(&self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// The kinds of token from which a value's normal form is built. Each token also holds a number, whose meaning is
/// described below. Where none is described, the number is 0.
enum FormToken {
    Null,
    /// A boolean. Its number is 0 for false and 1 for true.
    Bool,
    /// An integer below zero. Its number is the integer's magnitude.
    Negative,
    /// An integer of zero or more, whether it is tagged `i` or `u`. Its number is the integer.
    NonNegative,
    /// A float. Its number is the float's bits, so `0.0` and `-0.0` differ.
    Float,
    /// A timestamp. Its number is the Unix time in seconds, and a `NonNegative` token with the nanoseconds follows.
    Timestamp,
    /// Binary data. Its number is the length of the decoded bytes, which follow the token.
    Bytes,
    /// A string or a member's name. Its number is the length of the unescaped UTF-8, which follows the token.
    String,
    Array,
    Set,
    Object,
    /// Closes an `Array`, a `Set` or an `Object`.
    End,
    /// Replaces the whole normal form of a long member. Its number identifies that form in [`SetChecker::long_forms`].
    LongForm,
}

impl<H: BuildHasher> SetChecker<H> {
    /// Moves past an outermost set, and fails if that set or any set inside it has a duplicate member.
    fn check(&mut self, set: ValueDeserializer<'_, '_, Tag>, first_early_check: usize) -> Result<()> {
        self.forms.clear();
        self.members.clear();
        self.long_forms.clear();
        self.first_early_check = first_early_check;
        self.push_set_members(set)
    }

    /// Reads a set, pushes its members onto the stack in sorted order, and fails if two of them are equal.
    fn push_set_members(&mut self, set: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let first_member = self.members.len();
        let mut next_check = self.first_early_check;
        let mut cursor = open_unchecked_set(set)?;
        while cursor.advance()? {
            if self.members.len() - first_member == next_check {
                self.reject_duplicates(first_member, &mut cursor.context.lexer)?;
                next_check *= EARLY_CHECK_GROWTH;
            }
            let start = self.forms.len();
            cursor.read(|member| self.push_member(start, member))?;
        }
        self.reject_duplicates(first_member, &mut cursor.context.lexer)
    }

    /// Reads an object, and pushes its members onto the stack in sorted order.
    fn push_object_members(&mut self, object: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let first_member = self.members.len();
        // Duplicate names in a large object are left to the pass that really reads or writes the object.
        let mut cursor = MapCursor::open_without_full_check(object)?;
        while cursor.advance()? {
            let start = self.forms.len();
            self.write_bytes(FormToken::String, cursor.name().as_bytes());
            cursor.read(|value| self.push_member(start, value))?;
        }
        self.sort_members(first_member);
        Ok(())
    }

    /// Reads a member's value and pushes the member onto the stack. The member's normal form begins at `start` in
    /// `forms`, where the name of an object's member has already been written.
    #[inline]
    fn push_member(&mut self, start: usize, value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let offset = value.context.lexer.position();
        self.write_value(value)?;

        if self.forms.len() - start > LONGEST_INLINE_FORM {
            let unused_number = self.long_forms.len();
            let number = *self.long_forms.entry(self.forms[start..].into()).or_insert(unused_number);
            self.forms.truncate(start);
            self.write_token(FormToken::LongForm, number as u64);
        }

        let form = &self.forms[start..];
        let hash = self.hasher.hash_one(form) as u32;
        push_compactly(&mut self.members, MemberForm { hash, len: form.len() as u32, start, offset });
        Ok(())
    }

    /// Sorts the stack from `first_member` on, so that equal members are adjacent and in document order.
    ///
    /// Members whose hashes collide are compared by their bytes, so collisions cost a little time and nothing else.
    fn sort_members(&mut self, first_member: usize) {
        let tie_breaker = |member: &MemberForm| (&self.forms[member.range()], member.offset);
        self.members[first_member..]
            .sort_unstable_by(|a, b| a.hash.cmp(&b.hash).then_with(|| tie_breaker(a).cmp(&tie_breaker(b))));
    }

    /// Sorts the members of a set, which are on the stack from `first_member` on, and fails if two of them are equal.
    /// The error points at the first member in document order that equals an earlier member.
    fn reject_duplicates(&mut self, first_member: usize, lexer: &mut Lexer<'_>) -> Result<()> {
        self.sort_members(first_member);
        let members = &self.members[first_member..];
        let are_equal =
            |a: MemberForm, b: MemberForm| a.hash == b.hash && self.forms[a.range()] == self.forms[b.range()];
        let equal_pairs = members.windows(2).filter(|pair| are_equal(pair[0], pair[1]));
        let Some(&[original, duplicate]) = equal_pairs.min_by_key(|pair| pair[1].offset) else { return Ok(()) };

        // Sorting has lost the members' indexes, but an index is the count of members that come earlier in the text.
        let index_of = |member: MemberForm| members.iter().filter(|other| other.offset < member.offset).count();
        let message = format!("a set's members must be unique, but this one equals member {}", index_of(original));
        let mut error = Error::new(ErrorKind::DuplicateMember, message);
        error.within_index(index_of(duplicate));
        Err(lexer.reject(duplicate.offset, error))
    }

    /// Reads a value and appends its normal form to `forms`. A debug build does not inline this function, because its
    /// locals would then enlarge the stack frames of the recursion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_value(&mut self, mut value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let kind = value.valid_kind()?;
        let lexer = &mut value.context.lexer;
        match kind {
            ValueKind::List | ValueKind::Set | ValueKind::Map => self.write_container(kind, value)?,
            ValueKind::Null => {
                value.null()?;
                self.write_token(FormToken::Null, 0);
            }
            ValueKind::Bool => self.write_token(FormToken::Bool, lexer.boolean()?.into()),
            ValueKind::Number => match value.number()? {
                Number::Signed(integer @ ..0) => self.write_token(FormToken::Negative, integer.unsigned_abs()),
                Number::Signed(integer) => self.write_token(FormToken::NonNegative, integer.unsigned_abs()),
                Number::Unsigned(integer) => self.write_token(FormToken::NonNegative, integer),
                // The low bytes of a float such as 1.0 are zero. Swapping the bytes lets `write_token` drop them.
                Number::Float(float) => self.write_token(FormToken::Float, float.to_bits().swap_bytes()),
                _ => unreachable!("TJSON's integers have 64 bits"),
            },
            ValueKind::Timestamp => {
                let time = lexer.parse_string(timestamp::parse)?;
                self.write_token(FormToken::Timestamp, time.timestamp().cast_unsigned());
                self.write_token(FormToken::NonNegative, time.timestamp_subsec_nanos().into());
            }
            ValueKind::Bytes => self.write_bytes(FormToken::Bytes, value.bytes()?),
            _ => self.write_bytes(FormToken::String, lexer.string()?.as_bytes()),
        }
        Ok(())
    }

    /// Reads an array, a set or an object and appends its normal form to `forms`.
    fn write_container(&mut self, kind: ValueKind, value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        let first_member = self.members.len();
        match kind {
            ValueKind::List => {
                self.write_token(FormToken::Array, 0);
                let mut cursor = ListCursor::open(value)?;
                while cursor.advance()? {
                    cursor.read(|element| self.write_value(element))?;
                }
            }
            ValueKind::Set => {
                self.write_token(FormToken::Set, 0);
                self.push_set_members(value)?;
            }
            _ => {
                self.write_token(FormToken::Object, 0);
                self.push_object_members(value)?;
            }
        }

        // The members of a set or an object were written in document order. Pop them from the stack, append a copy of
        // each in sorted order, and then remove the originals. An array pushes no members, so it stays as it is.
        let originals_end = self.forms.len();
        let mut originals_start = originals_end;
        for member in self.members.drain(first_member..) {
            self.forms.extend_from_within(member.range());
            originals_start = originals_start.min(member.start);
        }
        self.forms.drain(originals_start..originals_end);

        self.write_token(FormToken::End, 0);
        Ok(())
    }

    /// Appends a token that holds the length of `bytes`, and then the bytes themselves.
    #[inline]
    fn write_bytes(&mut self, token: FormToken, bytes: &[u8]) {
        self.write_token(token, bytes.len() as u64);
        self.forms.extend_from_slice(bytes);
    }

    /// Appends a token. Its first byte has the kind in the high four bits, and in the low four bits the count of bytes
    /// that follow. Those are the bytes of `number`, lowest first and without the zeros at the high end, which keeps a
    /// normal form about as short as its text. For example, `NonNegative` with 0x0102 is `32 02 01` in hexadecimal.
    #[inline]
    fn write_token(&mut self, token: FormToken, number: u64) {
        let zero_bytes = number.leading_zeros() as u8 / 8;
        self.forms.push((token as u8) << 4 | (8 - zero_bytes));
        self.forms.extend_from_slice(&number.to_le_bytes());
        self.forms.truncate(self.forms.len() - usize::from(zero_bytes));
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

    /// Returns the path of the first duplicate in a set of objects, with a hasher that maps every member to one hash.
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
