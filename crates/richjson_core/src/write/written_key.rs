//! A map's key as it stands, escaped, in the output.

use alloc::{string::String, vec::Vec};
use core::cmp::Ordering;
use core::iter;

use super::entries::KEY_OPEN;
use super::string::quoted_len;
use crate::order::KeyOrder;
use crate::read::decode_escape;

/// A key as it was written.
#[derive(Clone, Copy)]
pub(super) struct WrittenKey<'a> {
    pub(super) text: &'a [u8],
    pub(super) has_escape: bool,
}

impl<'a> WrittenKey<'a> {
    /// The key of the entry at the start of `text`.
    #[inline]
    pub(super) fn of_entry<O: KeyOrder>(text: &'a [u8]) -> Self {
        let text = &text[KEY_OPEN.len()..];
        let (len, has_escape) = quoted_len(text);
        Self { text: O::name(&text[..len]), has_escape }
    }

    /// The bytes that the text stands for. The writer escapes ASCII only.
    fn bytes(self) -> impl Iterator<Item = u8> + 'a {
        let mut rest = self.text;
        iter::from_fn(move || {
            let (byte, len) = match *rest.first()? {
                b'\\' => decode_escape(rest).map(|(escaped, len)| (escaped as u8, len)).ok()?,
                plain => (plain, 1),
            };
            rest = &rest[len..];
            Some(byte)
        })
    }

    #[inline]
    fn len(self) -> usize {
        if self.has_escape { self.bytes().count() } else { self.text.len() }
    }

    pub(super) fn unescaped(self) -> String {
        String::from_utf8_lossy(&self.bytes().collect::<Vec<_>>()).into_owned()
    }

    #[inline]
    pub(super) fn compare<O: KeyOrder>(self, other: Self) -> Ordering {
        if self.has_escape || other.has_escape {
            self.compare_escaped::<O>(other)
        } else {
            O::compare(self.text, other.text)
        }
    }

    #[cold]
    fn compare_escaped<O: KeyOrder>(self, other: Self) -> Ordering {
        let by_length = if O::SHORTER_FIRST { self.len().cmp(&other.len()) } else { Ordering::Equal };
        by_length.then_with(|| self.bytes().cmp(other.bytes()))
    }

    /// A number that orders keys as far as it can, given that all share their first `shared` bytes, none of them
    /// escaped. `text_on` is the output from the key on.
    #[inline]
    pub(super) fn rank<O: KeyOrder>(self, text_on: &[u8], shared: usize) -> u64 {
        let rest = Self { text: &self.text[shared..], ..self };
        let head = match text_on[shared..].first_chunk() {
            Some(&head) if !self.has_escape => {
                let past_key = u64::MAX.unbounded_shr(8 * rest.text.len().min(8) as u32);
                u64::from_be_bytes(head) & !past_key
            }
            _ => rest.bytes().zip((0..8).rev()).fold(0, |head, (byte, place)| head | u64::from(byte) << (8 * place)),
        };
        if !O::SHORTER_FIRST {
            return head;
        }
        match rest.len() {
            len @ ..=0xfe => (len as u64) << 56 | head >> 8,
            _ => u64::MAX,
        }
    }
}
