//! An enum's variant with data: a map of one member.

use serde::ser::{Serialize, SerializeStruct, SerializeStructVariant, SerializeTuple, SerializeTupleVariant};

use super::{Compound, Format, Place, Position, ValueSerializer, WriteContext};
use crate::error::{Error, Result};
use crate::kernel::{append_escaped, portable::is_all_plain};

type ShapeOf<C> = <<C as Compound>::Format as Format>::Shape;

/// Writes a variant's data inside a map of one member, putting its name in the path of any error.
pub struct Variant<D> {
    name: &'static str,
    start: Position,
    data: D,
}

impl<D> Variant<D> {
    /// Opens the map, and then the data with `open`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open<'a, F: Format>(
        ValueSerializer { context, place, .. }: ValueSerializer<'a, F>,
        name: &'static str,
        open: impl FnOnce(ValueSerializer<'a, F>) -> Result<D>,
    ) -> Result<Self> {
        F::open_object(place, context.writer.out.end());
        let start = context.writer.enter()?;
        let (out, prefix) = (context.writer.out.end(), context.format.name_prefix(name.as_bytes()));
        if prefix.is_none() && is_all_plain(name.as_bytes()) {
            out.extend_all([b"{\"", name.as_bytes(), F::NAME_SUFFIX]);
        } else {
            out.extend_all([b"{\"", prefix.as_slice()]);
            append_escaped(out, name.as_bytes());
            out.extend(F::NAME_SUFFIX);
        }
        Ok(Self { name, start, data: Error::in_key(open(ValueSerializer::new(context, Place::Member)), name)? })
    }
}

impl Variant<()> {
    /// Writes a variant whose data is one value.
    #[inline]
    pub(super) fn newtype<F: Format, T: ?Sized + Serialize>(
        ValueSerializer { context, place, marker }: ValueSerializer<'_, F>,
        name: &'static str,
        value: &T,
    ) -> Result<F::Shape> {
        let start =
            Self::open(ValueSerializer { context, place, marker }, name, |data| value.serialize(data).map(drop))?.start;
        close_variant(context, start)
    }
}

#[inline]
fn close_variant<F: Format>(context: &mut WriteContext<F>, start: Position) -> Result<F::Shape> {
    context.writer.out.end().push(b'}');
    let shape = F::close_object(context, start)?;
    context.writer.leave().map(|()| shape)
}

impl<D: Compound> Compound for Variant<D> {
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

impl<D: Compound + SerializeTuple<Error = Error>> SerializeTupleVariant for Variant<D> {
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

impl<D: Compound + SerializeStruct<Error = Error>> SerializeStructVariant for Variant<D> {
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
