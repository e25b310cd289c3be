//! From a column to an Arrow array that holds each of its values exactly.

use std::sync::Arc;

use arrow_array::{
    ArrayRef, BooleanArray, Date32Array, Decimal128Array, Float64Array, Int64Array, LargeStringArray,
    NullArray, TimestampMicrosecondArray, TimestampNanosecondArray, UInt64Array,
};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_schema::DataType;

use crate::table::column::Column;
use crate::value::cell::Value;
use crate::value::decimal::Digits;
use crate::value::kind::Type;
use crate::value::timestamp::Timestamp;

pub(super) fn array(column: &Column) -> ArrayRef {
    let array: Option<ArrayRef> = match column.known_kind() {
        None => Some(Arc::new(NullArray::new(column.len()))),
        Some(Type::Bool) => {
            all(column, |value| value.as_bool()).map(|all| Arc::new(BooleanArray::from(all)) as _)
        }
        Some(Type::Int) => ints(column),
        Some(Type::Real) if column.values().any(|value| matches!(value, Value::Decimal(_))) => {
            decimals(column)
        }
        Some(Type::Real) => {
            all(column, |value| value.as_f64()).map(|all| Arc::new(Float64Array::from(all)) as _)
        }
        Some(Type::Date) => dates(column),
        Some(Type::String) => None,
    };
    array.unwrap_or_else(|| Arc::new(texts(column)))
}

fn texts(column: &Column) -> LargeStringArray {
    (0..column.len()).map(|row| (!column.is_null(row)).then(|| column.text(row))).collect()
}

fn decimals(column: &Column) -> Option<ArrayRef> {
    let texts = texts(column);
    let scale =
        texts.iter().flatten().try_fold(1, |most, text| Some(Digits::parse(text)?.scale().max(most)))?;
    let (scale, exactly) = (i8::try_from(scale).ok()?, CastOptions { safe: false, ..CastOptions::default() });
    let kinds = [DataType::Decimal128(38, scale), DataType::Decimal256(76, scale)];
    kinds.iter().find_map(|kind| cast_with_options(&texts, kind, &exactly).ok())
}

/// The values, unless `convert` refuses one that is not null.
fn all<T>(column: &Column, convert: impl Fn(Value<'_>) -> Option<T>) -> Option<Vec<Option<T>>> {
    column.values().map(|value| if value.is_null() { Some(None) } else { convert(value).map(Some) }).collect()
}

fn ints(column: &Column) -> Option<ArrayRef> {
    let int = |value: Value<'_>| if let Value::Int(int) = value { Some(int) } else { None };
    if let Some(signed) = all(column, |value| value.as_i64()) {
        return Some(Arc::new(Int64Array::from(signed)));
    } else if let Some(unsigned) = all(column, |value| u64::try_from(int(value)?).ok()) {
        return Some(Arc::new(UInt64Array::from(unsigned)));
    }
    let wide = all(column, |value| int(value).filter(|int| int.unsigned_abs() < 10_u128.pow(38)))?;
    Some(Arc::new(Decimal128Array::from(wide).with_precision_and_scale(38, 0).ok()?))
}

fn dates(column: &Column) -> Option<ArrayRef> {
    let date = |value: Value<'_>| if let Value::Date(date) = value { Some(date) } else { None };
    if let Some(days) = all(column, |value| {
        date(value).filter(|date| date.is_day()).map(|day| (day.unix().0 / 86_400) as i32)
    }) {
        return Some(Arc::new(Date32Array::from(days)));
    }
    let ticks = |nanos_each: u32| {
        all(column, |value| {
            let (seconds, nanos) =
                date(value).map(Timestamp::unix).filter(|(_, nanos)| nanos % nanos_each == 0)?;
            seconds
                .checked_mul(i64::from(1_000_000_000 / nanos_each))?
                .checked_add(i64::from(nanos / nanos_each))
        })
    };
    let zone = column.values().filter_map(date).any(Timestamp::is_zoned).then_some("UTC");
    Some(match ticks(1000) {
        Some(micros) => Arc::new(TimestampMicrosecondArray::from(micros).with_timezone_opt(zone)),
        None => Arc::new(TimestampNanosecondArray::from(ticks(1)?).with_timezone_opt(zone)),
    })
}
