//! Gives a host the maps that spell links and bytes, and refuses the plain maps that would read back as those.

use alloc::string::ToString;
use core::cell::Cell;
use core::cmp::{Ordering, min_by_key};
use core::fmt::Display;

use richjson_core::__private::kernel::{Buffer, valid_prefix};
use richjson_core::__private::text::Base;
use richjson_core::__private::{ENCODED_BASE64, Marker, with_key_text};
use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, Serializer};

use crate::adapter::spelling::{Newtype, Spelling};
use crate::adapter::write::{forward_elements, forward_lists, forward_scalars};
use crate::adapter::{BYTES, SLASH};
use crate::{Value, to_value};

/// What a value that has been written means to the map around it.
#[derive(Clone, Copy)]
enum Form {
    Text,
    /// A map that starts with a string under `"bytes"`.
    InsideOfBytes,
    Other,
}

/// Where a key sorts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    BeforeSlash,
    Slash,
    BeforeBytes,
    Bytes,
    Later,
}

impl Rank {
    fn of(key: &str) -> Self {
        match (key.cmp(SLASH), key.cmp(BYTES)) {
            (Ordering::Less, _) => Self::BeforeSlash,
            (Ordering::Equal, _) => Self::Slash,
            (_, Ordering::Less) => Self::BeforeBytes,
            (_, Ordering::Equal) => Self::Bytes,
            _ => Self::Later,
        }
    }
}

/// The form of a map whose first member after sorting is this one.
fn form_of_map<E: Error>(first: (Rank, Form)) -> Result<Form, E> {
    match first {
        (Rank::Slash, Form::Text | Form::InsideOfBytes) => Err(E::custom(
            "this map's first key after sorting is `/` and holds a form that DAG-JSON reserves for links or bytes; \
             rename the key, or put the map in a `JsonForm` to write what it spells",
        )),
        (Rank::Bytes, Form::Text) => Ok(Form::InsideOfBytes),
        _ => Ok(Form::Other),
    }
}

/// A value, and its form once it has been written.
pub(super) struct Spelt<'a, T: ?Sized>(&'a T, Cell<Form>);

impl<'a, T: ?Sized> Spelt<'a, T> {
    pub(super) fn new(value: &'a T) -> Self {
        Self(value, Cell::new(Form::Other))
    }
}

impl<T: ?Sized + Serialize> Serialize for Spelt<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Speller(serializer, &self.1))
    }
}

/// The host, and where to note the value's form.
struct Speller<'a, S>(S, &'a Cell<Form>);

impl<S: Serializer> Speller<'_, S> {
    fn text(self) -> S {
        self.1.set(Form::Text);
        self.0
    }

    /// A host would write null.
    fn finite(self, float: f64) -> Result<S, S::Error> {
        if float.is_finite() { Ok(self.0) } else { Err(Error::custom(format_args!("DAG-JSON cannot hold {float}"))) }
    }
}

