//! Writes a value as bytes.

use serde_core::ser::{self, Serialize, Serializer};

use super::format::{self, Error};

type Done = Result<(), Error>;
type Name = &'static str;

pub(super) fn to_bytes(value: &impl Serialize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    value.serialize(Writer(&mut bytes)).map(|()| bytes)
}

struct Writer<'a>(&'a mut Vec<u8>);

/// A list or map that is being written.
struct Open<'a> {
    out: &'a mut Vec<u8>,
    /// A variant ends the map around it too.
    ends: usize,
}

impl<'a> Writer<'a> {
    fn put(self, tag: u8, bytes: &[u8]) -> Done {
        self.0.push(tag);
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    fn put_with_length(self, tag: u8, bytes: &[u8]) -> Done {
        Writer(self.0).put(tag, &(bytes.len() as u64).to_le_bytes())?;
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    fn open(self, tag: u8) -> Result<Open<'a>, Error> {
        self.0.push(tag);
        Ok(Open { out: self.0, ends: 1 })
    }

    fn open_variant(self, variant: Name, tag: u8) -> Result<Open<'a>, Error> {
        let mut open = self.open(format::MAP)?;
        open.add(variant)?;
        open.out.push(tag);
        Ok(Open { ends: 2, ..open })
    }
}

impl Open<'_> {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        value.serialize(Writer(self.out))
    }

    fn close(self) -> Done {
        self.out.resize(self.out.len() + self.ends, format::END);
        Ok(())
    }
}

macro_rules! numbers {
    ($($method:ident($type:ty) as $wide:ty: $tag:ident),+) => {$(
        fn $method(self, value: $type) -> Done {
            self.put(format::$tag, &<$wide>::from(value).to_le_bytes())
        }
    )+};
}

impl<'a> Serializer for Writer<'a> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Open<'a>;
    type SerializeTuple = Open<'a>;
    type SerializeTupleStruct = Open<'a>;
    type SerializeTupleVariant = Open<'a>;
    type SerializeMap = Open<'a>;
    type SerializeStruct = Open<'a>;
    type SerializeStructVariant = Open<'a>;

    numbers! {
        serialize_u8(u8) as u8: U8, serialize_u16(u16) as u64: U64, serialize_u32(u32) as u64: U64,
        serialize_u64(u64) as u64: U64, serialize_u128(u128) as u128: U128,
        serialize_i8(i8) as i64: I64, serialize_i16(i16) as i64: I64, serialize_i32(i32) as i64: I64,
        serialize_i64(i64) as i64: I64, serialize_i128(i128) as i128: I128,
        serialize_f32(f32) as f32: F32, serialize_f64(f64) as f64: F64
    }

    fn serialize_bool(self, value: bool) -> Done {
        self.put(if value { format::TRUE } else { format::FALSE }, &[])
    }

    fn serialize_char(self, value: char) -> Done {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, value: &str) -> Done {
        self.put_with_length(format::TEXT, value.as_bytes())
    }

    fn serialize_bytes(self, value: &[u8]) -> Done {
        self.put_with_length(format::BYTES, value)
    }

    fn serialize_none(self) -> Done {
        self.put(format::NONE, &[])
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        self.0.push(format::SOME);
        value.serialize(self)
    }

    fn serialize_unit(self) -> Done {
        self.put(format::UNIT, &[])
    }

    fn serialize_unit_struct(self, _: Name) -> Done {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Done {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Done {
        let mut open = self.open(format::MAP)?;
        open.add(variant)?;
        open.add(value)?;
        open.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Open<'a>, Error> {
        self.open(format::LIST)
    }

    fn serialize_tuple(self, _: usize) -> Result<Open<'a>, Error> {
        self.open(format::LIST)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Open<'a>, Error> {
        self.open(format::LIST)
    }

    fn serialize_tuple_variant(self, _: Name, _: u32, variant: Name, _: usize) -> Result<Open<'a>, Error> {
        self.open_variant(variant, format::LIST)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Open<'a>, Error> {
        self.open(format::MAP)
    }

    fn serialize_struct(self, _: Name, _: usize) -> Result<Open<'a>, Error> {
        self.open(format::MAP)
    }

    fn serialize_struct_variant(self, _: Name, _: u32, variant: Name, _: usize) -> Result<Open<'a>, Error> {
        self.open_variant(variant, format::MAP)
    }
}

macro_rules! containers {
    ($($container:ident: $($method:ident($($name:ident)?)),+;)+) => {$(
        impl ser::$container for Open<'_> {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Done {
                $(self.add($name)?;)?
                self.add(value)
            })+

            fn end(self) -> Done {
                self.close()
            }
        }
    )+};
}

containers! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(name);
    SerializeStructVariant: serialize_field(name);
}
