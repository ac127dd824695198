//! What a format must say for a value to be written.

use super::{Context, Position, ValueWriter};
use crate::error::Result;
use crate::kernel::Buffer;
use crate::order::KeyOrder;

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
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    /// Any number of elements.
    List,
    /// A fixed number of elements.
    Tuple,
    /// Either, marked as a set.
    Set,
}

/// A format's rules for writing. A value of the type has its options, and what it remembers between values.
pub trait Format: Sized {
    /// The order of a map's keys.
    type Order: KeyOrder;
    /// What a value tells whatever holds it: serde's `Ok`.
    type Shape: Copy;
    /// What the format knows of an open list.
    type List;
    /// What follows the text of a member's name.
    const AFTER_NAME: &'static [u8];
    /// Whether a struct's fields are sorted, as a map's keys are, or stay as they were declared.
    const SORTS_FIELDS: bool;

    /// Writes a null, or nothing at all in a [`Place::Field`].
    fn null(value: ValueWriter<'_, Self>, null: Null) -> Result<Self::Shape>;
    /// Writes a boolean.
    fn boolean(value: ValueWriter<'_, Self>, boolean: bool) -> Result<Self::Shape>;
    /// Writes an integer of a signed type.
    fn signed(value: ValueWriter<'_, Self>, integer: i64) -> Result<Self::Shape>;
    /// Writes an integer of an unsigned type, or one too large for an `i64`.
    fn unsigned(value: ValueWriter<'_, Self>, integer: u64) -> Result<Self::Shape>;
    /// Writes an integer that fits neither an `i64` nor a `u64`, given in decimal.
    fn wide_integer(value: ValueWriter<'_, Self>, digits: &str) -> Result<Self::Shape>;
    /// Writes a float.
    fn float(value: ValueWriter<'_, Self>, float: f64) -> Result<Self::Shape>;
    /// Writes bytes, or the link that their marker makes of them.
    fn bytes(value: ValueWriter<'_, Self>, bytes: &[u8]) -> Result<Self::Shape>;
    /// Writes what stands before a string.
    fn open_string(value: &mut ValueWriter<'_, Self>) -> Result<Self::Shape>;
    /// Writes a variant that has no data.
    fn unit_variant(value: ValueWriter<'_, Self>, name: &'static str) -> Result<Self::Shape>;

    /// Writes what stands before a list, which claims to have `len` elements.
    fn open_list(value: &mut ValueWriter<'_, Self>, sequence: Sequence, len: Option<usize>) -> Result<Self::List>;
    /// Takes note of the element that was written from the comma at `start` on.
    fn add_element(&mut self, list: &mut Self::List, start: Position, element: Self::Shape) -> Result<()>;
    /// Finishes the list of `len` elements whose brackets stand from `start` on.
    fn close_list(
        context: &mut Context<Self>,
        list: &mut Self::List,
        start: Position,
        len: usize,
    ) -> Result<Self::Shape>;

    /// Writes what stands before an object.
    fn open_object(place: Place, out: &mut Buffer);
    /// Finishes the object whose braces stand from `start` on.
    fn close_object(context: &mut Context<Self>, start: Position) -> Result<Self::Shape>;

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
    fn finish(_context: &mut Context<Self>, _top: Self::Shape) -> Result<()> {
        Ok(())
    }
}