impl<'a, S: Serializer> Serializer for Speller<'a, S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeMap = Members<'a, S::SerializeMap>;
    type SerializeStruct = Members<'a, S::SerializeStruct>;
    type SerializeStructVariant = Members<'a, S::SerializeStructVariant>;

    forward_scalars!();
    forward_lists!(Elements);

    fn serialize_f32(self, float: f32) -> Result<S::Ok, S::Error> {
        self.finite(float.into())?.serialize_f32(float)
    }

    fn serialize_f64(self, float: f64) -> Result<S::Ok, S::Error> {
        self.finite(float)?.serialize_f64(float)
    }

    fn serialize_char(self, c: char) -> Result<S::Ok, S::Error> {
        self.text().serialize_char(c)
    }

    fn serialize_str(self, text: &str) -> Result<S::Ok, S::Error> {
        self.text().serialize_str(text)
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.text().collect_str(value)
    }

    fn serialize_unit_variant(self, name: &'static str, index: u32, variant: &'static str) -> Result<S::Ok, S::Error> {
        self.text().serialize_unit_variant(name, index, variant)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<S::Ok, S::Error> {
        let mut text = Buffer::default();
        Base::Base64.encode(bytes, &mut text);
        Spelling::Bytes(valid_prefix(&text).into()).write_as(ENCODED_BASE64, self.0)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<S::Ok, S::Error> {
        let inside = Spelt::new(value);
        self.0.serialize_some(&inside).inspect(|_| self.1.set(inside.1.get()))
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(self, name: &'static str, value: &T) -> Result<S::Ok, S::Error> {
        if Marker::around::<T>(name).is_some_and(Marker::may_be_link_or_spelt) {
            return match to_value(Newtype(name, value)).map_err(Error::custom)? {
                Value::Link(link) => Spelling::Link(link.to_string()).write(self.0),
                other => other.serialize(self),
            };
        }
        let inside = Spelt::new(value);
        self.0.serialize_newtype_struct(name, &inside).inspect(|_| self.1.set(inside.1.get()))
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        let data = Spelt::new(value);
        let written = self.0.serialize_newtype_variant(name, index, variant, &data)?;
        self.1.set(form_of_map((Rank::of(variant), data.1.get()))?);
        Ok(written)
    }

    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap, S::Error> {
        Ok(Members::new(self.0.serialize_map(len)?, self.1))
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Self::SerializeStruct, S::Error> {
        Ok(Members::new(self.0.serialize_struct(name, len)?, self.1))
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStructVariant, S::Error> {
        let fields = Members::new(self.0.serialize_struct_variant(name, index, variant, len)?, self.1);
        Ok(Members { variant: Some(Rank::of(variant)), ..fields })
    }
}

struct Elements<C>(C);

forward_elements!(Elements, Spelt::new);

/// An open map, struct or struct variant.
struct Members<'a, C> {
    host: C,
    form: &'a Cell<Form>,
    /// The name of the variant around the members, if there is one.
    variant: Option<Rank>,
    /// The key whose value is to come.
    key: Rank,
    /// The member that sorts first.
    first: (Rank, Form),
}

impl<'a, C> Members<'a, C> {
    fn new(host: C, form: &'a Cell<Form>) -> Self {
        Self { host, form, variant: None, key: Rank::Later, first: (Rank::Later, Form::Other) }
    }

    fn note<T: ?Sized>(&mut self, key: Rank, written: Spelt<'_, T>) {
        self.first = min_by_key(self.first, (key, written.1.get()), |&(key, _)| key);
    }

    fn checked<E: Error>(self) -> Result<C, E> {
        let form = form_of_map(self.first)?;
        self.form.set(self.variant.map_or(Ok(form), |name| form_of_map((name, form)))?);
        Ok(self.host)
    }
}

impl<C: SerializeMap> SerializeMap for Members<'_, C> {
    type Ok = C::Ok;
    type Error = C::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), C::Error> {
        let written = with_key_text(key, |text| self.host.serialize_key(text).map(|()| self.key = Rank::of(text)));
        written.map_err(Error::custom)?
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), C::Error> {
        let value = Spelt::new(value);
        self.host.serialize_value(&value).map(|()| self.note(self.key, value))
    }

    fn end(self) -> Result<C::Ok, C::Error> {
        self.checked()?.end()
    }
}

macro_rules! fields {
    ($($compound:ident)*) => {$(
        impl<C: $compound> $compound for Members<'_, C> {
            type Ok = C::Ok;
            type Error = C::Error;

            fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<(), C::Error> {
                let value = Spelt::new(value);
                self.host.serialize_field(name, &value).map(|()| self.note(Rank::of(name), value))
            }

            fn end(self) -> Result<C::Ok, C::Error> {
                self.checked()?.end()
            }
        }
    )*};
}

fields!(SerializeStruct SerializeStructVariant);
