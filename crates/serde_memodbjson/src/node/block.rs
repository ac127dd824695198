//! The bytes that the server hashes for a node, made from the text that the writer gave it.
//!
//! That text is valid and has one spelling for each value, so nothing here checks it. The reader would, and its proof
//! that keys are unique takes more memory than a map's text.

use alloc::vec::Vec;

use richjson_core::__private::kernel::quoted_len;
use richjson_core::__private::text::Base;

// Multicodec codes.
const RAW: u64 = 0x55;
const DAG_CBOR: u64 = 0x71;
/// DAG-CBOR with NaN, the infinities and integers from 2^63 on.
const DAG_CBOR_UNRESTRICTED: u64 = 0x0171;

const LINK_TAG: u64 = 42;
const FALSE: u8 = 0xf4;
const TRUE: u8 = 0xf5;
const NULL: u8 = 0xf6;
const FLOAT_64: u8 = 0xfb;
/// The bits of every NaN.
const NAN: u64 = 0x7ff8_0000_0000_0000;

/// An item of up to this many bytes is moved to make room for its head.
const MOVABLE: usize = 256;
const WRITTEN: &str = "the writer wrote this text";

/// CBOR's major types.
#[derive(Clone, Copy)]
enum Major {
    Unsigned = 0,
    Negative = 1,
    Bytes = 2,
    Text = 3,
    List = 4,
    Map = 5,
    Tag = 6,
}

/// A node's CBOR, or its content if it is a byte string.
pub(super) struct Block {
    pub(super) codec: u64,
    /// All but `arguments`, and so no longer than the text.
    body: Vec<u8>,
    /// The lengths of long items, each with the offset that it belongs at. A length is known only at its item's end,
    /// and putting it in then would move what is inside once for every level.
    arguments: Vec<(usize, u64)>,
}

impl Block {
    /// The block of the node that `text` spells.
    pub(super) fn of(mut text: &str) -> Self {
        if let Some(mut string) = text.strip_prefix(r#"{"base64":"#) {
            return Self { codec: RAW, body: decode(Base::Base64Padded, quoted(&mut string)), arguments: Vec::new() };
        }
        let mut block = Self { codec: DAG_CBOR, body: Vec::with_capacity(text.len()), arguments: Vec::new() };
        block.value(&mut text);
        block.arguments.sort_unstable();
        block
    }

    /// The bytes, if there are no more than `len`, which is short.
    pub(super) fn within(&self, len: usize) -> Option<&[u8]> {
        (self.body.len() <= len).then_some(&self.body)
    }

    /// Gives `take` all the bytes, a piece at a time.
    pub(super) fn pieces(&self, mut take: impl FnMut(&[u8])) {
        let mut taken = 0;
        for &(offset, argument) in &self.arguments {
            take(&self.body[taken..offset]);
            take(&argument.to_be_bytes()[8 - size_of_argument(argument).1..]);
            taken = offset;
        }
        take(&self.body[taken..]);
    }

    /// Appends the value at the start of `text`, and moves past it.
    fn value(&mut self, text: &mut &str) {
        match text.as_bytes()[0] {
            b'"' => self.item(Major::Text, |block| block.unescape(quoted(text))),
            b'[' => self.item(Major::List, |block| block.values(text)),
            b'{' => self.wrapper(text),
            _ => {
                let token;
                (token, *text) = text.split_at(text.bytes().take_while(|byte| !b",]}".contains(byte)).count());
                self.literal(token);
            }
        }
    }

    /// Appends all that stands between the brackets or braces at the start of `text`, and counts it. A key is a value.
    fn values(&mut self, text: &mut &str) -> u64 {
        let mut count = 0;
        while !text.starts_with([']', '}']) {
            *text = &text[1..];
            if !text.starts_with([']', '}']) {
                self.value(text);
                count += 1;
            }
        }
        *text = &text[1..];
        count
    }

