//! Making a table from anything that serde can serialise, one item to a row.

use std::collections::HashMap;
use std::fmt::Display;

use serde_core::ser::{self, Serialize, Serializer};

use super::Table;
use super::column::Column;
use crate::error::{Error, Result};
use crate::value::cell::Value;
use crate::value::number::{self, Style};

/// The column for a row that is a single value.
const LONE: &str = "value";
/// The field in which a `serde_json::Number` gives its text, if any crate asks for `arbitrary_precision`.
const JSON_NUMBER: &str = "$serde_json::private::Number";

impl Table {
    /// A table with a row for each item.
    ///
    /// The fields of a struct or map name the columns, nested ones with dots (`size.width`), and the items of
    /// a tuple or list are numbered from 0. A field that a row lacks is null. No items give no columns.
    ///
    /// ```
    /// let table = crosscheck_data::Table::from_rows([("Oban", 1.5), ("Mull", 2.0)])?;
    /// assert_eq!(table.to_csv(), "0,1\nOban,1.5\nMull,2.0\n");
    /// # Ok::<(), crosscheck_data::Error>(())
    /// ```
    pub fn from_rows<T: Serialize>(rows: impl IntoIterator<Item = T>) -> Result<Table> {
        let mut builder = Builder::default();
        for row in rows {
            row.serialize(&mut builder)?;
            (builder.rows, builder.next) = (builder.rows + 1, 0);
        }
        builder.finish()
    }
}

#[derive(Default)]
struct Builder {
    columns: Vec<Column>,
    places: HashMap<String, usize>,
    rows: usize,
    /// The column after the last one filled, which is nearly always the next to be.
    next: usize,
    /// The dotted name of the value being serialised.
    path: String,
}

impl Builder {
    fn put(&mut self, value: Value<'_>) -> Result<()> {
        let name = if self.path.is_empty() { LONE } else { &self.path };
        if self.columns.get(self.next).is_none_or(|column| column.name != name) {
            self.next = *self.places.entry(name.into()).or_insert_with(|| {
                self.columns.push(Column::empty(name.into()));
                self.columns.len() - 1
            });
        }
        let column = &mut self.columns[self.next];
        if column.len() > self.rows {
            return Err(Error::new(format!("row {} has two fields named {name:?}", self.rows + 1)));
        }
        pad(column, self.rows);
        column.push(&value);
        self.next += 1;
        Ok(())
    }

    fn nest(&mut self, variant: Option<&str>) -> Result<Nested<'_>> {
        let outer = self.path.len();
        if let Some(variant) = variant {
            self.enter(variant);
        }
        Ok(Nested { outer, inner: self.path.len(), items: 0, builder: self })
    }

    fn enter(&mut self, name: &str) {
        if !self.path.is_empty() {
            self.path.push('.');
        }
        self.path.push_str(name);
    }

    fn finish(mut self) -> Result<Table> {
        // `None` in place of a struct is a null in each of its columns, not one more column.
        let names = self.places.keys();
        let parents: std::collections::HashSet<&str> =
            names.flat_map(|name| name.match_indices('.').map(|(at, _)| &name[..at])).collect();
        self.columns.retain(|column| column.known_kind().is_some() || !parents.contains(column.name()));
        if self.columns.is_empty() && self.rows > 0 {
            return Err(Error::new("the rows have no fields"));
        }
        self.columns.iter_mut().for_each(|column| pad(column, self.rows));
        Table::new(self.columns)
    }
}

fn pad(column: &mut Column, rows: usize) {
    while column.len() < rows {
        column.push(&Value::Null);
    }
}

/// The inside of a struct, map, tuple or list.
struct Nested<'a> {
    builder: &'a mut Builder,
    outer: usize,
    inner: usize,
    items: usize,
}

impl Nested<'_> {
    fn name(&mut self, name: &str) {
        self.builder.path.truncate(self.inner);
        self.builder.enter(name);
    }

    fn field(&mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        if name == JSON_NUMBER {
            let mut text = Builder::default();
            value.serialize(&mut text)?;
            let number = text.columns.first().and_then(|text| number::value(&text.text(0), Style::default()));
            return self.builder.put(number.into());
        }
        self.name(name);
        value.serialize(&mut *self.builder)
    }

    fn item(&mut self, value: &(impl Serialize + ?Sized)) -> Result<()> {
        self.items += 1;
        self.field(&(self.items - 1).to_string(), value)
    }

    fn leave(self) -> Result<()> {
        self.builder.path.truncate(self.outer);
        Ok(())
    }
}

macro_rules! scalars {
    ($($method:ident($plain:ty))+) => {$(
        fn $method(self, value: $plain) -> Result<()> {
            self.put(value.into())
        }
    )+};
}

impl<'a> Serializer for &'a mut Builder {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Nested<'a>;
    type SerializeTuple = Nested<'a>;
    type SerializeTupleStruct = Nested<'a>;
    type SerializeTupleVariant = Nested<'a>;
    type SerializeMap = Nested<'a>;
    type SerializeStruct = Nested<'a>;
    type SerializeStructVariant = Nested<'a>;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        self.put(bytes.escape_ascii().to_string().into())
    }

    fn serialize_none(self) -> Result<()> {
        self.put(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<()> {
        self.put(Value::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.put(Value::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        self.put(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()>
    where
        T: Serialize + ?Sized,
    {
        let mut nested = self.nest(None)?;
        nested.field(variant, value)?;
        nested.leave()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Nested<'a>> {
        self.nest(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Nested<'a>> {
        self.nest(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Nested<'a>> {
        self.nest(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Nested<'a>> {
        self.nest(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Nested<'a>> {
        self.nest(None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Nested<'a>> {
        self.nest(None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Nested<'a>> {
        self.nest(Some(variant))
    }
}

macro_rules! nested {
    ($($kind:ident::$method:ident($($name:ident)?) => $add:ident;)+) => {$(
        impl ser::$kind for Nested<'_> {
            type Ok = ();
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.$add($($name,)? value)
            }

            fn end(self) -> Result<()> {
                self.leave()
            }
        }
    )+};
}

nested! {
    SerializeSeq::serialize_element() => item;
    SerializeTuple::serialize_element() => item;
    SerializeTupleStruct::serialize_field() => item;
    SerializeTupleVariant::serialize_field() => item;
    SerializeStruct::serialize_field(name) => field;
    SerializeStructVariant::serialize_field(name) => field;
}

impl ser::SerializeMap for Nested<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let mut builder = Builder::default();
        key.serialize(&mut builder)?;
        let parts: Vec<_> = builder.columns.iter().map(|column| column.text(0)).collect();
        self.name(&parts.join("."));
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        value.serialize(&mut *self.builder)
    }

    fn end(self) -> Result<()> {
        self.leave()
    }
}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Error {
        Error::new(message.to_string())
    }
}
