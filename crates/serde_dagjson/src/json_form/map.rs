//! A map or a struct, which is not opened for as long as it may turn out to be a link or bytes.

use core::mem;

use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, Serializer};

use super::spelling::{HeldBack, Spelling};
use super::{JsonForm, SLASH};
use crate::{Value, to_value};

/// What maps and structs have in common: `Self` opens one, whose members are then written to `Open`.
pub(super) trait Header<S: Serializer>: Copy {
    type Open;

    /// Opens it, and writes the member `"/"` if one was held back.
    fn open(self, serializer: S, under_slash: Option<&Value>) -> Result<Self::Open, S::Error>;
    fn close(open: Self::Open) -> Result<S::Ok, S::Error>;
}

/// A map's length, if it is known.
#[derive(Clone, Copy)]
pub(super) struct MapHeader(pub(super) Option<usize>);

/// A struct's name and length.
#[derive(Clone, Copy)]
pub(super) struct StructHeader(pub(super) &'static str, pub(super) usize);

impl<S: Serializer> Header<S> for MapHeader {
    type Open = S::SerializeMap;

    fn open(self, serializer: S, under_slash: Option<&Value>) -> Result<Self::Open, S::Error> {
        let mut map = serializer.serialize_map(self.0)?;
        under_slash.map_or(Ok(()), |value| map.serialize_entry(SLASH, &HeldBack(value))).map(|()| map)
    }

    fn close(map: Self::Open) -> Result<S::Ok, S::Error> {
        map.end()
    }
}

impl<S: Serializer> Header<S> for StructHeader {
    type Open = S::SerializeStruct;

    fn open(self, serializer: S, under_slash: Option<&Value>) -> Result<Self::Open, S::Error> {
        let mut fields = serializer.serialize_struct(self.0, self.1)?;
        under_slash.map_or(Ok(()), |value| fields.serialize_field(SLASH, &HeldBack(value))).map(|()| fields)
    }

    fn close(fields: Self::Open) -> Result<S::Ok, S::Error> {
        fields.end()
    }
}

pub(super) struct Pending<S: Serializer, H: Header<S>> {
    header: H,
    state: State<S, H::Open>,
}

enum State<S, Open> {
    Empty(S),
    /// The first key was `"/"`, and its value is to come.
    AtSlash(S),
    /// The only member so far is `"/"`, with this value.
    AfterSlash(S, Value),
    Open(Open),
    Failed,
}

impl<S: Serializer, H: Header<S>> Pending<S, H> {
    /// `len` is how many members there are said to be.
    pub(super) fn new(serializer: S, header: H, len: Option<usize>) -> Result<Self, S::Error> {
        let state = match len {
            None | Some(1) => State::Empty(serializer),
            Some(_) => State::Open(header.open(serializer, None)?),
        };
        Ok(Self { header, state })
    }

    /// Gives up waiting: this is a plain map.
    fn open(&mut self) -> Result<&mut H::Open, S::Error> {
        if !matches!(self.state, State::Open(_)) {
            match mem::replace(&mut self.state, State::Failed) {
                State::Empty(serializer) => self.state = State::Open(self.header.open(serializer, None)?),
                State::AfterSlash(serializer, value) => {
                    self.state = State::Open(self.header.open(serializer, Some(&value))?);
                }
                _ => {}
            }
        }
        match &mut self.state {
            State::Open(open) => Ok(open),
            _ => Err(out_of_turn()),
        }
    }

    fn hold_back<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        let (State::Empty(serializer) | State::AtSlash(serializer)) = mem::replace(&mut self.state, State::Failed)
        else {
            return Err(out_of_turn());
        };
        self.state = State::AfterSlash(serializer, to_value(value).map_err(S::Error::custom)?);
        Ok(())
    }

    fn close(self) -> Result<S::Ok, S::Error> {
        H::close(match self.state {
            State::Empty(serializer) => self.header.open(serializer, None)?,
            State::AfterSlash(serializer, value) => match Spelling::of(&value) {
                Some(spelling) => return spelling.serialize(serializer),
                None => self.header.open(serializer, Some(&value))?,
            },
            State::Open(open) => open,
            State::AtSlash(_) | State::Failed => return Err(out_of_turn()),
        })
    }
}

fn out_of_turn<E: Error>() -> E {
    E::custom("the keys and values of a map must alternate, and stop at the first error")
}

impl<S: Serializer> SerializeMap for Pending<S, MapHeader> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), S::Error> {
        if !matches!(self.state, State::Empty(_)) {
            return self.open()?.serialize_key(key);
        }
        // A copy, since not every key can be serialized twice: a transcoded one cannot.
        let (state, key) = (mem::replace(&mut self.state, State::Failed), to_value(key).map_err(S::Error::custom)?);
        match state {
            State::Empty(serializer) if key == SLASH => self.state = State::AtSlash(serializer),
            empty => {
                self.state = empty;
                self.open()?.serialize_key(&key)?;
            }
        }
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), S::Error> {
        match self.state {
            State::AtSlash(_) => self.hold_back(value),
            _ => self.open()?.serialize_value(&JsonForm(value)),
        }
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        self.close()
    }
}

impl<S: Serializer> SerializeStruct for Pending<S, StructHeader> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<(), S::Error> {
        match self.state {
            State::Empty(_) if name == SLASH => self.hold_back(value),
            _ => self.open()?.serialize_field(name, &JsonForm(value)),
        }
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        self.close()
    }
}
