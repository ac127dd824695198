//! The parts of a serializer that only pass a call on to the serializer `S` in the field `0`.

/// The methods for null, bools and integers, and those that are named.
macro_rules! forward_scalars {
    (@each $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument),*)
        }
    )*};
    ($($others:tt)*) => {
        forward_scalars! { @each
            serialize_bool(v: bool) serialize_none() serialize_unit() serialize_unit_struct(name: &'static str)
            serialize_i8(v: i8) serialize_i16(v: i16) serialize_i32(v: i32) serialize_i64(v: i64)
            serialize_u8(v: u8) serialize_u16(v: u16) serialize_u32(v: u32) serialize_u64(v: u64)
            serialize_i128(v: i128) serialize_u128(v: u128) $($others)*
        }

        fn is_human_readable(&self) -> bool {
            self.0.is_human_readable()
        }
    };
}

/// The methods that open a list, which is then wrapped in `$list`.
macro_rules! forward_lists {
    ($list:ident) => {
        forward_lists! { $list:
            serialize_seq(len: Option<usize>) -> SerializeSeq
            serialize_tuple(len: usize) -> SerializeTuple
            serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
            serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                -> SerializeTupleVariant
        }
    };
    ($list:ident: $($method:ident($($argument:ident: $type:ty),*) -> $compound:ident)*) => {$(
        type $compound = $list<S::$compound>;

        fn $method(self, $($argument: $type),*) -> Result<Self::$compound, S::Error> {
            self.0.$method($($argument),*).map($list)
        }
    )*};
}

/// Makes `$list` each kind of open list, whose elements go through `$wrap`.
macro_rules! forward_elements {
    ($list:ident, $wrap:expr) => {
        forward_elements! { $list, $wrap;
            SerializeSeq::serialize_element SerializeTuple::serialize_element
            SerializeTupleStruct::serialize_field SerializeTupleVariant::serialize_field
        }
    };
    ($list:ident, $wrap:expr; $($compound:ident::$method:ident)*) => {$(
        impl<C: serde::ser::$compound> serde::ser::$compound for $list<C> {
            type Ok = C::Ok;
            type Error = C::Error;

            fn $method<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), C::Error> {
                self.0.$method(&$wrap(value))
            }

            fn end(self) -> Result<C::Ok, C::Error> {
                self.0.end()
            }
        }
    )*};
}

pub(crate) use {forward_elements, forward_lists, forward_scalars};
