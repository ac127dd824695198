//! The serializer for an enum variant that has data. `value.rs` calls it for newtype, tuple and struct variants.
//!
//! Such a variant is an object with one member, such as `{"Move":[1,2]}`. One member needs no sorting, so this file
//! writes the braces and the name directly, around the serializer of the data.

use serde::ser::{Serialize, SerializeStruct, SerializeStructVariant, SerializeTuple, SerializeTupleVariant};

use super::format::{CompoundSerializer, Format, ValuePlace, ValueSerializer, WriteContext};
use super::output::OutputPosition;
use crate::error::{Error, Result};
use crate::kernel::{append_escaped, portable::is_all_plain};

type ShapeOf<C> = <<C as CompoundSerializer>::Format as Format>::Shape;

/// Writes an enum variant as `{"name":data}`, and adds the name to the path of any error in the data.
pub struct VariantSerializer<D> {
    name: &'static str,
    /// The position of the variant's opening brace.
    pub(super) start: OutputPosition,
    /// The serializer for the fields of a tuple variant or a struct variant.
    data: D,
}

impl<D> VariantSerializer<D> {
    /// Writes `{"name":`, and then calls `open_data` with the serializer for the variant's data.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open<'a, F: Format>(
        ValueSerializer { context, place, .. }: ValueSerializer<'a, F>,
        name: &'static str,
        open_data: impl FnOnce(ValueSerializer<'a, F>) -> Result<D>,
    ) -> Result<Self> {
        F::open_object(place, context.writer.out.buffer());
        let start = context.writer.enter()?;

        let out = context.writer.out.buffer();
        let prefix = context.format.name_prefix(name.as_bytes());
        // The name is normally a constant, so this condition is evaluated at compile time.
        if prefix.is_none() && is_all_plain(name.as_bytes()) {
            out.extend_all([b"{\"", name.as_bytes(), F::NAME_SUFFIX]);
        } else {
            out.extend_all([b"{\"", prefix.as_slice()]);
            append_escaped(out, name.as_bytes());
            out.extend(F::NAME_SUFFIX);
        }

        let data = open_data(ValueSerializer::new(context, ValuePlace::Member));
        Ok(Self { name, start, data: Error::in_key(data, name)? })
    }
}

/// Writes the closing brace of the variant whose opening brace is at `start`.
#[inline]
pub(super) fn close_variant<F: Format>(context: &mut WriteContext<F>, start: OutputPosition) -> Result<F::Shape> {
    context.writer.out.buffer().push(b'}');
    let shape = F::close_object(context, start)?;
    context.writer.leave().map(|()| shape)
}

impl<D: CompoundSerializer> CompoundSerializer for VariantSerializer<D> {
    type Format = D::Format;

    fn context(&mut self) -> &mut WriteContext<D::Format> {
        self.data.context()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<ShapeOf<D>> {
        Error::in_key(self.data.close(), self.name)?;
        close_variant(self.data.context(), self.start)
    }
}

impl<D: CompoundSerializer + SerializeTuple<Error = Error>> SerializeTupleVariant for VariantSerializer<D> {
    type Ok = ShapeOf<D>;
    type Error = Error;

    #[inline]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        Error::in_key(self.data.serialize_element(value), self.name)
    }

    #[inline]
    fn end(mut self) -> Result<Self::Ok> {
        self.close()
    }
}

impl<D: CompoundSerializer + SerializeStruct<Error = Error>> SerializeStructVariant for VariantSerializer<D> {
    type Ok = ShapeOf<D>;
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        Error::in_key(self.data.serialize_field(name, value), self.name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(mut self) -> Result<Self::Ok> {
        self.close()
    }
}
