//! Macros for the serde methods that only forward to another method. The serializers here and `to_value` share them.

/// Implements the methods of `serde::Serializer` that convert their argument to a wider type and forward it, such as
/// `serialize_u8` to `serialize_u64` and `serialize_char` to `serialize_str`.
macro_rules! serialize_by_widening {
    () => {
        serialize_by_widening! {
            serialize_i8(i8) => serialize_i64,
            serialize_i16(i16) => serialize_i64,
            serialize_i32(i32) => serialize_i64,
            serialize_u8(u8) => serialize_u64,
            serialize_u16(u16) => serialize_u64,
            serialize_u32(u32) => serialize_u64,
            serialize_f32(f32) => serialize_f64,
        }

        fn serialize_char(self, c: char) -> Result<Self::Ok> {
            self.serialize_str(c.encode_utf8(&mut [0; 4]))
        }

        #[inline]
        fn serialize_tuple_struct(self, _name: &'static str, len: usize) -> Result<Self::SerializeTuple> {
            self.serialize_tuple(len)
        }
    };
    ($($method:ident($narrow:ty) => $wide:ident,)+) => {$(
        #[inline]
        fn $method(self, number: $narrow) -> Result<Self::Ok> {
            self.$wide(number.into())
        }
    )+};
}

/// Implements `SerializeSeq`, `SerializeTuple` and `SerializeTupleStruct` for the type `$list`, by forwarding to its
/// methods `element` and `close`. The type's generic parameters come first, in square brackets.
macro_rules! serialize_elements {
    ($generics:tt $list:ty => $ok:ty) => {
        serialize_elements!($generics $list => $ok, SerializeSeq::serialize_element);
        serialize_elements!($generics $list => $ok, SerializeTuple::serialize_element);
        serialize_elements!($generics $list => $ok, SerializeTupleStruct::serialize_field);
    };
    ([$($generics:tt)*] $list:ty => $ok:ty, $trait:ident::$method:ident) => {
        impl<$($generics)*> serde::ser::$trait for $list {
            type Ok = $ok;
            type Error = $crate::Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
                self.element(value)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn end(mut self) -> Result<$ok> {
                self.close()
            }
        }
    };
}

pub(crate) use {serialize_by_widening, serialize_elements};
