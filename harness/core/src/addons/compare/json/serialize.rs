//! Serializes the user's value as `serde_json` does, but without losing the floats that JSON lacks.
//!
//! `serde_json` writes NaN and both infinities as `null`, which would make them match each other and
//! `None`. Here they are written bare, as Python writes them.

use std::fmt::{Display, Write};

use crosscheck_common::json::{push_quoted, split_string};
use serde_core::ser::{self, Serialize, Serializer};

use crate::support::error::error_type;

/// `serde_json` gives its numbers and raw values as structs whose names start so, with their text in one field.
const VERBATIM: &str = "$serde_json::private::";

error_type! {
    pub(crate) enum SerializeError {
        KeyNotText => ("key must be a string"),
        /// From the value's own `Serialize`.
        Custom { message: String } => ("{message}"),
    }
}

impl ser::Error for SerializeError {
    fn custom<T: Display>(message: T) -> SerializeError {
        SerializeError::Custom { message: message.to_string() }
    }
}

type Done = Result<(), SerializeError>;
type Name = &'static str;

/// The value as JSON text.
pub(crate) fn to_text<T: Serialize + ?Sized>(value: &T) -> Result<String, SerializeError> {
    let mut text = String::new();
    value.serialize(Writer(&mut text)).map(|()| text)
}

struct Writer<'a>(&'a mut String);

/// An array or object that is being written.
struct Container<'a> {
    out: &'a mut String,
    is_empty: bool,
    /// Empty for a value that is [`VERBATIM`].
    closing: &'static str,
}

impl<'a> Writer<'a> {
    fn open(self, opening: &str, closing: &'static str) -> Result<Container<'a>, SerializeError> {
        self.0.push_str(opening);
        Ok(Container { out: self.0, is_empty: true, closing })
    }

    /// Opens the object in which a variant's name is the only key.
    fn variant(self, name: Name) -> Writer<'a> {
        self.0.push('{');
        push_quoted(self.0, name);
        self.0.push(':');
        self
    }

    fn word(self, word: &str) -> Done {
        self.0.push_str(word);
        Ok(())
    }
}

macro_rules! displayed {
    ($($method:ident($type:ty)),+) => {$(
        fn $method(self, value: $type) -> Done {
            let _ = write!(self.0, "{value}");
            Ok(())
        }
    )+};
}

macro_rules! floats {
    ($($method:ident($type:ty)),+) => {$(
        fn $method(self, value: $type) -> Done {
            match zmij::Buffer::new().format(value) {
                "inf" => self.word("Infinity"),
                "-inf" => self.word("-Infinity"),
                shortest => self.word(shortest),
            }
        }
    )+};
}

impl<'a> Serializer for Writer<'a> {
    type Ok = ();
    type Error = SerializeError;
    type SerializeSeq = Container<'a>;
    type SerializeTuple = Container<'a>;
    type SerializeTupleStruct = Container<'a>;
    type SerializeTupleVariant = Container<'a>;
    type SerializeMap = Container<'a>;
    type SerializeStruct = Container<'a>;
    type SerializeStructVariant = Container<'a>;

    displayed! {
        serialize_bool(bool), serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_i128(i128), serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64),
        serialize_u128(u128)
    }
    floats!(serialize_f32(f32), serialize_f64(f64));

    fn serialize_char(self, value: char) -> Done {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, value: &str) -> Done {
        push_quoted(self.0, value);
        Ok(())
    }

    fn serialize_bytes(self, value: &[u8]) -> Done {
        self.collect_seq(value)
    }

    fn serialize_none(self) -> Done {
        self.word("null")
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Done {
        self.word("null")
    }

    fn serialize_unit_struct(self, _: Name) -> Done {
        self.word("null")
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
        let Writer(out) = self.variant(variant);
        value.serialize(Writer(out))?;
        Writer(out).word("}")
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Container<'a>, SerializeError> {
        self.open("[", "]")
    }

    fn serialize_tuple(self, _: usize) -> Result<Container<'a>, SerializeError> {
        self.open("[", "]")
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Container<'a>, SerializeError> {
        self.open("[", "]")
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Container<'a>, SerializeError> {
        self.variant(variant).open("[", "]}")
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Container<'a>, SerializeError> {
        self.open("{", "}")
    }

    fn serialize_struct(self, name: Name, _: usize) -> Result<Container<'a>, SerializeError> {
        if name.starts_with(VERBATIM) { self.open("", "") } else { self.open("{", "}") }
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Container<'a>, SerializeError> {
        self.variant(variant).open("{", "}}")
    }
}

impl Container<'_> {
    fn separate(&mut self) {
        if !std::mem::replace(&mut self.is_empty, false) {
            self.out.push(',');
        }
    }

    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        self.separate();
        value.serialize(Writer(self.out))
    }

    /// A number or `bool` becomes a string.
    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Done {
        self.separate();
        match &*to_text(key)? {
            text if text.starts_with('"') => self.out.push_str(text),
            text if text.starts_with(['[', '{']) || text == "null" => return Err(SerializeError::KeyNotText),
            word => push_quoted(self.out, &word.replace("Infinity", "inf")),
        }
        Writer(self.out).word(":")
    }

    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        value.serialize(Writer(self.out))
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: Name, value: &T) -> Done {
        if self.closing.is_empty() {
            let text = to_text(value)?;
            return Writer(self.out)
                .word(split_string(&text).as_ref().map_or(&text, |(verbatim, _)| verbatim));
        }
        self.key(name).and_then(|()| self.value(value))
    }
}

macro_rules! containers {
    ($($kind:ident: $($method:ident($($name:ident)?) => $own:ident),+;)+) => {$(
        impl ser::$kind for Container<'_> {
            type Ok = ();
            type Error = SerializeError;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Done {
                self.$own($($name,)? value)
            })+

            fn end(self) -> Done {
                Writer(self.out).word(self.closing)
            }
        }
    )+};
}

containers! {
    SerializeSeq: serialize_element() => item;
    SerializeTuple: serialize_element() => item;
    SerializeTupleStruct: serialize_field() => item;
    SerializeTupleVariant: serialize_field() => item;
    SerializeMap: serialize_key() => key, serialize_value() => value;
    SerializeStruct: serialize_field(name) => field;
    SerializeStructVariant: serialize_field(name) => field;
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::to_text;

    #[derive(serde::Serialize)]
    enum Every {
        Unit,
        Newtype(Option<char>),
        Tuple(f32, i128),
        Fields { real: f64, by_number: BTreeMap<i8, ()>, by_text: BTreeMap<String, (bool, u64)> },
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn finite_values_are_written_as_serde_json_writes_them(letter: Option<char>, single: f32, whole: i128, real: f64, by_number: BTreeMap<i8, ()>, by_text: BTreeMap<String, (bool, u64)>) {
            let value = [Every::Unit, Every::Newtype(letter), Every::Tuple(single, whole), Every::Fields { real, by_number, by_text }];
            prop_assert_eq!(to_text(&value).unwrap(), serde_json::to_string(&value).unwrap());
        }
    }

    #[test]
    fn a_key_that_json_cannot_hold_is_refused() {
        assert_eq!(to_text(&BTreeMap::from([((1, 2), 3)])).unwrap_err().to_string(), "key must be a string");
    }
}
