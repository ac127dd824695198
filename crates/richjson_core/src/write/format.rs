//! The [`Format`] trait, by which a format crate says how its text differs from JSON, and the types in its methods.
//!
//! The shared serializer writes strings, brackets and commas, and sorts members. It calls the format to write the
//! other scalars, and before and after each list and object. MemoDB JSON, for example, appends `{"map":` in
//! [`Format::open_object`] and `}` in [`Format::close_object`].

use alloc::vec::Vec;

use cid::Version;

use super::output::OutputPosition;
use super::writer::DocumentWriter;
use crate::error::Result;
use crate::kernel::Buffer;
use crate::marker::Marker;
use crate::order::KeyOrder;
use crate::text::{Base, write_bool, write_i64, write_u64};

/// Where in the document a value is being written.
#[derive(Clone, Copy, PartialEq)]
pub enum ValuePlace {
    /// The value is the whole document.
    TopLevel,
    /// The value is an element of a list.
    Element,
    /// The value belongs to a member of an object, such as a map's entry, and is written even if it is `None`.
    Member,
    /// The value directly follows the name of a struct's field. A format may omit the field if the value is `None`.
    Field,
}

/// The Rust values that JSON writes as `null`.
#[derive(Clone, Copy)]
pub enum NullKind {
    /// `Option::None`.
    None,
    /// The unit value, `()`.
    Unit,
    /// A unit struct, such as `struct Empty;`.
    UnitStruct,
}

/// The Rust values that JSON writes as an array.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum SequenceKind {
    /// A sequence of any length, such as a `Vec`.
    #[default]
    List,
    /// A tuple, a tuple struct or a fixed-size array.
    Tuple,
    /// A sequence or a tuple that the user marked as a set, with the `Set` newtype or this crate's `set` module.
    Set,
}