    fn wrapper(&mut self, text: &mut &str) {
        let name;
        (name, *text) = text[1..].split_at(text.bytes().take_while(|&byte| byte != b':').count());
        match name {
            r#""map":"# => self.item(Major::Map, |block| block.values(text) / 2),
            r#""float":"# => self.float(quoted(text).parse().expect(WRITTEN)),
            r#""base64":"# => self.bytes(&[], &decode(Base::Base64Padded, quoted(text))),
            _ => {
                self.head(Major::Tag, LINK_TAG);
                // The multibase prefix of binary takes the place of that of base64url.
                self.bytes(&[0], &decode(Base::Base64Url, &quoted(text)[1..]));
            }
        }
        *text = &text[1..];
    }

    fn literal(&mut self, token: &str) {
        match (token, token.parse::<i64>()) {
            (_, Ok(negative @ ..0)) => self.head(Major::Negative, !negative as u64),
            (_, Ok(natural)) => self.head(Major::Unsigned, natural as u64),
            ("null", _) => self.body.push(NULL),
            ("true", _) => self.body.push(TRUE),
            ("false", _) => self.body.push(FALSE),
            _ => {
                self.codec = DAG_CBOR_UNRESTRICTED;
                self.head(Major::Unsigned, token.parse().expect(WRITTEN));
            }
        }
    }

    fn float(&mut self, float: f64) {
        if !float.is_finite() {
            self.codec = DAG_CBOR_UNRESTRICTED;
        }
        self.body.push(FLOAT_64);
        self.body.extend(if float.is_nan() { NAN } else { float.to_bits() }.to_be_bytes());
    }

    fn bytes(&mut self, prefix: &[u8], bytes: &[u8]) {
        self.head(Major::Bytes, (prefix.len() + bytes.len()) as u64);
        self.body.extend(prefix);
        self.body.extend(bytes);
    }

    /// Appends what the inside of a string stands for, and counts the bytes.
    fn unescape(&mut self, mut text: &str) -> u64 {
        let start = self.body.len();
        while let Some((plain, escape)) = text.split_once('\\') {
            let (byte, len) = match escape.as_bytes()[0] {
                b'u' => (u8::from_str_radix(&escape[1..5], 16).expect(WRITTEN), 5),
                b'b' => (0x08, 1),
                b'f' => (0x0c, 1),
                b'n' => (b'\n', 1),
                b'r' => (b'\r', 1),
                b't' => (b'\t', 1),
                same => (same, 1),
            };
            self.body.extend(plain.as_bytes());
            self.body.push(byte);
            text = &escape[len..];
        }
        self.body.extend(text.as_bytes());
        (self.body.len() - start) as u64
    }

    fn head(&mut self, major: Major, argument: u64) {
        self.item(major, |_| argument);
    }

    /// Appends an item with the shortest head for the argument that `content` returns.
    fn item(&mut self, major: Major, content: impl FnOnce(&mut Self) -> u64) {
        self.body.push(0);
        let start = self.body.len();
        let argument = content(self);
        let (info, len) = size_of_argument(argument);
        self.body[start - 1] = (major as u8) << 5 | info;
        if len > 0 && self.body.len() - start >= MOVABLE {
            self.arguments.push((start, argument));
        } else if len > 0 {
            self.body.extend(&argument.to_be_bytes()[8 - len..]);
            self.body[start..].rotate_right(len);
        }
    }
}

/// The low bits of a head's first byte, and how many more bytes `argument` takes.
fn size_of_argument(argument: u64) -> (u8, usize) {
    match argument {
        0..24 => (argument as u8, 0),
        24..=0xff => (24, 1),
        0x100..=0xffff => (25, 2),
        0x1_0000..=0xffff_ffff => (26, 4),
        _ => (27, 8),
    }
}

/// Moves past the string at the start of `text`, and returns what is between its quotes.
fn quoted<'a>(text: &mut &'a str) -> &'a str {
    let (inside, rest) = text[1..].split_at(quoted_len(&text.as_bytes()[1..]));
    *text = &rest[1..];
    inside
}

fn decode(base: Base, text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    base.decode(text, &mut bytes).expect(WRITTEN);
    bytes
}
