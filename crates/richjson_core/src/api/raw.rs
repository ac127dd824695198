//! The trait implementations of each format's `RawValue` and `OwnedRawValue`.
//!
//! Each format crate defines those two types itself, in its `raw.rs`, so that text from one format can never be parsed
//! as another. Their implementations differ only in three arguments, so one macro generates them for all formats.

/// Implements `Serialize`, `Deserialize`, `From` and `Deref` for the types `RawValue` and `OwnedRawValue` that are in
/// scope. `RawValue` must be a newtype around `RawText`, and `OwnedRawValue` a newtype around `RawValue<'static>`.
///
/// - `$newtype_name` is the reserved name to which the format's deserializer answers with a value's text.
/// - `$format_name` is the format's name for error messages, such as `"TJSON"`.
/// - `$rules_for_dialect` is a `fn(u8) -> impl Rules`. Its argument is the byte in which the deserializer recorded the
///   options that affect reading, and it returns the rules for reading the text again with those options.
#[doc(hidden)]
#[macro_export]
macro_rules! raw_value_traits {
    ($newtype_name:expr, $format_name:literal, $rules_for_dialect:expr) => {
        impl serde::Serialize for RawValue<'_> {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> $crate::Result<S::Ok, S::Error> {
                $crate::__private::transcode_validated(self.0.open($rules_for_dialect), serializer)
            }
        }

        impl<'de: 'a, 'a> serde::Deserialize<'de> for RawValue<'a> {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> $crate::Result<Self, D::Error> {
                $crate::__private::read::RawText::read($newtype_name, $format_name, deserializer).map(Self)
            }
        }

        impl From<RawValue<'_>> for OwnedRawValue {
            fn from(raw: RawValue<'_>) -> Self {
                Self(raw.into_owned())
            }
        }

        impl core::ops::Deref for OwnedRawValue {
            type Target = RawValue<'static>;

            fn deref(&self) -> &RawValue<'static> {
                &self.0
            }
        }

        impl serde::Serialize for OwnedRawValue {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> $crate::Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for OwnedRawValue {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> $crate::Result<Self, D::Error> {
                RawValue::deserialize(deserializer).map(Self::from)
            }
        }
    };
}