/// A format's rules for writing. The default methods write plain JSON.
///
/// A value of the implementing type holds the format's options, and any state that it keeps during a document.
pub trait Format: Sized + 'static {
    /// The order in which a map's keys are written.
    type Order: KeyOrder;

    /// What serializing a value returns to the enclosing list or object, as `Serializer::Ok`. TJSON returns the value's
    /// type, because it writes types into keys: `"ids:A<i>"` is an array of integers. The other formats return `()`.
    type Shape: Copy + Default;
    /// The state that the format keeps for each open list, or `()` if its lists are plain JSON arrays.
    type List: ListHooks<Self>;
    /// The bytes that are written after a member's name. In JSON they are the closing quote and the colon.
    const NAME_SUFFIX: &'static [u8] = b"\":";
    /// Whether a struct's fields are sorted like a map's keys. Otherwise they are written in declared order.
    const SORTS_FIELDS: bool = true;

    /// Writes a float, which may be NaN or infinite.
    fn float(serializer: ValueSerializer<'_, Self>, float: f64) -> Result<Self::Shape>;
    /// Writes a byte string.
    fn bytes(serializer: ValueSerializer<'_, Self>, bytes: &[u8]) -> Result<Self::Shape>;
    /// Writes a link. `cid` is a binary CID that has already been validated.
    fn link(serializer: ValueSerializer<'_, Self>, cid: &[u8], version: Version) -> Result<Self::Shape>;

    /// Writes `None`, `()` or a unit struct. In a struct's field, a format may write nothing and so omit the field.
    #[inline]
    fn null(serializer: ValueSerializer<'_, Self>, _kind: NullKind) -> Result<Self::Shape> {
        serializer.append(|out| out.extend(b"null"))
    }

    /// Writes a boolean.
    #[inline]
    fn boolean(serializer: ValueSerializer<'_, Self>, boolean: bool) -> Result<Self::Shape> {
        serializer.append(|out| write_bool(boolean, out))
    }

    /// Writes an integer of a signed type.
    #[inline]
    fn signed(serializer: ValueSerializer<'_, Self>, integer: i64) -> Result<Self::Shape> {
        serializer.append(|out| write_i64(integer, out))
    }

    /// Writes an integer of an unsigned type, or an `i128` that fits a `u64` but not an `i64`.
    #[inline]
    fn unsigned(serializer: ValueSerializer<'_, Self>, integer: u64) -> Result<Self::Shape> {
        serializer.append(|out| write_u64(integer, out))
    }

    /// Writes an integer that fits neither an `i64` nor a `u64`. `digits` is its decimal text.
    fn wide_integer(serializer: ValueSerializer<'_, Self>, digits: &str) -> Result<Self::Shape> {
        serializer.append(|out| out.extend(digits.as_bytes()))
    }

    /// Decodes the base64 `text` of a byte string that was passed as the map `{"/":{"bytes":"BASE64"}}`, and appends
    /// the bytes to `out`.
    fn decode_bytes(&self, text: &str, out: &mut Vec<u8>) -> Result<()> {
        Base::decode_base64(text, out)
    }

    /// Writes any text that the format puts before the opening quote of a string.
    fn open_string(_serializer: &mut ValueSerializer<'_, Self>) -> Result<Self::Shape> {
        Ok(Default::default())
    }

    /// Writes an enum variant that has no data.
    fn unit_variant(serializer: ValueSerializer<'_, Self>, name: &'static str) -> Result<Self::Shape> {
        serde::Serializer::serialize_str(serializer, name)
    }

    /// Writes any text that the format puts before the opening brace of an object.
    fn open_object(_place: ValuePlace, _out: &mut Buffer) {}

    /// Is called after an object's closing brace has been written. `_start` is the position of its opening brace.
    fn close_object(_context: &mut WriteContext<Self>, _start: OutputPosition) -> Result<Self::Shape> {
        Ok(Default::default())
    }

    /// Returns whether the format wrote nothing for a field's value, as it may for `None`. If so, the caller removes
    /// the field's name too. `_value` is what serializing the value returned.
    fn is_omitted(_value: Self::Shape) -> bool {
        false
    }

    /// Returns a byte to put in front of a member's name, if the name would otherwise clash with one that the format
    /// reserves. For example, TJSON's option `envelopes` reserves the key `$`, so a user's `$` is written as `$$`.
    fn name_prefix(&self, _name: &[u8]) -> Option<u8> {
        None
    }

    /// Clears any state that the previous document left in the format.
    fn reset(&mut self) {}

    /// Is called after the top-level value of a document has been written.
    fn finish(_context: &mut WriteContext<Self>, _top_level: Self::Shape) -> Result<()> {
        Ok(())
    }
}

/// The state that the format `F` keeps for one open list. The serializer calls these methods as it writes the list.
pub trait ListHooks<F: Format>: Default {
    /// Writes any text that the format puts before a list. `_len` is the length that serde announced, and may be wrong.
    fn open(_serializer: &mut ValueSerializer<'_, F>, _kind: SequenceKind, _len: Option<usize>) -> Result<Self> {
        Ok(Self::default())
    }

    /// Is called after each element of a list has been written. `_start` is the position of the comma before it.
    fn add_element(&mut self, _format: &mut F, _start: OutputPosition, _element: F::Shape) -> Result<()> {
        Ok(())
    }

    /// Is called after a list's closing bracket has been written. `_start` is the position of its opening bracket.
    fn close(&mut self, _context: &mut WriteContext<F>, _start: OutputPosition) -> Result<F::Shape> {
        Ok(Default::default())
    }
}

impl<F: Format> ListHooks<F> for () {}

/// The state that all values of a document share while they are serialized.
pub struct WriteContext<F> {
    /// The output text, together with the current nesting depth and the limits on depth and length.
    pub writer: DocumentWriter,
    /// The format's options and its own state.
    pub format: F,
}

/// The `serde::Serializer` that writes one value in the format `F`.
pub struct ValueSerializer<'a, F: Format> {
    /// The output and the state of the document that the value belongs to.
    pub context: &'a mut WriteContext<F>,
    /// Where in the document the value is: at top level, in a list or in an object.
    pub place: ValuePlace,
    /// Whether the value is a link, a timestamp, a set or another type that serde's data model lacks. Such a value
    /// arrives inside a newtype struct with a reserved name, which sets this field.
    pub marker: Marker,
}

impl<'a, F: Format> ValueSerializer<'a, F> {
    /// Creates the serializer for a value at `place`.
    #[inline]
    pub fn new(context: &'a mut WriteContext<F>, place: ValuePlace) -> Self {
        Self { context, place, marker: Marker::None }
    }

    /// Returns the buffer that the value's text is appended to.
    #[inline]
    pub fn out(self) -> &'a mut Buffer {
        self.context.writer.out.buffer()
    }

    /// Calls `write` to append the value's text, for a value that cannot fail to serialize.
    #[inline]
    pub fn append(self, write: impl FnOnce(&mut Buffer)) -> Result<F::Shape> {
        write(self.out());
        Ok(Default::default())
    }
}

/// A serializer for a list, an object or a variant that can be closed without being consumed.
///
/// Serde's `end` methods consume the serializer, together with its borrow of the document. `close` takes a reference
/// instead, so the caller can write more afterwards, such as the `}` that ends the variant `{"Move":[1,2]}`.
pub trait CompoundSerializer {
    /// The format that is being written.
    type Format: Format;

    /// Returns the output and the state of the document that is being written.
    fn context(&mut self) -> &mut WriteContext<Self::Format>;
    /// Writes the end of the list, object or variant. Call this exactly once, instead of serde's `end`.
    fn close(&mut self) -> Result<<Self::Format as Format>::Shape>;
}
