//! A map that is not opened for as long as it may turn out to be a link or bytes. Only a string is ever held back.

use core::mem;

use richjson_core::__private::foreign;
use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, SerializeStructVariant, Serializer};

use super::JsonForm;
use super::header::{Header, MapHeader, StructHeader, StructVariantHeader};
use super::peek::{Peek, Seen, Sink};
use crate::adapter::SLASH;
use crate::adapter::spelling::Spelling;
use crate::to_value;

pub(super) struct Pending<S: Serializer, H: Header<S>> {
    header: H,
    is_human_readable: bool,
    state: State<S, H::Open>,
}

enum State<S, Open> {
    Empty(S),
    /// The first key was `"/"`, and its value is to come.
    AtSlash(S),
    /// The only member so far has this value.
    Holding(S, Spelling),
    Open(Open),
    Failed,
}

impl<S: Serializer, H: Header<S>> Pending<S, H> {
    pub(super) fn new(serializer: S, header: H, may_spell: bool) -> Result<Self, S::Error> {
        let is_human_readable = serializer.is_human_readable();
        let state =
            if may_spell { State::Empty(serializer) } else { State::Open(header.open::<()>(serializer, None)?) };
        Ok(Self { header, is_human_readable, state })
    }

    /// Gives up waiting: this is a plain map.
    fn open(&mut self) -> Result<&mut H::Open, S::Error> {
        if !matches!(self.state, State::Open(_)) {
            self.state = State::Open(match mem::replace(&mut self.state, State::Failed) {
                State::Empty(serializer) => self.header.open::<()>(serializer, None)?,
                State::Holding(serializer, first) => self.header.open(serializer, Some(&first))?,
                _ => return Err(out_of_turn()),
            });
        }
        if let State::Open(open) = &mut self.state { Ok(open) } else { Err(out_of_turn()) }
    }

    fn take_unopened(&mut self) -> Result<S, S::Error> {
        match mem::replace(&mut self.state, State::Failed) {
            State::Empty(serializer) | State::AtSlash(serializer) => Ok(serializer),
            _ => Err(out_of_turn()),
        }
    }

    /// A copy of what cannot be serialized twice.
    fn copy<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<crate::Value, S::Error> {
        to_value(value).map_err(S::Error::custom).inspect_err(|_| self.state = State::Failed)
    }

    /// Takes the value of a first member called [`Header::KEY`].
    pub(super) fn first_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        if foreign::may_be_transcoder::<T>() {
            return self.copy(value).and_then(|copy| self.first_value(&copy));
        }
        let is_human_readable = self.is_human_readable;
        match value.serialize(Peek { sink: &mut *self, is_human_readable }) {
            Ok(Seen::Written(result)) => result,
            Ok(Seen::Spelling(first)) => self.take_unopened().map(|host| self.state = State::Holding(host, first)),
            Err(_) => self.write(value),
        }
    }

    pub(super) fn close(mut self) -> Result<S::Ok, S::Error> {
        match (self.state, H::KEY) {
            (State::Holding(serializer, spelling), SLASH) => spelling.write(serializer),
            (State::Holding(serializer, Spelling::Link(text)), _) => Spelling::Bytes(text).write(serializer),
            (State::Open(open), _) => H::close(open),
            (state, _) => {
                self.state = state;
                self.open()?;
                self.close()
            }
        }
    }
}

impl<S: Serializer, H: Header<S>> Sink for &mut Pending<S, H> {
    type Output = Result<(), S::Error>;

    fn write<T: ?Sized + Serialize>(self, value: &T) -> Self::Output {
        let serializer = self.take_unopened()?;
        self.header.open(serializer, Some(&JsonForm(value))).map(|open| self.state = State::Open(open))
    }
}

fn out_of_turn<E: Error>() -> E {
    E::custom("the keys and values of a map must alternate, and stop at the first error")
}

impl<S: Serializer> SerializeMap for Pending<S, MapHeader> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), S::Error> {
        if !matches!(self.state, State::Empty(_)) || foreign::is_json_number_key::<T>() {
            return self.open()?.serialize_key(key);
        }
        if foreign::may_be_transcoder::<T>() {
            return self.copy(key).and_then(|copy| self.serialize_key(&copy));
        }
        match (Peek { sink: (), is_human_readable: self.is_human_readable }).text(key) {
            Some(text) if text == SLASH => self.take_unopened().map(|host| self.state = State::AtSlash(host)),
            Some(text) => self.open()?.serialize_key(&text),
            None => self.open()?.serialize_key(key),
        }
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        match self.state {
            State::AtSlash(_) => self.first_value(value),
            _ => self.open()?.serialize_value(&JsonForm(value)),
        }
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        self.close()
    }
}

macro_rules! fields {
    ($($compound:ident for $header:ty),*) => {$(
        impl<S: Serializer> $compound for Pending<S, $header> {
            type Ok = S::Ok;
            type Error = S::Error;

            fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<(), S::Error> {
                match self.state {
                    State::Empty(_) if name == <$header as Header<S>>::KEY => self.first_value(value),
                    _ => self.open()?.serialize_field(name, &JsonForm(value)),
                }
            }

            fn end(self) -> Result<S::Ok, S::Error> {
                self.close()
            }
        }
    )*};
}

fields!(SerializeStruct for StructHeader, SerializeStructVariant for StructVariantHeader);
