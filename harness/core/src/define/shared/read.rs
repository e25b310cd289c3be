//! Reads a value back from its bytes.

use serde_core::de::value::{BorrowedStrDeserializer, MapAccessDeserializer};
use serde_core::de::{self, Deserialize, DeserializeSeed, Deserializer, Error as _, Visitor};
use serde_core::forward_to_deserialize_any;

use super::format::{self, Error};

pub(super) fn from_bytes<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T, Error> {
    let mut reader = Reader(bytes);
    let value = T::deserialize(&mut reader)?;
    if reader.0.is_empty() { Ok(value) } else { Err(unread()) }
}

struct Reader<'de>(&'de [u8]);

fn unread() -> Error {
    Error::custom("`Deserialize` leaves out a part of what `Serialize` wrote")
}

fn cut_short() -> Error {
    Error::custom("`Deserialize` asks for more than `Serialize` wrote")
}

impl<'de> Reader<'de> {
    fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (first, rest) = self.0.split_first_chunk().ok_or_else(cut_short)?;
        self.0 = rest;
        Ok(*first)
    }

    fn bytes(&mut self) -> Result<&'de [u8], Error> {
        let length = usize::try_from(u64::from_le_bytes(self.array()?)).map_err(Error::custom)?;
        self.0.split_off(..length).ok_or_else(cut_short)
    }

    fn text(&mut self) -> Result<&'de str, Error> {
        str::from_utf8(self.bytes()?).map_err(Error::custom)
    }

    /// Passes over the next byte, if it is this one.
    fn skip(&mut self, tag: u8) -> bool {
        self.0.strip_prefix(&[tag]).map(|rest| self.0 = rest).is_some()
    }

    fn close<T>(&mut self, value: T) -> Result<T, Error> {
        if self.skip(format::END) { Ok(value) } else { Err(unread()) }
    }

    fn next<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        if let [format::END, ..] = self.0 { Ok(None) } else { seed.deserialize(self).map(Some) }
    }
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.array::<1>()?[0] {
            format::UNIT => visitor.visit_unit(),
            format::FALSE => visitor.visit_bool(false),
            format::TRUE => visitor.visit_bool(true),
            format::U8 => visitor.visit_u8(u8::from_le_bytes(self.array()?)),
            format::U64 => visitor.visit_u64(u64::from_le_bytes(self.array()?)),
            format::I64 => visitor.visit_i64(i64::from_le_bytes(self.array()?)),
            format::U128 => visitor.visit_u128(u128::from_le_bytes(self.array()?)),
            format::I128 => visitor.visit_i128(i128::from_le_bytes(self.array()?)),
            format::F32 => visitor.visit_f32(f32::from_le_bytes(self.array()?)),
            format::F64 => visitor.visit_f64(f64::from_le_bytes(self.array()?)),
            format::TEXT => visitor.visit_borrowed_str(self.text()?),
            format::BYTES => visitor.visit_borrowed_bytes(self.bytes()?),
            format::NONE => visitor.visit_none(),
            format::SOME => visitor.visit_some(self),
            format::LIST => visitor.visit_seq(&mut *self).and_then(|list| self.close(list)),
            format::MAP => visitor.visit_map(&mut *self).and_then(|map| self.close(map)),
            _ => Err(cut_short()),
        }
    }

    /// A field's `serialize_with` may write what an option holds, and not the option.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            [format::NONE | format::SOME | format::UNIT, ..] => self.deserialize_any(visitor),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        if self.skip(format::TEXT) {
            visitor.visit_enum(BorrowedStrDeserializer::new(self.text()?))
        } else if self.skip(format::MAP) {
            visitor.visit_enum(MapAccessDeserializer::new(&mut *self)).and_then(|variant| self.close(variant))
        } else {
            self.deserialize_any(visitor)
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct identifier ignored_any
    }
}

impl<'de> de::SeqAccess<'de> for Reader<'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        self.next(seed)
    }
}

impl<'de> de::MapAccess<'de> for Reader<'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        self.next(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }
}
