//! From Arrow arrays to columns.

use std::fmt::Write;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{Date32Type, Float32Type, Float64Type, Int64Type, UInt64Type};
use arrow_array::{Array, RecordBatch, StringArray, make_array};
use arrow_cast::cast;
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_schema::{ArrowError, DataType, FieldRef, TimeUnit};

use crate::error::{Error, Result};
use crate::table::column::{Cells, Column, Origin};
use crate::table::strings::Strings;
use crate::table::{Table, check_names};
use crate::value::cell::Value;
use crate::value::kind::Type;
use crate::value::timestamp::Timestamp;

fn column(name: &str, array: &dyn Array) -> Result<Column, ArrowError> {
    let (mut nulls, mut origin) = (Vec::new(), Origin::Other);
    if let Some(valid) = array.logical_nulls().filter(|valid| valid.null_count() > 0) {
        nulls.resize(array.len(), false);
        (!valid.inner()).set_indices().for_each(|row| nulls[row] = true);
    }
    let mut reals = |reals: Vec<f64>| {
        if reals.iter().any(|real| real.is_nan()) {
            nulls.resize(reals.len(), false);
            nulls.iter_mut().zip(&reals).for_each(|(null, real)| *null |= real.is_nan());
        }
        (Type::Real, Cells::Real(reals))
    };
    let (kind, cells) = match array.data_type() {
        DataType::Null => return Ok(Column::new(name, (0..array.len()).map(|_| Value::Null))),
        DataType::Dictionary(_, values) => return column(name, &cast(array, values)?),
        DataType::Float16 => return column(name, &cast(array, &DataType::Float32)?),
        DataType::Boolean => (Type::Bool, Cells::Bool(array.as_boolean().values().iter().collect())),
        DataType::UInt64
            if array.as_primitive::<UInt64Type>().values().iter().any(|int| *int > i64::MAX as u64) =>
        {
            (Type::Int, formatted(array)?)
        }
        other if other.is_integer() => (
            Type::Int,
            Cells::Int(cast(array, &DataType::Int64)?.as_primitive::<Int64Type>().values().to_vec()),
        ),
        DataType::Float32 => {
            // By way of its shortest text, so that 0.1 stays 0.1.
            let mut text = String::new();
            let widen = |real: &f32| {
                text.clear();
                write!(text, "{real:e}").ok().and_then(|()| text.parse().ok()).unwrap_or(f64::NAN)
            };
            reals(array.as_primitive::<Float32Type>().values().iter().map(widen).collect())
        }
        DataType::Float64 => reals(array.as_primitive::<Float64Type>().values().to_vec()),
        DataType::Decimal32(digits, scale)
        | DataType::Decimal64(digits, scale)
        | DataType::Decimal128(digits, scale)
        | DataType::Decimal256(digits, scale) => {
            if *scale > 0 && u32::from(*digits) > f64::DIGITS {
                origin = Origin::Decimal;
            }
            (if *scale > 0 { Type::Real } else { Type::Int }, formatted(array)?)
        }
        DataType::Date64 => return column(name, &cast(array, &DataType::Date32)?),
        DataType::Date32 => {
            dates(array.as_primitive::<Date32Type>().iter().map(|days| days.map(Timestamp::from_unix_days)))?
        }
        DataType::Timestamp(unit, zone) => {
            let per_second = match unit {
                TimeUnit::Second => 1,
                TimeUnit::Millisecond => 1_000,
                TimeUnit::Microsecond => 1_000_000,
                TimeUnit::Nanosecond => 1_000_000_000,
            };
            let instant = |ticks: i64| {
                let nanos = ticks.rem_euclid(per_second) * (1_000_000_000 / per_second);
                let instant = Timestamp::from_unix(ticks.div_euclid(per_second), nanos as u32);
                if zone.is_some() { instant.with_offset(0) } else { instant }
            };
            let ticks = make_array(array.to_data().into_builder().data_type(DataType::Int64).build()?);
            dates(ticks.as_primitive::<Int64Type>().iter().map(|ticks| ticks.map(instant)))?
        }
        DataType::Utf8 => (Type::String, Cells::Text(copied(array.as_string()))),
        DataType::LargeUtf8 => (Type::String, Cells::Text(gathered(array.as_string::<i64>().iter()))),
        DataType::Utf8View => (Type::String, Cells::Text(gathered(array.as_string_view().iter()))),
        other if without_zone_names(other) != *other => {
            return column(name, &cast(array, &without_zone_names(other))?);
        }
        _ => (Type::String, formatted(array)?),
    };
    let mut column = Column::typed(name.into(), Some(kind), cells, nulls);
    column.origin = origin;
    Ok(column)
}

