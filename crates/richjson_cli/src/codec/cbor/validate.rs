//! Validates a DAG-CBOR document and finds its links, for the subcommands that do not convert the document.
//!
//! No `Value` is built, so the memory that validation needs depends only on the depth of the document.

use std::borrow::Cow;

use richjson_core::__private::Limits;
use richjson_core::Link;

use super::lexer::{CborLexer, CborToken};
use super::rules::{UNSORTED_KEY, sort_key};
use crate::change::ChangeLog;
use crate::error::{DocumentError, ValuePath};

/// Checks that `input` is exactly one DAG-CBOR document, and calls `on_link` for each link in document order.
pub fn validate(input: &[u8], limits: Limits, on_link: impl FnMut(Link)) -> Result<(), DocumentError> {
    let mut no_changes = ChangeLog::default();
    let mut validator = CborValidator { lexer: CborLexer::new(input, limits, &mut no_changes), on_link };
    validator.validate_value(&ValuePath::Root, 0)?;
    validator.lexer.end()
}

struct CborValidator<'a, F> {
    lexer: CborLexer<'a>,
    on_link: F,
}

impl<F: FnMut(Link)> CborValidator<'_, F> {
    fn validate_value(&mut self, path: &ValuePath<'_>, depth: usize) -> Result<(), DocumentError> {
        match self.lexer.read_token(path, depth)? {
            CborToken::List(Some(len)) => {
                for index in 0..len {
                    self.validate_value(&ValuePath::Index(path, index), depth + 1)?;
                }
            }
            CborToken::Map(Some(len)) => self.validate_map(len, path, depth + 1)?,
            CborToken::List(None) | CborToken::Map(None) => unreachable!("a strict lexer rejects indefinite lengths"),
            CborToken::Link(link) => (self.on_link)(link),
            _ => {}
        }
        Ok(())
    }

    /// Validates the `len` members of a map. The keys must be in strictly ascending order. That also makes them unique,
    /// so each key needs to be compared only with the previous key.
    fn validate_map(&mut self, len: usize, path: &ValuePath<'_>, depth: usize) -> Result<(), DocumentError> {
        let members_start = self.lexer.position;
        let mut previous_key = Cow::default();
        for index in 0..len {
            let key = self.lexer.read_key(path)?;
            let member_path = ValuePath::Key(path, &key);

            if index > 0 && sort_key(&key) <= sort_key(&previous_key) {
                // The key is either a duplicate or merely out of order. To find out which, rewind the lexer and search
                // the earlier members for it. Create both errors before rewinding, so that they get this key's offset.
                let unsorted = self.lexer.request_change(UNSORTED_KEY, &member_path);
                let duplicate = self.lexer.duplicate_key(&key, path);
                self.lexer.position = members_start;
                return if self.find_key(&key, index, path, depth)? { Err(duplicate) } else { unsorted };
            }

            self.validate_value(&member_path, depth)?;
            previous_key = key;
        }
        Ok(())
    }

    /// Reads up to `count` members of a map, and returns whether one of them has the key `key`.
    fn find_key(&mut self, key: &str, count: usize, path: &ValuePath<'_>, depth: usize) -> Result<bool, DocumentError> {
        for _ in 0..count {
            if self.lexer.read_key(path)? == key {
                return Ok(true);
            }
            self.validate_value(path, depth)?;
        }
        Ok(false)
    }
}
