//! The `value!` macro, and the functions that its expansion calls.

use alloc::{borrow::ToOwned, string::String};

use serde::Serialize;

use super::key::with_key_text;
use super::{Value, to_value};

/// Builds a [`Value`] from JSON's syntax, with any `Serialize` expression for a value or a key.
///
/// Markers keep their meaning, so a `Cid` becomes a link and a `Timestamp` a timestamp. Expressions are borrowed, not
/// moved. Of two equal keys the later one stays.
///
/// ```
/// use richjson_core::{Bytes, Cid, value};
///
/// let next: Cid = "bafkqabiaaebagba".parse()?;
/// let name = String::from("notes");
/// let node = value!({"next": next, "sizes": [1, 2.5, null], name: {"content": Bytes::new(b"Hi")}});
///
/// assert!(node["next"].is_link() && node["notes"]["content"].is_bytes());
/// assert_eq!(node["sizes"][1], 2.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// If [`to_value`] fails for an expression, or a key is of a type that no map's key can have.
#[macro_export]
macro_rules! value {
    ($($literal:tt)+) => {
        $crate::build_value!($($literal)+)
    };
}

/// The rules of `value!`, kept out of its documentation.
///
/// An element or a member is moved into the brackets of finished ones as `(its tokens)`. The compiler allows only 128
/// steps, so a run of plain ones, each a single token, is moved at once.
#[doc(hidden)]
#[macro_export]
macro_rules! build_value {
    (@list [$(($($element:tt)+))*] $($plain:tt),* $(,)?) => {
        $crate::__private::literal::list([
            $($crate::build_value!($($element)+),)*
            $($crate::build_value!($plain),)*
        ])
    };
    (@list [$($done:tt)*] $element:tt, $($rest:tt)*) => {
        $crate::build_value!(@list [$($done)* ($element)] $($rest)*)
    };
    (@list [$($done:tt)*] $element:expr $(, $($rest:tt)*)?) => {
        $crate::build_value!(@list [$($done)* ($element)] $($($rest)*)?)
    };

    (@map [$(($key:expr => $member:tt))*] () $($plain_key:tt: $plain:tt),* $(,)?) => {
        $crate::__private::literal::map([
            $(($crate::__private::literal::key(&$key), $crate::build_value!($member)),)*
            $(($crate::__private::literal::key(&$plain_key), $crate::build_value!($plain)),)*
        ])
    };
    // The parentheses hold the start of a key of several tokens.
    (@map [$($done:tt)*] ($($start:tt)*) $end:tt: $member:tt $(, $($rest:tt)*)?) => {
        $crate::build_value!(@map [$($done)* ($($start)* $end => $member)] () $($($rest)*)?)
    };
    (@map [$($done:tt)*] ($($start:tt)*) $end:tt: $member:expr $(, $($rest:tt)*)?) => {
        $crate::build_value!(@map [$($done)* ($($start)* $end => $member)] () $($($rest)*)?)
    };
    (@map $done:tt ($($start:tt)*) $next:tt $($rest:tt)+) => {
        $crate::build_value!(@map $done ($($start)* $next) $($rest)+)
    };
    (@map $($malformed:tt)*) => {
        ::core::compile_error!("a map in `value!` must be `{key: value, …}`")
    };

    (null) => { $crate::Value::Null };
    ([$($elements:tt)*]) => { $crate::build_value!(@list [] $($elements)*) };
    ({$($members:tt)*}) => { $crate::build_value!(@map [] () $($members)*) };
    ($expression:expr) => { $crate::__private::literal::expression(&$expression) };
}

/// The value of an expression.
#[track_caller]
pub fn expression<T: ?Sized + Serialize>(expression: &T) -> Value {
    match to_value(expression) {
        Ok(value) => value,
        Err(error) => panic!("`value!` cannot hold this expression: {error}"),
    }
}

/// The text of a key.
#[track_caller]
pub fn key<T: ?Sized + Serialize>(key: &T) -> String {
    match with_key_text(key, str::to_owned) {
        Ok(text) => text,
        Err(error) => panic!("`value!` cannot hold this key: {error}"),
    }
}

/// A list.
#[must_use]
pub fn list<const N: usize>(elements: [Value; N]) -> Value {
    Value::List(elements.into())
}

/// A map.
#[must_use]
pub fn map<const N: usize>(members: [(String, Value); N]) -> Value {
    Value::from_iter(members)
}
