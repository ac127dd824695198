//! Makes TJSON write bytes in base16 or base32 instead of base64url. Users either wrap a value in [`Base16`] or
//! [`Base32`], or name the [`base16`] or [`base32`] module in `#[serde(with)]`.
//!
//! Both ways serialize the bytes inside a newtype struct with a reserved name. TJSON recognizes the name and puts the
//! base in the key's type tag, as in `{"key:d16":"cafe"}`. Other formats ignore the name, and see plain bytes.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{BASE16, BASE32, deserialize_newtype, transparent_wrapper};

/// Serializes and deserializes `T` through `serde_bytes`, so that a `Vec<u8>` is bytes and not a list of integers.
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

/// Bytes that TJSON writes in base16, with the type tag `d16`, as in `{"key:d16":"cafe"}`.
///
/// `T` is any type that `serde_bytes` supports, such as `Vec<u8>`, `[u8; N]` or `Box<[u8]>`. TJSON can read it from
/// binary data in any base, and every other format treats it as plain bytes. To mark a field without changing its type,
/// use the [`base16`] module instead.
///
/// # Examples
///
/// Wrap a key that TJSON should write as `"cafe"`. The wrapper dereferences to the array:
///
/// ```
/// # use richjson_core::{Base16, to_value};
/// let key = Base16([0xca, 0xfe]);
/// assert_eq!(key.len(), 2);
/// assert!(to_value(&key)?.is_bytes());
/// # Ok::<(), richjson_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Base16<T>(pub T);

transparent_wrapper!(Base16);

impl<T: serde_bytes::Serialize> Serialize for Base16<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        base16::serialize(&self.0, serializer)
    }
}

impl<'de, T: serde_bytes::Deserialize<'de>> Deserialize<'de> for Base16<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        base16::deserialize(deserializer).map(Self)
    }
}

/// Serializes a field as [`Base16`] without changing its type, through `#[serde(with)]`.
///
/// An `Option` field also needs `#[serde(default)]`, because TJSON leaves out a field that is `None`.
///
/// # Examples
///
/// With this module imported as `base16`, give a field the TJSON tag `d16`:
///
/// ```
/// # use richjson_core::base16;
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Account {
///     #[serde(with = "base16")]
///     key: [u8; 32],
/// }
/// ```
pub mod base16 {
    use super::*;

    /// Serializes bytes, and asks TJSON to write them in base16.
    ///
    /// # Errors
    ///
    /// Fails only if the serializer does.
    pub fn serialize<T: ?Sized + serde_bytes::Serialize, S: Serializer>(
        bytes: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(BASE16, &AsBytes(bytes))
    }

    /// Deserializes bytes, whether the document has them in base16 or in another encoding such as base64url.
    ///
    /// # Errors
    ///
    /// Fails if the value is not binary data, or if `T` is an array of a different length.
    pub fn deserialize<'de, T: serde_bytes::Deserialize<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        deserialize_newtype(BASE16, deserializer).map(|AsBytes(bytes)| bytes)
    }
}

/// Bytes that TJSON writes in base32, with the type tag `d32`, as in `{"key:d32":"zl7a"}`.
///
/// `T` is any type that `serde_bytes` supports, such as `Vec<u8>`, `[u8; N]` or `Box<[u8]>`. TJSON can read it from
/// binary data in any base, and every other format treats it as plain bytes. To mark a field without changing its type,
/// use the [`base32`] module instead.
///
/// # Examples
///
/// Wrap a key that TJSON should write as `"zl7a"`. The wrapper dereferences to the array:
///
/// ```
/// # use richjson_core::{Base32, to_value};
/// let key = Base32([0xca, 0xfe]);
/// assert_eq!(key.len(), 2);
/// assert!(to_value(&key)?.is_bytes());
/// # Ok::<(), richjson_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Base32<T>(pub T);

transparent_wrapper!(Base32);

impl<T: serde_bytes::Serialize> Serialize for Base32<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        base32::serialize(&self.0, serializer)
    }
}

impl<'de, T: serde_bytes::Deserialize<'de>> Deserialize<'de> for Base32<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        base32::deserialize(deserializer).map(Self)
    }
}

/// Serializes a field as [`Base32`] without changing its type, through `#[serde(with)]`.
///
/// An `Option` field also needs `#[serde(default)]`, because TJSON leaves out a field that is `None`.
///
/// # Examples
///
/// With this module imported as `base32`, give a field the TJSON tag `d32`:
///
/// ```
/// # use richjson_core::base32;
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Account {
///     #[serde(with = "base32")]
///     key: [u8; 32],
/// }
/// ```
pub mod base32 {
    use super::*;

    /// Serializes bytes, and asks TJSON to write them in base32.
    ///
    /// # Errors
    ///
    /// Fails only if the serializer does.
    pub fn serialize<T: ?Sized + serde_bytes::Serialize, S: Serializer>(
        bytes: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(BASE32, &AsBytes(bytes))
    }

    /// Deserializes bytes, whether the document has them in base32 or in another encoding such as base64url.
    ///
    /// # Errors
    ///
    /// Fails if the value is not binary data, or if `T` is an array of a different length.
    pub fn deserialize<'de, T: serde_bytes::Deserialize<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        deserialize_newtype(BASE32, deserializer).map(|AsBytes(bytes)| bytes)
    }
}
