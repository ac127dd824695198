//! The properties. Each function panics if its property does not hold.

mod dag_json;
mod derived;
mod document;
mod kernels;
mod outcome;
mod raw_value;
mod spellings;
mod streams;
mod syntax;
mod tight_buffer;
mod value;

pub use derived::derived;
pub use document::document;
pub use kernels::kernels;
pub use syntax::syntax;
pub use value::value;
