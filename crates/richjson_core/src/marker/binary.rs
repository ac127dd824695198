//! Bytes that ask TJSON for base16 or base32.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Gives `T` the traits of `serde` by way of those of `serde_bytes`.
struct AsBytes<T>(T);

impl<T: serde_bytes::Serialize> Serialize for AsBytes<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_bytes::serialize(&self.0, serializer)
    }
}

impl<'de, T: serde_bytes::Deserialize<'de>> Deserialize<'de> for AsBytes<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        serde_bytes::deserialize(deserializer).map(Self)
    }
}

macro_rules! binary_marker {
    ($wrapper:ident, $module:ident, $name:ident, $tag:literal) => {
        #[doc = concat!("Bytes that TJSON writes in ", stringify!($module), ", tagged `", $tag, "`.")]
        ///
        /// Every other format sees plain bytes, and TJSON reads any of its binary tags into this. `T` is a type
        /// that `serde_bytes` knows, such as `Vec<u8>`, `[u8; N]` or `Box<[u8]>`.
        ///
        /// ```
        #[doc = concat!("let key = richjson_core::", stringify!($wrapper), "([0xca, 0xfe]);")]
        /// assert_eq!(key.len(), 2);
        /// assert_eq!(richjson_core::to_value(&key)?.as_bytes(), Some(&key[..]));
        /// # Ok::<(), richjson_core::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $wrapper<T>(pub T);

        super::transparent_wrapper!($wrapper);

        impl<T: serde_bytes::Serialize> Serialize for $wrapper<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $module::serialize(&self.0, serializer)
            }
        }

        impl<'de, T: serde_bytes::Deserialize<'de>> Deserialize<'de> for $wrapper<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $module::deserialize(deserializer).map(Self)
            }
        }

        #[doc = concat!("[`", stringify!($wrapper), "`] for a field that keeps its own type.")]
        ///
        /// A field of an `Option` type also needs `#[serde(default)]`.
        ///
        /// ```
        /// #[derive(serde::Serialize, serde::Deserialize)]
        /// struct Account {
        #[doc = concat!("    #[serde(with = \"richjson_core::", stringify!($module), "\")]")]
        ///     key: [u8; 32],
        /// }
        /// ```
        pub mod $module {
            use super::{AsBytes, Deserializer, Serializer};
            use crate::marker::{unwrap, $name};

            /// Writes the field.
            ///
            /// # Errors
            ///
            /// Those of the serializer.
            pub fn serialize<T, S>(bytes: &T, serializer: S) -> Result<S::Ok, S::Error>
            where
                T: ?Sized + serde_bytes::Serialize,
                S: Serializer,
            {
                serializer.serialize_newtype_struct($name, &AsBytes(bytes))
            }

            /// Reads the field.
            ///
            /// # Errors
            ///
            /// If the value is not bytes, or has the wrong length for an array.
            pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
            where
                T: serde_bytes::Deserialize<'de>,
                D: Deserializer<'de>,
            {
                unwrap($name, deserializer).map(|AsBytes(bytes)| bytes)
            }
        }
    };
}

binary_marker!(Base16, base16, BASE16, "d16");
binary_marker!(Base32, base32, BASE32, "d32");
