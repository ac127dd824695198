//! The lists and objects that a format's `Serializer` hands out.

use serde::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant,
};

use crate::error::{Error, Result};
use crate::write::Compound;

/// The top value of a document in a public `Serializer`, which finishes the document when it ends.
pub struct TopLevelCompound<C>(pub C);

macro_rules! forward_to_top_value {
    ($($trait:ident { $($method:ident($($name:ident)?))+ })*) => {$(
        impl<C: Compound + $trait<Error = Error>> $trait for TopLevelCompound<C> {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: ?Sized + Serialize>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.0.$method($($name,)? value)
            })+

            fn end(mut self) -> Result<()> {
                let top = self.0.close()?;
                self.0.context().finish(top)
            }
        }
    )*};
}

forward_to_top_value! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(name) }
    SerializeStructVariant { serialize_field(name) }
}
