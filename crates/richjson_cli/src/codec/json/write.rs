//! Writes plain JSON: lists and maps here, since DAG-JSON refuses some maps, and scalars as DAG-JSON spells them.

use serde::Serialize;
use serde_dagjson::{Options, Value};

use crate::codec::{Layout, Limits};
use crate::fault::Fault;

const INDENT: usize = 2;

/// Writes a value that fits plain JSON.
pub fn write(value: &Value, layout: Layout, limits: Limits) -> Result<Vec<u8>, Fault> {
    let mut writer = Writer { out: Vec::new(), layout, limits };
    writer.value(value, 0)?;
    Ok(writer.out)
}

struct Writer {
    out: Vec<u8>,
    layout: Layout,
    limits: Limits,
}

impl Writer {
    fn value(&mut self, value: &Value, depth: usize) -> Result<(), Fault> {
        match value {
            Value::List(elements) => self.container(*b"[]", elements.iter().map(|value| (None, value)), depth)?,
            Value::Map(members) => {
                self.container(*b"{}", members.iter().map(|(key, value)| (Some(key), value)), depth)?
            }
            scalar => self.scalar(scalar)?,
        }
        self.limits.check_len(self.out.len())
    }

    fn scalar(&mut self, scalar: &impl Serialize) -> Result<(), Fault> {
        Ok(Options::new().max_bytes(self.limits.max_bytes).to_writer(&mut self.out, scalar)?)
    }

    fn container<'v>(
        &mut self,
        [open, close]: [u8; 2],
        children: impl Iterator<Item = (Option<&'v String>, &'v Value)>,
        depth: usize,
    ) -> Result<(), Fault> {
        self.out.push(open);
        let mut is_empty = true;
        for (key, value) in children {
            if !is_empty {
                self.out.push(b',');
            }
            is_empty = false;
            self.new_line(depth + 1);
            if let Some(key) = key {
                self.scalar(key)?;
                self.out.extend_from_slice(if self.layout == Layout::Pretty { b": " } else { b":" });
            }
            self.value(value, depth + 1)?;
        }
        if !is_empty {
            self.new_line(depth);
        }
        self.out.push(close);
        Ok(())
    }

    fn new_line(&mut self, depth: usize) {
        if self.layout == Layout::Pretty {
            self.out.push(b'\n');
            self.out.resize(self.out.len() + depth * INDENT, b' ');
        }
    }
}
