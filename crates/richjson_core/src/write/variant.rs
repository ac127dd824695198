//! An enum's variant with several fields: a tuple or a struct inside a map of one member.

use serde::ser::{Serialize, SerializeStruct, SerializeStructVariant, SerializeTuple, SerializeTupleVariant};

use crate::error::{Error, Result};

/// A tuple or a struct that can be a variant's data.
pub trait Payload {
    /// Closes the data, without letting go of the document.
    fn close(&mut self) -> Result<()>;
    /// Closes the map around the data, which starts at `start`.
    fn close_variant(&mut self, start: usize) -> Result<()>;
}

/// Writes a variant's fields, putting its name in the path of any error.
pub struct Variant<P> {
    name: &'static str,
    start: usize,
    payload: P,
}

impl<P: Payload> Variant<P> {
    /// A variant whose map starts at `start`, and whose data has just been opened.
    #[inline(always)]
    pub fn new(name: &'static str, start: usize, payload: Result<P>) -> Result<Self> {
        Ok(Self { name, start, payload: Error::in_key(payload, name)? })
    }

    #[inline(always)]
    fn close(mut self) -> Result<()> {
        Error::in_key(self.payload.close(), self.name)?;
        self.payload.close_variant(self.start)
    }
}

impl<P: Payload + SerializeTuple<Error = Error>> SerializeTupleVariant for Variant<P> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        Error::in_key(self.payload.serialize_element(value), self.name)
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.close()
    }
}

impl<P: Payload + SerializeStruct<Error = Error>> SerializeStructVariant for Variant<P> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        Error::in_key(self.payload.serialize_field(name, value), self.name)
    }

    #[inline(always)]
    fn end(self) -> Result<()> {
        self.close()
    }
}
