//! A value's form: bytes that are equal exactly when the values are, and about as long as the text.
//!
//! Each part shows what it is and where it ends. The members of objects and sets are sorted.

use alloc::{boxed::Box, collections::BinaryHeap, vec::Vec};

use richjson_core::__private::read::{Kind, ListCursor, MapCursor, ValueDeserializer};

use super::hash::{Scalar, open_set};
use super::make_room;
use crate::Result;
use crate::de::Tag;

/// What a part of a form stands for.
enum Part {
    Null,
    Bool,
    Negative,
    Natural,
    Float,
    Timestamp,
    Bytes,
    String,
    Array,
    Set,
    Object,
    /// The end of an array, a set or an object.
    End,
}

/// Reads a value, and returns its form.
pub(super) fn form_of(value: ValueDeserializer<'_, '_, Tag>) -> Result<Box<[u8]>> {
    let mut form = Form(Vec::new());
    form.value(value)?;
    Ok(form.0.into())
}

struct Form(Vec<u8>);

impl Form {
    fn value(&mut self, mut value: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        match value.valid_kind()? {
            Kind::List => self.array(value),
            Kind::Set => self.set(value),
            Kind::Map => self.object(value),
            kind => return Scalar::read(kind, value, |scalar| self.scalar(&scalar)),
        }
        .map(|()| self.start(Part::End, 0))
    }

    fn scalar(&mut self, scalar: &Scalar<'_>) {
        match *scalar {
            Scalar::Null => self.start(Part::Null, 0),
            Scalar::Bool(boolean) => self.start(Part::Bool, boolean.into()),
            Scalar::Integer { is_negative: true, magnitude } => self.start(Part::Negative, magnitude),
            Scalar::Integer { is_negative: false, magnitude } => self.start(Part::Natural, magnitude),
            // A float with a short spelling often ends in zeros.
            Scalar::Float { bits } => self.start(Part::Float, bits.swap_bytes()),
            Scalar::Timestamp { seconds, nanos } => {
                self.start(Part::Timestamp, seconds.cast_unsigned());
                self.start(Part::Natural, nanos.into());
            }
            Scalar::Bytes(bytes) => self.bytes(Part::Bytes, bytes),
            Scalar::String(text) => self.bytes(Part::String, text.as_bytes()),
        }
    }

    fn array(&mut self, array: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        self.start(Part::Array, 0);
        let mut elements = ListCursor::open(array)?;
        while elements.advance()? {
            elements.read(|element| self.value(element))?;
        }
        Ok(())
    }

    fn set(&mut self, set: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        self.start(Part::Set, 0);
        let mut members = open_set(set)?;
        self.sorted(|form| {
            if !members.advance()? {
                return Ok(false);
            }
            members.read(|member| form.value(member)).map(|()| true)
        })
    }

    fn object(&mut self, object: ValueDeserializer<'_, '_, Tag>) -> Result<()> {
        self.start(Part::Object, 0);
        let mut members = MapCursor::preview(object)?;
        self.sorted(|form| {
            if !members.advance()? {
                return Ok(false);
            }
            form.bytes(Part::String, members.name().as_bytes());
            members.read(|value| form.value(value)).map(|()| true)
        })
    }

    /// Appends members until `next` says that there is none, and sorts them.
    fn sorted(&mut self, mut next: impl FnMut(&mut Self) -> Result<bool>) -> Result<()> {
        let first = self.0.len();
        let (mut members, mut start) = (Vec::new(), first);
        while next(self)? {
            make_room(&mut members, 1);
            members.push(start..self.0.len());
            start = self.0.len();
        }
        members.shrink_to_fit();
        let members: Vec<&[u8]> = members.into_iter().map(|member| &self.0[member]).collect();
        if !members.is_sorted() {
            // A heap sort is a fraction of the code of the usual one, and this is rare.
            let sorted = BinaryHeap::from(members).into_sorted_vec().concat();
            self.0[first..].copy_from_slice(&sorted);
        }
        Ok(())
    }

    fn bytes(&mut self, part: Part, bytes: &[u8]) {
        self.start(part, bytes.len() as u64);
        self.put(bytes);
    }

    /// Appends a byte for `part` and for the length of `number`, and then `number` without its leading zeros.
    #[inline(never)]
    fn start(&mut self, part: Part, number: u64) {
        let len = 8 - number.leading_zeros() as u8 / 8;
        self.put(&[(part as u8) << 4 | len]);
        self.put(&number.to_le_bytes()[..len.into()]);
    }

    #[inline(never)]
    fn put(&mut self, bytes: &[u8]) {
        make_room(&mut self.0, bytes.len());
        self.0.extend_from_slice(bytes);
    }
}
