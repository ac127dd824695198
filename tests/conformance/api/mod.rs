//! The public items, used as a program would use them.

mod blocks;
mod decoder;
mod from_value;
mod functions;
mod links;
mod raw_value;
mod stream;
mod stream_list;
mod value;
mod value_deserializer;
mod value_macro;
mod value_traits;
