//! Lays out finished text. Indenting afterwards keeps every thought of layout out of the compact writer.

use alloc::vec::Vec;

use crate::error::Result;
use crate::kernel::{Buffer, quoted_len};
use crate::limits::Limits;

const INDENT: usize = 2;

/// Valid `compact` JSON, with each element and member on a line of its own.
pub fn indent(compact: &[u8], limits: Limits) -> Result<Vec<u8>> {
    let mut out = Buffer::default();
    let mut depth = 0;
    let mut rest = compact;
    while !rest.is_empty() {
        let len = match rest {
            [b'"', inside @ ..] => quoted_len(inside) + 2,
            [b'[', b']', ..] | [b'{', b'}', ..] => 2,
            [b'[' | b'{' | b']' | b'}' | b',' | b':', ..] => 1,
            _ => rest.iter().take_while(|byte| !matches!(byte, b',' | b']' | b'}')).count(),
        };
        let token;
        (token, rest) = rest.split_at(len);
        if matches!(token, b"]" | b"}") {
            depth -= 1;
            new_line(&mut out, depth);
        }
        out.extend(token);
        match token {
            b"[" | b"{" => {
                depth += 1;
                new_line(&mut out, depth);
            }
            b"," => new_line(&mut out, depth),
            b":" => out.push(b' '),
            _ => {}
        }
        if out.len() > limits.max_bytes {
            return Err(limits.too_long());
        }
    }
    Ok(out.into_vec())
}

fn new_line(out: &mut Buffer, depth: usize) {
    out.push(b'\n');
    out.extend_zeroed(depth * INDENT).fill(b' ');
}
