//! From an Arrow array to a column.

use arrow_array::cast::AsArray;
use arrow_array::types::{Date32Type, Float32Type, Float64Type, Int64Type};
use arrow_array::{Array, make_array};
use arrow_cast::cast;
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_schema::{ArrowError, DataType, TimeUnit};

use crate::table::column::Cells;
use crate::table::strings::Strings;
use crate::{Column, Timestamp, Type, Value};

pub(super) fn column(name: &str, array: &dyn Array) -> Result<Column, ArrowError> {
    let mut nulls: Vec<bool> = array.logical_nulls().iter().flatten().map(|valid| !valid).collect();
    let mut reals = |reals: Vec<f64>| {
        nulls.resize(reals.len(), false);
        nulls.iter_mut().zip(&reals).for_each(|(null, real)| *null |= real.is_nan());
        (Type::Real, Cells::Real(reals))
    };
    let (kind, cells) = match array.data_type() {
        DataType::Null => return Ok(Column::new(name, (0..array.len()).map(|_| Value::Null))),
        DataType::Dictionary(_, values) => return column(name, &cast(array, values)?),
        DataType::Float16 => return column(name, &cast(array, &DataType::Float32)?),
        DataType::Boolean => (Type::Bool, Cells::Bool(array.as_boolean().values().iter().collect())),
        DataType::UInt64 => (Type::Int, formatted(array)?),
        other if other.is_integer() => (
            Type::Int,
            Cells::Int(cast(array, &DataType::Int64)?.as_primitive::<Int64Type>().values().to_vec()),
        ),
        DataType::Float32 => {
            let widen = |real: &f32| Value::from(*real).as_f64().unwrap_or(f64::NAN);
            reals(array.as_primitive::<Float32Type>().values().iter().map(widen).collect())
        }
        DataType::Float64 => reals(array.as_primitive::<Float64Type>().values().to_vec()),
        DataType::Decimal32(_, scale)
        | DataType::Decimal64(_, scale)
        | DataType::Decimal128(_, scale)
        | DataType::Decimal256(_, scale) => {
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
        DataType::Utf8 => texts(array.as_string::<i32>().iter()),
        DataType::LargeUtf8 => texts(array.as_string::<i64>().iter()),
        DataType::Utf8View => texts(array.as_string_view().iter()),
        _ => (Type::String, formatted(array)?),
    };
    Ok(Column::typed(name.into(), Some(kind), cells, nulls))
}

fn texts<'a>(cells: impl Iterator<Item = Option<&'a str>>) -> (Type, Cells) {
    let mut strings = Strings::default();
    cells.for_each(|cell| strings.push(cell.unwrap_or_default()));
    (Type::String, Cells::Text(strings))
}

fn dates(cells: impl Iterator<Item = Option<Timestamp>>) -> Result<(Type, Cells), ArrowError> {
    let mut strings = Strings::default();
    for cell in cells {
        if let Some(date) = cell.filter(|date| !date.has_four_digit_year()) {
            return Err(ArrowError::CastError(format!("{date} is not in the years 0 to 9999")));
        }
        strings.push_display(&Value::from(cell));
    }
    Ok((Type::Date, Cells::Text(strings)))
}

fn formatted(array: &dyn Array) -> Result<Cells, ArrowError> {
    let (formatter, mut strings) =
        (ArrayFormatter::try_new(array, &FormatOptions::new())?, Strings::default());
    (0..array.len()).for_each(|row| strings.push_display(&formatter.value(row)));
    Ok(Cells::Text(strings))
}
