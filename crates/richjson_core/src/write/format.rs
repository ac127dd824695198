//! What a format must say for a value to be written, and what it is given to write with.

use alloc::vec::Vec;

use cid::Version;

use super::{Position, Writer};
use crate::error::Result;
use crate::kernel::Buffer;
use crate::marker::Marker;
use crate::order::KeyOrder;
use crate::text::{Base, write_bool, write_i64, write_u64};

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// It is the whole document.
    Top,
    /// In a list.
    Element,
    /// After a name.
    Member,
    /// Directly after the name of a struct's field, where a format may leave `None` out.
    Field,
}

impl From<Place> for () {
    fn from(_: Place) {}
}

/// The values that JSON writes as `null`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Null {
    /// `None`
    None,
    /// `()`
    Unit,
    /// A struct with no fields and no braces.
    UnitStruct,
}

/// The values that JSON writes as an array.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sequence {
    /// Any number of elements.
    #[default]
    List,
    /// A fixed number of elements.
    Tuple,
    /// Either, marked as a set.
    Set,
}

/// A format's rules for writing. A value of the type has its options, and what it remembers between values.
///
/// What a format leaves out is as in JSON.
pub trait Format: Sized + 'static {
    /// The order of a map's keys.
    type Order: KeyOrder;
    /// [`Place`], or `()` if it makes no difference, which lets a [`ValueSerializer`] travel in two registers.
    type Place: Copy + PartialEq + From<Place>;
    /// What a value tells whatever holds it: serde's `Ok`.
    type Shape: Copy + Default;
    /// What the format knows of an open list.
    type List: Default;
    /// What follows the text of a member's name.
    const NAME_SUFFIX: &'static [u8] = b"\":";
    /// Whether a struct's fields are sorted, as a map's keys are, or stay as they were declared.
    const SORTS_FIELDS: bool = true;

    /// Writes a float.
    fn float(value: ValueSerializer<'_, Self>, float: f64) -> Result<Self::Shape>;
    /// Writes bytes.
    fn bytes(value: ValueSerializer<'_, Self>, bytes: &[u8]) -> Result<Self::Shape>;
    /// Writes a checked CID.
    fn link(value: ValueSerializer<'_, Self>, cid: &[u8], version: Version) -> Result<Self::Shape>;

    /// Writes a null, or nothing at all in a [`Place::Field`].
    #[inline]
    fn null(value: ValueSerializer<'_, Self>, _null: Null) -> Result<Self::Shape> {
        value.append(|out| out.extend(b"null"))
    }

    /// Writes a boolean.
    #[inline]
    fn boolean(value: ValueSerializer<'_, Self>, boolean: bool) -> Result<Self::Shape> {
        value.append(|out| write_bool(boolean, out))
    }

    /// Writes an integer of a signed type.
    #[inline]
    fn signed(value: ValueSerializer<'_, Self>, integer: i64) -> Result<Self::Shape> {
        value.append(|out| write_i64(integer, out))
    }

    /// Writes an integer of an unsigned type, or one too large for an `i64`.
    #[inline]
    fn unsigned(value: ValueSerializer<'_, Self>, integer: u64) -> Result<Self::Shape> {
        value.append(|out| write_u64(integer, out))
    }

    /// Writes an integer that fits neither an `i64` nor a `u64`, given in decimal.
    fn wide_integer(value: ValueSerializer<'_, Self>, digits: &str) -> Result<Self::Shape> {
        value.append(|out| out.extend(digits.as_bytes()))
    }

    /// Decodes bytes that were given as text.
    fn decode_bytes(&self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        Base::decode_base64(text, out)
    }

    /// Writes what stands before a string.
    fn open_string(_value: &mut ValueSerializer<'_, Self>) -> Result<Self::Shape> {
        Ok(Default::default())
    }

    /// Writes a variant that has no data.
    fn unit_variant(value: ValueSerializer<'_, Self>, name: &'static str) -> Result<Self::Shape> {
        serde::Serializer::serialize_str(value, name)
    }

    /// Writes what stands before a list, which claims to have `len` elements.
    fn open_list(
        _value: &mut ValueSerializer<'_, Self>,
        _sequence: Sequence,
        _len: Option<usize>,
    ) -> Result<Self::List> {
        Ok(Default::default())
    }

    /// Takes note of the element that was written from the comma at `start` on.
    fn add_element(&mut self, _list: &mut Self::List, _start: Position, _element: Self::Shape) -> Result<()> {
        Ok(())
    }

    /// Finishes the list of `len` elements whose brackets stand from `start` on.
    fn close_list(
        _: &mut WriteContext<Self>,
        _list: &mut Self::List,
        _start: Position,
        _len: usize,
    ) -> Result<Self::Shape> {
        Ok(Default::default())
    }

    /// Writes what stands before an object.
    fn open_object(_place: Self::Place, _out: &mut Buffer) {}

    /// Finishes the object whose braces stand from `start` on.
    fn close_object(_context: &mut WriteContext<Self>, _start: Position) -> Result<Self::Shape> {
        Ok(Default::default())
    }

    /// Whether a field's value wrote nothing, so that its name must go too.
    fn is_left_out(_value: Self::Shape) -> bool {
        false
    }

    /// What is put before a member's `name`, if the format has a use of its own for that name.
    fn name_prefix(&self, _name: &[u8]) -> Option<u8> {
        None
    }

    /// Forgets an unfinished document.
    fn reset(&mut self) {}

    /// Finishes the document.
    fn finish(_context: &mut WriteContext<Self>, _top: Self::Shape) -> Result<()> {
        Ok(())
    }
}

/// Everything that lasts from one value of a document to the next.
pub struct WriteContext<F> {
    /// The text.
    pub writer: Writer,
    /// The format's options and its own memory.
    pub format: F,
}

/// Writes one value.
pub struct ValueSerializer<'a, F: Format> {
    /// The document.
    pub context: &'a mut WriteContext<F>,
    /// Where the value stands.
    pub place: F::Place,
    /// What the newtypes around it say.
    pub marker: Marker,
}

impl<'a, F: Format> ValueSerializer<'a, F> {
    /// A value with no marker.
    #[inline]
    pub fn new(context: &'a mut WriteContext<F>, place: Place) -> Self {
        Self { context, place: place.into(), marker: Marker::None }
    }

    /// Where the value's text goes.
    #[inline]
    pub fn out(self) -> &'a mut Buffer {
        self.context.writer.out.end()
    }

    /// Appends a value that cannot fail and has nothing to tell.
    #[inline]
    pub fn append(self, write: impl FnOnce(&mut Buffer)) -> Result<F::Shape> {
        write(self.out());
        Ok(Default::default())
    }
}

/// A value that serde gives in parts.
pub trait Compound {
    /// The format that it is written in.
    type Format: Format;

    /// The document.
    fn context(&mut self) -> &mut WriteContext<Self::Format>;
    /// Does what `end` does, without letting go of the document.
    fn close(&mut self) -> Result<<Self::Format as Format>::Shape>;
}
