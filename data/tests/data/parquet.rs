//! Parquet as other programs write it.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use arrow_array::{
    ArrayRef, BinaryArray, Date64Array, Decimal128Array, Int16Array, RecordBatch, StructArray,
    TimestampMillisecondArray,
};
use crosscheck_data::constraints::{self, Constraints};
use crosscheck_data::source::File;
use crosscheck_data::{Column, Comparison, Format, Table};
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_reader::ParquetRecordBatchReader;
use parquet::data_type::{Int96, Int96Type};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;

use crate::files::{file, records};
use crate::table;

fn batch<const N: usize>(columns: [(&str, ArrayRef); N]) -> RecordBatch {
    RecordBatch::try_from_iter(columns).unwrap()
}

fn saved(batch: &RecordBatch) -> Vec<u8> {
    let mut writer = ArrowWriter::try_new(Vec::new(), batch.schema(), None).unwrap();
    writer.write(batch).unwrap();
    writer.into_inner().unwrap()
}

fn read(bytes: &[u8]) -> Table {
    Format::Parquet.read(bytes).unwrap()
}

fn cents(values: &[i128]) -> ArrayRef {
    Arc::new(Decimal128Array::from(values.to_vec()).with_precision_and_scale(30, 2).unwrap())
}

fn failures(bytes: &[u8], fields: &str) -> usize {
    let rules = Constraints::from_json(&format!(r#"{{"fields": {fields}}}"#)).unwrap();
    constraints::verify(file(bytes), &rules).unwrap().failures()
}

const LONG: i128 = 1_234_567_890_123_456_701;

#[test]
fn every_digit_of_a_decimal_counts_except_against_a_float() {
    let of = |values: &[i128]| saved(&batch([("x", cents(values))]));
    let bytes = of(&[150, LONG, LONG + 1]);
    for (rule, expected) in [
        (r#""no_duplicates": true"#, 0),
        (r#""max": 12345678901234567.02"#, 0),
        (r#""max": 12345678901234567.01"#, 1),
        (r#""max": 12345678901234567"#, 1),
        (r#""min": {"value": 1.5, "precision": "open"}"#, 1),
        (r#""max": 1.2345678901234568e16"#, 0),
        (r#""allowed_values": [1.5, 1.2345678901234568e16]"#, 0),
        (r#""allowed_values": [1.5, 12345678901234567.01]"#, 1),
    ] {
        assert_eq!(failures(&bytes, &format!(r#"{{"x": {{{rule}}}}}"#)), expected, "{rule}");
    }
    assert_eq!(failures(&of(&[LONG, 1, LONG]), r#"{"x": {"no_duplicates": true}}"#), 1);
    assert_eq!(failures(&of(&[LONG]), r#"{"x": {"type": "int"}}"#), 1);
    let found = constraints::discover(file(&bytes)).unwrap().to_json();
    assert!(found.contains("\"min\": 1.5,") && found.contains("\"max\": 12345678901234567.02,"), "{found}");

    let (actual, agrees) =
        (read(&bytes), |a: &Table, b: &Table| Comparison::new().difference(a, b).is_none());
    assert!(agrees(&actual, &table("x\n1.5\n12345678901234567.010\n12345678901234567.02\n")));
    assert!(!agrees(&actual, &table("x\n1.5\n12345678901234567.01\n12345678901234567.01\n")));
    assert!(!agrees(&actual, &read(&of(&[150, LONG, LONG]))));
    assert!(agrees(
        &actual,
        &Table::new([Column::new("x", [1.5, 1.2345678901234568e16, 1.2345678901234568e16])]).unwrap()
    ));
    assert_eq!(read(&Format::Parquet.write(&actual).unwrap()).to_csv(), actual.to_csv());
    assert!(agrees(&actual, &table("x\n1.5\n1.2345678901234568e+16\n1.2345678901234568e+16\n")));
    let rounds_alike =
        |values: &[i128]| Comparison::new().precision(1).difference(&read(&of(values)), &actual).is_none();
    assert!(rounds_alike(&[151, LONG + 3, LONG]) && !rounds_alike(&[150, LONG + 10, LONG]));
}

#[test]
fn int96_times_keep_their_year_or_else_their_nanoseconds() {
    let schema = parse_message_type("message m { required int96 near; required int96 far; }").unwrap();
    let mut writer = SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    let mut group = writer.next_row_group().unwrap();
    // Nanoseconds, and the Julian day.
    for times in [[(1, 2_440_588), (0, 2_440_589)], [(0, 5_373_484), (0, 1_721_426)]] {
        let mut column = group.next_column().unwrap().unwrap();
        let times = times.map(|(nanos, day)| Int96::from(vec![nanos, 0, day]));
        column.typed::<Int96Type>().write_batch(&times, None, None).unwrap();
        column.close().unwrap();
    }
    group.close().unwrap();
    let expected = "near,far\n1970-01-01 00:00:00.000000001,9999-12-31 00:00:00\n1970-01-02 00:00:00,0001-01-01 00:00:00\n";
    assert_eq!(read(&writer.into_inner().unwrap()).to_csv(), expected);
}

#[test]
fn bare_text_is_text_and_nested_times_may_name_a_zone() {
    let time: ArrayRef = Arc::new(TimestampMillisecondArray::from(vec![0, 1000]).with_timezone("UTC"));
    let bytes = saved(&batch([
        ("text", Arc::new(BinaryArray::from_iter_values(["Forlì", "Oban"]))),
        ("hash", Arc::new(BinaryArray::from_iter_values([b"ab", b"\xff\x00"]))),
        ("inner", Arc::new(StructArray::try_from(vec![("at", time)]).unwrap())),
    ]));
    let expected =
        "text,hash,inner\nForlì,6162,{at: 1970-01-01T00:00:00Z}\nOban,ff00,{at: 1970-01-01T00:00:01Z}\n";
    assert_eq!((read(&bytes).to_csv(), records(file(&bytes)).unwrap().0), (expected.into(), expected.into()));
}

#[test]
fn a_footer_that_claims_no_rows_hides_none() {
    let mut bytes = saved(&batch([("n", Arc::new(Int16Array::from(vec![7; 37])))]));
    // In Thrift's compact form: the next field is an i64 of 37, and then come the row groups.
    let at = bytes.windows(4).position(|window| window == [0x16, 74, 0x19, 0x1c]).unwrap();
    bytes[at + 1] = 0;
    assert_eq!(read(&bytes).len(), 37);
    assert_eq!(constraints::verify(file(&bytes), &Constraints::new()).unwrap().records, 37);
}

#[test]
fn an_unnamed_index_is_read_only_where_it_is_named() {
    let numbers = |first| Arc::new(Int16Array::from(vec![first, 5]));
    let indexed = |first| {
        let plain = batch([("n", numbers(1)), ("__index_level_0__", numbers(first))]);
        let schema = plain.schema().as_ref().clone().with_metadata([("pandas".to_owned(), "{}".to_owned())]);
        saved(&plain.with_schema(schema.into()).unwrap())
    };
    let bytes = indexed(9);
    assert_eq!(constraints::discover(file(&bytes)).unwrap().fields.len(), 1);
    assert_eq!(failures(&bytes, r#"{"__index_level_0__": {"max": 9}}"#), 0);
    assert_eq!(failures(&bytes, r#"{"__index_level_0__": {"max": 8}}"#), 1);
    let differs = |csv: &str| Comparison::new().difference(&read(&bytes), &table(csv)).is_some();
    assert!(!differs("n\n1\n5\n") && !differs("n,__index_level_0__\n1,9\n5,5\n"));
    assert!(differs("n,__index_level_0__\n1,8\n5,5\n"));
    // A Parquet reference that holds an index names it too.
    assert!(Comparison::new().difference(&read(&indexed(8)), &read(&bytes)).is_some());
    let rewritten =
        Comparison::new().rewrite(&read(&bytes), b"n,__index_level_0__\n1,8\n5,5\n", &Default::default());
    assert_eq!(rewritten, b"n,__index_level_0__\n1,9\n5,5\n");
    assert_eq!(
        Comparison::new().sort_by(["__index_level_0__"]).difference(&read(&bytes), &read(&bytes)),
        None
    );
}

#[test]
fn detected_records_are_written_in_their_own_types() {
    let rows = 20_000;
    let given = batch([
        ("n", Arc::new(Int16Array::from_iter_values(0..rows))),
        ("cost", cents(&vec![110; rows as usize])),
        ("day", Arc::new(Date64Array::from(vec![86_400_000; rows as usize]))),
        ("bytes", Arc::new(BinaryArray::from_iter_values(vec!["text"; rows as usize]))),
    ]);
    let rules = Constraints::from_json(r#"{"fields": {"n": {"max": 4999}}}"#).unwrap();
    let written = Format::Parquet.write(&constraints::detect(file(saved(&given)), &rules).unwrap()).unwrap();
    let written = ParquetRecordBatchReader::try_new(bytes::Bytes::from(written), 15_000)
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(written.project(&[0, 1, 2, 3]).unwrap(), given.slice(5000, 15_000));
}

#[test]
fn a_folder_is_one_table_with_its_partitions_as_fields() {
    let folder = tempfile::tempdir().unwrap();
    let put = |name: &str, content: &[u8]| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, content)).unwrap();
    };
    let part = |csv: &str| Format::Parquet.write(&table(csv)).unwrap();
    let open = || File::open(folder.path());
    put("_SUCCESS", b"");
    assert!(open().unwrap_err().to_string().ends_with("this has none"));
    put("town=Fort%20William/0.parquet", &part("a,b\n1,x\n2,y\n"));
    put("town=__HIVE_DEFAULT_PARTITION__/000000_0", &part("b,a\nz,3\n"));
    put("README", b"rain");
    let (csv, notes) = records(open().unwrap()).unwrap();
    assert_eq!(csv, "a,b,town\n1,x,Fort William\n2,y,Fort William\n3,z,\n");
    assert!(notes.starts_with("skipped what is not Parquet") && notes.ends_with("README"), "{notes}");
    let rules = Constraints::from_json(r#"{"fields": {"town": {"no_duplicates": true}}}"#).unwrap();
    assert_eq!(constraints::verify(open().unwrap(), &rules).unwrap().checks[0].offenders.count, 2);
    put("town=Oban/0.parquet", &part("a,c\n1,2\n"));
    let error = open().unwrap_err();
    assert!(
        error.path().unwrap().ends_with(Path::new("town=Oban/0.parquet"))
            && error.to_string().ends_with("fields b, c"),
        "{error}"
    );
    put("town=Oban/0.parquet", b"");
    assert!(open().unwrap_err().to_string().contains("cannot be read as Parquet"));
    put("_delta_log/0.json", b"");
    assert!(open().unwrap_err().to_string().contains("Delta Lake"));
}