/// `kind` with `change` applied to each type in it that has no parts, in order.
pub(super) fn map_leaves(kind: &DataType, change: &mut dyn FnMut(&DataType) -> DataType) -> DataType {
    let mut field = |field: &FieldRef| {
        Arc::new(field.as_ref().clone().with_data_type(map_leaves(field.data_type(), change)))
    };
    match kind {
        DataType::List(item) => DataType::List(field(item)),
        DataType::LargeList(item) => DataType::LargeList(field(item)),
        DataType::ListView(item) => DataType::ListView(field(item)),
        DataType::LargeListView(item) => DataType::LargeListView(field(item)),
        DataType::FixedSizeList(item, size) => DataType::FixedSizeList(field(item), *size),
        DataType::Map(entry, is_sorted) => DataType::Map(field(entry), *is_sorted),
        DataType::Struct(fields) => DataType::Struct(fields.iter().map(field).collect()),
        DataType::Dictionary(keys, values) => {
            DataType::Dictionary(keys.clone(), map_leaves(values, change).into())
        }
        leaf => change(leaf),
    }
}

/// Arrow can print a time in a named zone, even `UTC`, only with a database of zones. The instant stays the same.
fn without_zone_names(kind: &DataType) -> DataType {
    map_leaves(kind, &mut |leaf| match leaf {
        DataType::Timestamp(unit, Some(zone)) if !zone.starts_with(['+', '-']) => {
            DataType::Timestamp(*unit, Some("+00:00".into()))
        }
        other => other.clone(),
    })
}

/// The cells in one move, unless a null has text behind it.
fn copied(array: &StringArray) -> Strings {
    let offsets = array.value_offsets();
    let (start, end) = (offsets[0], offsets[array.len()]);
    let has_hidden_text = array
        .nulls()
        .is_some_and(|valid| (!valid.inner()).set_indices().any(|row| array.value_length(row) > 0));
    match str::from_utf8(&array.value_data()[start as usize..end as usize]) {
        Ok(text) if !has_hidden_text => {
            Strings::from_parts(text.into(), offsets.iter().map(|offset| (offset - start) as u32).collect())
        }
        _ => gathered(array.iter()),
    }
}

fn gathered<'a>(cells: impl Iterator<Item = Option<&'a str>>) -> Strings {
    let mut strings = Strings::default();
    cells.for_each(|cell| strings.push(cell.unwrap_or_default()));
    strings
}

fn dates(cells: impl Iterator<Item = Option<Timestamp>>) -> Result<(Type, Cells), ArrowError> {
    let dates: Vec<Timestamp> = cells.map(|cell| cell.unwrap_or(Timestamp::from_unix_days(0))).collect();
    match dates.iter().find(|date| !date.has_four_digit_year()) {
        Some(date) => Err(ArrowError::CastError(format!("{date} is not in the years 0 to 9999"))),
        None => Ok((Type::Date, Cells::Date(dates))),
    }
}

fn formatted(array: &dyn Array) -> Result<Cells, ArrowError> {
    let (formatter, mut strings) =
        (ArrayFormatter::try_new(array, &FormatOptions::new())?, Strings::default());
    (0..array.len()).for_each(|row| strings.push_display(&formatter.value(row)));
    Ok(Cells::Text(strings))
}

pub(super) fn table_of(batch: &RecordBatch) -> Result<Table> {
    let names = || batch.schema_ref().fields().iter().map(|field| field.name().as_str());
    check_names(names())?;
    let read =
        |(name, array)| column(name, array).map_err(|error| Error::new(format!("column {name:?}: {error}")));
    Ok(Table::of(names().zip(batch.columns().iter().map(AsRef::as_ref)).map(read).collect::<Result<_>>()?))
}
