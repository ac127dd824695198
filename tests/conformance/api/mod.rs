//! The public items, used as a program would use them.

mod blocks;
mod decoder;
mod ecosystem;
mod embedded;
mod from_value;
mod functions;
mod ipld;
mod json_form;
mod json_form_places;
mod json_form_slash;
mod links;
mod raw_value;
mod stream;
mod stream_list;
mod transcoding;
mod value;
mod value_deserializer;
mod value_macro;
mod value_traits;
