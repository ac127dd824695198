//! JSON's tokens, with no thought of what a format or a Rust type makes of them.
//!
//! [`cursor`] has the position and the smallest steps. The other files add to [`Lexer`] what is built from those.
//! The usual spelling of a token is read from a window of fixed length. Such a step reads a whole valid token or
//! nothing, and leaves the rest, errors included, to a general one.

mod cursor;
mod diagnose;
mod escapes;
mod extents;
mod key;
mod literal;
mod lookahead;
mod number;
mod string;
#[cfg(test)]
mod tests;
mod wrapper;

pub use cursor::Lexer;
pub(crate) use extents::Extents;
pub use key::Span;
pub use lookahead::Lookahead;
pub use string::Text;
pub(crate) use {cursor::whitespace_len, diagnose::STRAY_MARK};
