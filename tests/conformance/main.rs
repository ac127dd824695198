//! Examples of every rule. The expected texts come from the specifications and the manual, never from the code.
#![allow(unexpected_cfgs, reason = "`typetag`'s macros name targets that older compilers lack")]

mod api;
mod check;
mod errors;
#[path = "../formats/mod.rs"]
mod formats;
mod rules;
mod samples;
mod spec;
mod types;
