//! The [`Format`]s whose values can be written without regard to their place and their neighbours.

use cid::Version;
use serde::Serializer;

use super::{Context, Format, Null, Place, Position, Sequence, ValueWriter};
use crate::error::Result;
use crate::kernel::Buffer;
use crate::order::KeyOrder;
use crate::text::{write_i64, write_u64};

/// How a format spells what JSON has no way of its own for.
pub trait Encoding: Copy {
    /// The order of a map's keys.
    type Order: KeyOrder;
    /// What stands before a map's opening brace.
    const BEFORE_MAP: &'static [u8] = b"";
    /// What stands after a map's closing brace.
    const AFTER_MAP: &'static [u8] = b"";

    /// Writes an integer that fits neither an `i64` nor a `u64`, given in decimal.
    fn wide_integer(self, digits: &str, out: &mut Buffer) -> Result<()>;
    /// Writes a float.
    fn float(self, float: f64, out: &mut Buffer) -> Result<()>;
    /// Writes bytes.
    fn bytes(self, bytes: &[u8], out: &mut Buffer);
    /// Writes a checked CID.
    fn link(self, cid: &[u8], version: Version, out: &mut Buffer) -> Result<()>;

    /// Refuses a sorted map by the first 16 bytes of its text, from its opening brace on.
    fn check_map(self, _head: &[u8]) -> Result<()> {
        Ok(())
    }
}

impl<E: Encoding> Format for E {
    type Order = E::Order;
    type Shape = ();
    type List = ();
    const AFTER_NAME: &'static [u8] = b"\":";
    const SORTS_FIELDS: bool = true;

    #[inline]
    fn null(value: ValueWriter<'_, E>, _null: Null) -> Result<()> {
        value.out().extend(b"null");
        Ok(())
    }

    #[inline]
    fn boolean(value: ValueWriter<'_, E>, boolean: bool) -> Result<()> {
        write_bool(boolean, value.out());
        Ok(())
    }

    #[inline]
    fn signed(value: ValueWriter<'_, E>, integer: i64) -> Result<()> {
        write_i64(integer, value.out());
        Ok(())
    }

    #[inline]
    fn unsigned(value: ValueWriter<'_, E>, integer: u64) -> Result<()> {
        write_u64(integer, value.out());
        Ok(())
    }

    fn wide_integer(value: ValueWriter<'_, E>, digits: &str) -> Result<()> {
        value.context.format.wide_integer(digits, value.out())
    }

    #[inline]
    fn float(value: ValueWriter<'_, E>, float: f64) -> Result<()> {
        value.context.format.float(float, value.out())
    }

    #[inline]
    fn bytes(value: ValueWriter<'_, E>, bytes: &[u8]) -> Result<()> {
        match value.marker.link_version(bytes)? {
            Some(version) => value.context.format.link(bytes, version, value.out())?,
            None => value.context.format.bytes(bytes, value.out()),
        }
        Ok(())
    }

    fn open_string(_value: &mut ValueWriter<'_, E>) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn unit_variant(value: ValueWriter<'_, E>, name: &'static str) -> Result<()> {
        value.serialize_str(name)
    }

    fn open_list(_value: &mut ValueWriter<'_, E>, _sequence: Sequence, _len: Option<usize>) -> Result<()> {
        Ok(())
    }

    fn add_element(&mut self, (): &mut (), _start: Position, (): ()) -> Result<()> {
        Ok(())
    }

    fn close_list(_context: &mut Context<E>, (): &mut (), _start: Position, _len: usize) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn open_object(_place: Place, out: &mut Buffer) {
        out.extend(E::BEFORE_MAP);
    }

    #[inline]
    fn close_object(Context { writer, format }: &mut Context<E>, start: Position) -> Result<()> {
        format.check_map(writer.out.head(start))?;
        writer.out.end().extend(E::AFTER_MAP);
        Ok(())
    }
}

/// Appends `true` or `false`.
#[inline]
pub fn write_bool(boolean: bool, out: &mut Buffer) {
    let (text, len) = if boolean { (b"true    ", 4) } else { (b"false   ", 5) };
    out.extend_from_block(*text, len);
}
