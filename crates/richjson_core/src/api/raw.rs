//! The traits of each format's `RawValue` and `OwnedRawValue`.

/// Implements them for the two types in scope, in the format called `$name`, which answers the newtype `$request`
/// and reads a dialect by `$rules_of` it.
#[doc(hidden)]
#[macro_export]
macro_rules! raw_value_traits {
    ($request:expr, $name:literal, $rules_of:expr) => {
        impl serde::Serialize for RawValue<'_> {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> $crate::Result<S::Ok, S::Error> {
                $crate::__private::transcode_checked(self.0.open($rules_of), serializer)
            }
        }

        impl<'de: 'a, 'a> serde::Deserialize<'de> for RawValue<'a> {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> $crate::Result<Self, D::Error> {
                $crate::__private::read::RawText::read($request, $name, deserializer).map(Self)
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
