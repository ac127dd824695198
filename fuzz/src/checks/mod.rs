//! The properties that the fuzz targets assert. Each public function is the body of a target, and panics if a property
//! does not hold.

mod dag_json;
mod derived;
mod document;
mod encodings;
mod kernels;
mod outcome;
mod raw_value;
mod streams;
mod syntax;
mod tight_buffer;
mod value;

pub use derived::derived;
pub use document::document;
pub use kernels::kernels;
pub use syntax::syntax;
pub use value::value;
