//! The `value!` macro, and the two functions that its expansion calls.
//!
//! `value!` only forwards to the hidden `build_value!`, so that its documentation shows one rule. `build_value!` parses
//! a list or a map from left to right, and collects the finished items in square brackets. For `[1 + 2, null, 3]`:
//!
//! ```text
//! @list []      1 + 2, null, 3     The first element has several tokens, so it is parsed as an expression.
//! @list [1 + 2] null, 3            Each remaining element is a single token, so the list is finished.
//! ```
//!
//! By default the compiler allows only 128 nested expansions. Finishing all remaining single-token items in one
//! expansion keeps long literals within that limit.

use alloc::string::String;

use serde::Serialize;

use super::{Value, to_value, with_key_text};

/// Builds a [`Value`] from JSON syntax.
///
/// Any expression that implements `Serialize` can stand in place of a value or a key. It is borrowed, not moved, and is
/// converted as by [`to_value()`], so a `Cid` becomes a link and a `Timestamp` becomes a timestamp. If a key occurs
/// twice, the later value is kept.
///
/// # Panics
///
/// Panics if [`to_value()`] fails for an expression, or if a key has a type that cannot be a map key.
///
/// # Examples
///
/// Build a node that has a link, bytes, and a key that comes from a variable:
///
/// ```
/// # use richjson_core::{Bytes, Cid, value};
/// let next: Cid = "bafkqabiaaebagba".parse()?;
/// let name = String::from("notes");
/// let node = value!({"next": next, "sizes": [1, 2.5, null], name: {"content": Bytes::new(b"Hi")}});
///
/// assert!(node["next"].is_link());
/// assert!(node["notes"]["content"].is_bytes());
/// assert_eq!(node["sizes"][1], 2.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[macro_export]
macro_rules! value {
    ($($literal:tt)+) => {
        $crate::build_value!($($literal)+)
    };
}

/// The implementation of `value!`. The rules that start with `@list` or `@map` parse the items of a list or a map
/// recursively, and collect the parsed items in the leading `[…]`. Expansion starts at one of the last four rules.
#[doc(hidden)]
#[macro_export]
macro_rules! build_value {
    // If every unparsed element (`$rest`) is a single token tree, build the list from the parsed elements (`$done`)
    // followed by those.
    (@list [$($done:tt)*] $($rest:tt),* $(,)?) => {
        $crate::Value::List(::core::convert::From::from([
            $($crate::build_value!($done),)*
            $($crate::build_value!($rest),)*
        ]))
    };
    // Move the next element to the parsed elements (`$done`) if it is a single token tree, such as `null` or `{…}`.
    // Such an element need not be valid Rust.
    (@list [$($done:tt)*] $element:tt, $($rest:tt)*) => {
        $crate::build_value!(@list [$($done)* $element] $($rest)*)
    };
    // The next element has several tokens, such as `1 + 2`. Parse it as a Rust expression and move it to the parsed
    // elements (`$done`), where it counts as one token tree.
    (@list [$($done:tt)*] $element:expr $(, $($rest:tt)*)?) => {
        $crate::build_value!(@list [$($done)* $element] $($($rest)*)?)
    };

    // If every unparsed key and value (`$rest_key: $rest_value`) is a single token tree, build the map from the parsed
    // entries (`$key => $value`) followed by those.
    (@map [$(($key:expr => $value:tt))*] () $($rest_key:tt: $rest_value:tt),* $(,)?) => {
        $crate::Value::Map(::core::convert::From::from([
            $(($crate::__private::macros::key(&$key), $crate::build_value!($value)),)*
            $(($crate::__private::macros::key(&$rest_key), $crate::build_value!($rest_value)),)*
        ]))
    };
    // Move the next entry to the parsed entries (`$done`) if its value is a single token tree. `$key_end` is the last
    // token of the entry's key, and `$key` holds any tokens before it.
    (@map [$($done:tt)*] ($($key:tt)*) $key_end:tt: $value:tt $(, $($rest:tt)*)?) => {
        $crate::build_value!(@map [$($done)* ($($key)* $key_end => $value)] () $($($rest)*)?)
    };
    // The next entry's value has several tokens, such as `1 + 2`. Parse it as a Rust expression, and move the entry to
    // the parsed entries (`$done`).
    (@map [$($done:tt)*] ($($key:tt)*) $key_end:tt: $value:expr $(, $($rest:tt)*)?) => {
        $crate::build_value!(@map [$($done)* ($($key)* $key_end => $value)] () $($($rest)*)?)
    };
    // The next key has several tokens, such as `user.name`. Move one token into `$key` and recurse, until only one is
    // left before the colon. The key cannot be matched as an `expr`, because macros do not allow `:` after an `expr`.
    (@map $done:tt ($($key:tt)*) $next:tt $($rest:tt)+) => {
        $crate::build_value!(@map $done ($($key)* $next) $($rest)+)
    };
    (@map $($malformed:tt)*) => {
        ::core::compile_error!("a map in `value!` must be `{key: value, …}`")
    };

    (null) => { $crate::Value::Null };
    ([$($elements:tt)*]) => { $crate::build_value!(@list [] $($elements)*) };
    ({$($entries:tt)*}) => { $crate::build_value!(@map [] () $($entries)*) };
    ($expression:expr) => { $crate::__private::macros::expression(&$expression) };
}

/// Converts an expression inside `value!` to a `Value`, and panics if that fails.
#[track_caller]
pub fn expression<T: ?Sized + Serialize>(expression: &T) -> Value {
    match to_value(expression) {
        Ok(value) => value,
        Err(error) => panic!("`value!` cannot hold this expression: {error}"),
    }
}

/// Converts a map key inside `value!` to its text, and panics if that fails.
#[track_caller]
pub fn key<T: ?Sized + Serialize>(key: &T) -> String {
    match with_key_text(key, |text| text.into()) {
        Ok(text) => text,
        Err(error) => panic!("`value!` cannot hold this key: {error}"),
    }
}
