//! A value as text for people.

use alloc::{collections::btree_map, string::String, vec::Vec};
use core::fmt::{self, Display, Formatter, Write};

use super::Value;
use crate::kernel::{Buffer, append_escaped, valid_prefix};
use crate::text::{Base, WholeFloat, with_float_text};

/// The DAG-JSON text wherever there is one, and else the nearest: `NaN`, or a map as it is. `{:#}` indents it.
///
/// This is for people, and never fails. A document comes from a format's `to_string`.
///
/// ```
/// let value = richjson_core::value!({"sizes": [3, f64::NAN]});
/// assert_eq!(value.to_string(), r#"{"sizes":[3,NaN]}"#);
/// assert_eq!(format!("{:#}", value["sizes"]), "[\n  3,\n  NaN\n]");
/// ```
impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer { f, depth: 0 }.value(self)
    }
}

struct Printer<'a, 'f> {
    f: &'a mut Formatter<'f>,
    depth: usize,
}

impl Printer<'_, '_> {
    /// Keeps the open lists and maps on the heap, so that no value is too deep.
    fn value(&mut self, top: &Value) -> fmt::Result {
        let (mut open, mut next) = (Vec::new(), Some(top));
        loop {
            let mut bracket = None;
            match next {
                Some(Value::List(elements) | Value::Set(elements)) if !elements.is_empty() => {
                    bracket = Some('[');
                    open.push((elements.iter(), btree_map::Iter::<String, Value>::default(), ']'));
                }
                Some(Value::Map(members)) if !members.is_empty() => {
                    bracket = Some('{');
                    open.push(([].iter(), members.iter(), '}'));
                }
                Some(leaf) => self.leaf(leaf)?,
                None => open.pop().map_or(Ok(()), |(.., closing)| self.close(closing))?,
            }
            let Some((elements, members, _)) = open.last_mut() else { return Ok(()) };
            let (key, member) = members.next().unzip();
            next = member.or_else(|| elements.next());
            if next.is_some() {
                self.begin_part(bracket, key.map(String::as_str))?;
            }
        }
    }

    fn leaf(&mut self, value: &Value) -> fmt::Result {
        match value {
            Value::Null => self.f.write_str("null"),
            Value::Bool(boolean) => write!(self.f, "{boolean}"),
            Value::Integer(integer) => write!(self.f, "{integer}"),
            Value::Float(float) if float.is_finite() => {
                with_float_text(*float, WholeFloat::WithPoint, |text| self.f.write_str(valid_prefix(text)))
            }
            Value::Float(float) if float.is_nan() => self.f.write_str("NaN"),
            Value::Float(float) => self.f.write_str(if *float < 0.0 { "-Infinity" } else { "Infinity" }),
            Value::String(text) => self.string(|out| append_escaped(out, text.as_bytes())),
            Value::Timestamp(time) => write!(self.f, "\"{time}\""),
            Value::Link(link) => self.under("/", |this| write!(this.f, "\"{link}\"")),
            Value::Bytes(bytes) => {
                self.under("/", |this| this.under("bytes", |this| this.string(|out| Base::Base64.encode(bytes, out))))
            }
            Value::List(_) | Value::Set(_) => self.f.write_str("[]"),
            Value::Map(_) => self.f.write_str("{}"),
        }
    }

    fn string(&mut self, fill: impl FnOnce(&mut Buffer)) -> fmt::Result {
        let mut text = Buffer::new();
        fill(&mut text);
        write!(self.f, "\"{}\"", valid_prefix(&text))
    }

    /// Writes a map of one member.
    fn under(&mut self, key: &str, value: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.begin_part(Some('{'), Some(key))?;
        value(self)?;
        self.close('}')
    }

    /// Writes what stands before an element or a member's value. Only the first has a `bracket`.
    fn begin_part(&mut self, bracket: Option<char>, key: Option<&str>) -> fmt::Result {
        self.depth += usize::from(bracket.is_some());
        self.f.write_char(bracket.unwrap_or(','))?;
        self.new_line()?;
        let Some(key) = key else { return Ok(()) };
        self.string(|out| append_escaped(out, key.as_bytes()))?;
        self.f.write_str(if self.f.alternate() { ": " } else { ":" })
    }

    fn close(&mut self, bracket: char) -> fmt::Result {
        self.depth -= 1;
        self.new_line()?;
        self.f.write_char(bracket)
    }

    fn new_line(&mut self) -> fmt::Result {
        if !self.f.alternate() {
            return Ok(());
        }
        self.f.write_char('\n')?;
        (0..self.depth).try_for_each(|_| self.f.write_str("  "))
    }
}
