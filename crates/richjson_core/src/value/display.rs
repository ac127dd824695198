//! `Display` for [`Value`], which shows it as DAG-JSON for logs and messages.
//!
//! The DAG-JSON serializer cannot do this job, because it rejects some values, such as NaN and very deep nesting, and
//! `Display` must not fail. This file writes compact text. For `{:#}`, it then passes that text to [`indent`].

use alloc::string::String;
use core::fmt::{self, Display, Formatter, Write};

use super::Value;
use crate::kernel::{Buffer, append_escaped, valid_utf8_prefix};
use crate::limits::Limits;
use crate::text::{Base, WholeFloat, with_float_text};
use crate::write::indent;

/// Shows the value as DAG-JSON, on one line with `{}` and indented with `{:#}`.
///
/// The text is meant for people, and formatting never fails. Values that DAG-JSON rejects are shown anyway, such as the
/// floats `NaN` and `Infinity`, or a map with the reserved key `"/"`. To write a document, use a format's `to_string`.
///
/// # Examples
///
/// Show a value that DAG-JSON cannot hold:
///
/// ```
/// # use richjson_core::value;
/// let value = value!({"sizes": [3, f64::NAN]});
/// assert_eq!(value.to_string(), r#"{"sizes":[3,NaN]}"#);
/// assert_eq!(format!("{:#}", value["sizes"]), "[\n  3,\n  NaN\n]");
/// ```
impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return write_compact(self, f);
        }

        let mut compact = String::new();
        write_compact(self, &mut compact)?;
        let indented = indent(compact.as_bytes(), Limits::NONE).map_err(|_| fmt::Error)?;
        f.write_str(valid_utf8_prefix(&indented))
    }
}

/// A part of the text that `write_compact` has yet to write.
enum DisplayItem<'a> {
    Value(&'a Value),
    Key(&'a str),
    Punctuation(char),
}

/// Writes `root` as JSON without whitespace. It loops over the stack `pending` instead of recursing, so that deep
/// nesting cannot overflow the call stack. The items of a list or map are pushed in reverse, so that the first is
/// popped first.
fn write_compact(root: &Value, out: &mut dyn Write) -> fmt::Result {
    let mut pending = alloc::vec![DisplayItem::Value(root)];
    while let Some(item) = pending.pop() {
        match item {
            DisplayItem::Punctuation(punctuation) => out.write_char(punctuation),
            DisplayItem::Key(key) => write!(out, r#""{}":"#, valid_utf8_prefix(&escape(key))),
            DisplayItem::Value(value) => match value {
                Value::Null => out.write_str("null"),
                Value::Bool(boolean) => write!(out, "{boolean}"),
                Value::Integer(integer) => write!(out, "{integer}"),
                Value::Float(float) if float.is_finite() => {
                    with_float_text(*float, WholeFloat::WithPoint, |text| out.write_str(valid_utf8_prefix(text)))
                }
                Value::Float(f64::INFINITY) => out.write_str("Infinity"),
                Value::Float(f64::NEG_INFINITY) => out.write_str("-Infinity"),
                Value::Float(_) => out.write_str("NaN"),
                Value::String(text) => write!(out, r#""{}""#, valid_utf8_prefix(&escape(text))),
                Value::Timestamp(time) => write!(out, r#""{time}""#),
                Value::Link(link) => write!(out, r#"{{"/":"{link}"}}"#),
                Value::Bytes(bytes) => {
                    let mut base64 = Buffer::new();
                    Base::Base64.encode(bytes, &mut base64);
                    write!(out, r#"{{"/":{{"bytes":"{}"}}}}"#, valid_utf8_prefix(&base64))
                }
                Value::List(elements) | Value::Set(elements) => {
                    pending.push(DisplayItem::Punctuation(']'));
                    for (index, element) in elements.iter().enumerate().rev() {
                        pending.push(DisplayItem::Value(element));
                        if index > 0 {
                            pending.push(DisplayItem::Punctuation(','));
                        }
                    }
                    out.write_char('[')
                }
                Value::Map(entries) => {
                    pending.push(DisplayItem::Punctuation('}'));
                    for (index, (key, value)) in entries.iter().enumerate().rev() {
                        pending.extend([DisplayItem::Value(value), DisplayItem::Key(key)]);
                        if index > 0 {
                            pending.push(DisplayItem::Punctuation(','));
                        }
                    }
                    out.write_char('{')
                }
            },
        }?;
    }
    Ok(())
}

/// Returns `text` with JSON's escapes, but without the surrounding quotes.
fn escape(text: &str) -> Buffer {
    let mut escaped = Buffer::new();
    append_escaped(&mut escaped, text.as_bytes());
    escaped
}
