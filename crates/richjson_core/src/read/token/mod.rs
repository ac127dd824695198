//! The first layer of the reader: the [`Lexer`], which reads JSON's tokens and knows nothing of formats or Rust types.
//!
//! `lexer.rs` defines the type, and explains its fast and slow paths. Most other files add the methods for one kind of
//! token. `lookahead.rs` and `value_ends.rs` inspect the text ahead of the lexer without validating it.

mod key;
mod lexer;
mod literal;
mod lookahead;
mod number;
mod string;
mod syntax_error;
#[cfg(test)]
mod tests;
mod value_ends;
mod wrapper;

pub use key::KeySpan;
pub use lexer::Lexer;
pub(crate) use lexer::whitespace_len;
pub use lookahead::Lookahead;
pub use string::StringRef;
pub(crate) use syntax_error::STRAY_BYTE_ORDER_MARK;
pub(crate) use value_ends::ValueEnds;
