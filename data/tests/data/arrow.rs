//! Arrow batches, Parquet and Feather.

use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::{
    ArrayRef, Decimal128Array, DictionaryArray, Float32Array, Int8Array, ListArray, RecordBatch,
    StringViewArray, TimestampMillisecondArray,
};
use crosscheck_data::source::File;
use crosscheck_data::{Column, Comparison, Format, Table, Timestamp, Type, Value, constraints};

use crate::table;

fn sample(rows: usize) -> Table {
    let date = |text: &str| Value::from(text.parse::<Timestamp>().unwrap());
    let column = |name: &str, a: Value<'static>, b| {
        Column::new(name, [a, b, Value::Null].into_iter().cycle().take(rows))
    };
    let columns = [
        column("flag", true.into(), false.into()),
        column("count", i64::MIN.into(), 7.into()),
        column("serial", u64::MAX.into(), 7.into()),
        column("kg", 0.1.into(), 1e300.into()),
        column("day", date("1969-12-31"), date("2031-04-09")),
        column("at", date("1969-12-31 23:59:59.000000001"), date("2031-04-09 12:00")),
        column("town", "Forlì".into(), "Oban".into()),
        column("nothing", Value::Null, Value::Null),
    ];
    Table::new(columns).unwrap()
}

#[test]
fn each_format_reads_back_and_gives_the_same_constraints() {
    let (dir, written) = (tempfile::tempdir().unwrap(), sample(20_000));
    let expected = constraints::discover(&written).unwrap();
    for name in ["t.csv", "t.parquet", "t.feather"] {
        let path = dir.path().join(name);
        written.write(&path).unwrap();
        assert_eq!(Comparison::new().difference(&written, &Table::read(&path).unwrap()), None, "{name}");
        assert_eq!(
            constraints::discover(File::open(&path).unwrap()).unwrap().fields,
            expected.fields,
            "{name}"
        );
    }
}

#[test]
fn a_file_without_rows_keeps_its_columns() {
    for format in [Format::Parquet, Format::Feather] {
        assert_eq!(format.read(&format.write(&table("a,b\n")).unwrap()).unwrap().to_csv(), "a,b\n");
    }
}

#[test]
fn arrow_types_become_the_nearest_of_ours() {
    let columns: [(&str, ArrayRef); 7] = [
        ("small", Arc::new(Int8Array::from(vec![Some(-1), None]))),
        ("single", Arc::new(Float32Array::from(vec![0.1, f32::NAN]))),
        ("money", Arc::new(Decimal128Array::from(vec![1050, -5]).with_precision_and_scale(9, 2).unwrap())),
        ("kind", Arc::new(DictionaryArray::<Int32Type>::from_iter([Some("a"), None]))),
        ("view", Arc::new(StringViewArray::from(vec!["007", "x"]))),
        ("at", Arc::new(TimestampMillisecondArray::from(vec![-1, 0]).with_timezone("Europe/Rome"))),
        ("list", Arc::new(ListArray::from_iter_primitive::<Int32Type, _, _>([Some([Some(1)]), None]))),
    ];
    let read = Table::from_arrow([&RecordBatch::try_from_iter(columns).unwrap()]).unwrap();
    let expected = "small,single,money,kind,view,at,list\n\
        -1,0.1,10.50,a,007,1969-12-31 23:59:59.999000+00:00,[1]\n,,-0.05,,x,1970-01-01 00:00:00+00:00,\n";
    assert_eq!(read.to_csv(), expected);
    let kinds: Vec<_> = read.columns().iter().map(Column::kind).collect();
    assert_eq!(
        kinds,
        [Type::Int, Type::Real, Type::Real, Type::String, Type::String, Type::Date, Type::String]
    );
}

#[test]
fn a_damaged_file_is_refused() {
    for format in [Format::Parquet, Format::Feather] {
        let bytes = format.write(&sample(9)).unwrap();
        for damaged in [&bytes[..bytes.len() / 2], b"a,b\n1,2\n", b""] {
            assert!(format.read(damaged).unwrap_err().to_string().starts_with("cannot be read as"));
        }
    }
}
