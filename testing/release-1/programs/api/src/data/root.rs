//! The signatures and trait implementations of the items in `crosscheck_data`.

mod columns_enum {
    fn variants(it: crosscheck_data::Columns) -> crosscheck_data::Columns {
        match it {
            crosscheck_data::Columns::All => crosscheck_data::Columns::All,
            crosscheck_data::Columns::None => crosscheck_data::Columns::None,
            other => other,
        }
    }
    fn only<S: Into<String>>(names: impl IntoIterator<Item = S>) -> crosscheck_data::Columns {
        crosscheck_data::Columns::only::<S>(names)
    }
    fn except<S: Into<String>>(names: impl IntoIterator<Item = S>) -> crosscheck_data::Columns {
        crosscheck_data::Columns::except::<S>(names)
    }
    fn matching(chooses: impl Fn(&str) -> bool + Send + Sync + 'static) -> crosscheck_data::Columns {
        crosscheck_data::Columns::matching(chooses)
    }
    implements!(crosscheck_data::Columns: Clone, Default, From<bool>, Send, Sync, Unpin, std::fmt::Debug);
    fn traits_5<S: Into<String>, const N: usize>(
        it: Box<crosscheck_data::Columns>,
    ) -> Box<impl From<[S; N]> + ?Sized> {
        it
    }
    fn traits_6<S: Into<String>>(it: Box<crosscheck_data::Columns>) -> Box<impl From<Vec<S>> + ?Sized> {
        it
    }
    fn traits_7<'any, S: AsRef<str>>(
        it: Box<crosscheck_data::Columns>,
    ) -> Box<impl From<&'any [S]> + ?Sized> {
        it
    }
}

mod comparison_struct {
    fn new() -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::new()
    }
    fn check_data(
        this: crosscheck_data::Comparison,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::check_data(this, columns)
    }
    fn check_types(
        this: crosscheck_data::Comparison,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::check_types(this, columns)
    }
    fn check_order(
        this: crosscheck_data::Comparison,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::check_order(this, columns)
    }
    fn check_extra_cols(
        this: crosscheck_data::Comparison,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::check_extra_cols(this, columns)
    }
    fn sort_by(
        this: crosscheck_data::Comparison,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::sort_by(this, columns)
    }
    fn condition(
        this: crosscheck_data::Comparison,
        keeps: impl Fn(crosscheck_data::Row<'_>) -> bool + Send + Sync + 'static,
    ) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::condition(this, keeps)
    }
    fn precision(this: crosscheck_data::Comparison, places: u32) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::precision(this, places)
    }
    fn tolerance(this: crosscheck_data::Comparison, abs: f64, rel: f64) -> crosscheck_data::Comparison {
        crosscheck_data::Comparison::tolerance(this, abs, rel)
    }
    fn difference(
        this: &crosscheck_data::Comparison,
        actual: &crosscheck_data::Table,
        expected: &crosscheck_data::Table,
    ) -> Option<crosscheck_data::Difference> {
        crosscheck_data::Comparison::difference(this, actual, expected)
    }
    implements!(crosscheck_data::Comparison: Clone, Default, Send, Sync, Unpin, std::fmt::Debug);
}

mod difference_struct {
    fn field_missing(it: crosscheck_data::Difference) -> Vec<String> {
        it.missing
    }
    fn field_extra(it: crosscheck_data::Difference) -> Vec<String> {
        it.extra
    }
    fn field_retyped(it: crosscheck_data::Difference) -> Vec<crosscheck_data::Retyped> {
        it.retyped
    }
    fn field_moved(it: crosscheck_data::Difference) -> Vec<String> {
        it.moved
    }
    fn field_unknown(it: crosscheck_data::Difference) -> Vec<String> {
        it.unknown
    }
    fn field_lengths(it: crosscheck_data::Difference) -> (usize, usize) {
        it.lengths
    }
    fn field_inserted(it: crosscheck_data::Difference) -> usize {
        it.inserted
    }
    fn field_removed(it: crosscheck_data::Difference) -> usize {
        it.removed
    }
    fn field_cells(it: crosscheck_data::Difference) -> Vec<(String, usize)> {
        it.cells
    }
    fn field_columns(it: crosscheck_data::Difference) -> Vec<String> {
        it.columns
    }
    fn field_rows(it: crosscheck_data::Difference) -> Vec<crosscheck_data::RowDifference> {
        it.rows
    }
    implements!(crosscheck_data::Difference: Clone, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod retyped_struct {
    fn field_name(it: crosscheck_data::Retyped) -> String {
        it.name
    }
    fn field_actual(it: crosscheck_data::Retyped) -> crosscheck_data::Type {
        it.actual
    }
    fn field_expected(it: crosscheck_data::Retyped) -> crosscheck_data::Type {
        it.expected
    }
    implements!(crosscheck_data::Retyped: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod row_difference_struct {
    fn field_actual(it: crosscheck_data::RowDifference) -> Option<(usize, Vec<String>)> {
        it.actual
    }
    fn field_expected(it: crosscheck_data::RowDifference) -> Option<(usize, Vec<String>)> {
        it.expected
    }
    fn field_differs(it: crosscheck_data::RowDifference) -> Vec<bool> {
        it.differs
    }
    implements!(crosscheck_data::RowDifference: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod encoding_struct {
    const UTF_8: crosscheck_data::Encoding = crosscheck_data::Encoding::UTF_8;
    const WINDOWS_1252: crosscheck_data::Encoding = crosscheck_data::Encoding::WINDOWS_1252;
    fn for_label(label: &str) -> Result<crosscheck_data::Encoding, crosscheck_data::EncodingError> {
        crosscheck_data::Encoding::for_label(label)
    }
    fn name(this: crosscheck_data::Encoding) -> &'static str {
        crosscheck_data::Encoding::name(this)
    }
    implements!(crosscheck_data::Encoding: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod encoding_error_enum {
    fn variants(it: crosscheck_data::EncodingError) -> crosscheck_data::EncodingError {
        match it {
            crosscheck_data::EncodingError::UnknownLabel(v0) => {
                let v0: String = v0;
                crosscheck_data::EncodingError::UnknownLabel(v0)
            }
            crosscheck_data::EncodingError::Invalid { encoding, line, .. } => {
                let encoding: crosscheck_data::Encoding = encoding;
                let line: usize = line;
                unimplemented!()
            }
            crosscheck_data::EncodingError::Unmappable { encoding, character, .. } => {
                let encoding: crosscheck_data::Encoding = encoding;
                let character: char = character;
                unimplemented!()
            }
            other => other,
        }
    }
    implements!(crosscheck_data::EncodingError: Clone, Eq, PartialEq, Send, Sync, Unpin, std::error::Error, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    implements!(crosscheck_data::Error: From<crosscheck_data::EncodingError>);
}

mod error_struct {
    fn new(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> crosscheck_data::Error {
        crosscheck_data::Error::new(cause)
    }
    fn in_file(this: crosscheck_data::Error, path: impl AsRef<std::path::Path>) -> crosscheck_data::Error {
        crosscheck_data::Error::in_file(this, path)
    }
    fn path(this: &crosscheck_data::Error) -> Option<&std::path::Path> {
        crosscheck_data::Error::path(this)
    }
    fn line(this: &crosscheck_data::Error) -> Option<u64> {
        crosscheck_data::Error::line(this)
    }
    fn io(this: &crosscheck_data::Error) -> Option<&std::io::Error> {
        crosscheck_data::Error::io(this)
    }
    implements!(crosscheck_data::Error: From<std::io::Error>, Send, Sync, Unpin, serde::ser::Error, std::error::Error, std::fmt::Debug, std::fmt::Display);
}

fn result_alias<T, E>(it: *mut crosscheck_data::Result<T, E>) -> *mut Result<T, E> {
    it
}
mod column_struct {
    fn new<'a, V: Into<crosscheck_data::Value<'a>>>(
        name: impl Into<String>,
        values: impl IntoIterator<Item = V>,
    ) -> crosscheck_data::Column {
        crosscheck_data::Column::new::<V>(name, values)
    }
    fn parse<S: AsRef<str>>(
        name: impl Into<String>,
        cells: impl IntoIterator<Item = S>,
    ) -> crosscheck_data::Column {
        crosscheck_data::Column::parse::<S>(name, cells)
    }
    fn name(this: &crosscheck_data::Column) -> &str {
        crosscheck_data::Column::name(this)
    }
    fn len(this: &crosscheck_data::Column) -> usize {
        crosscheck_data::Column::len(this)
    }
    fn is_empty(this: &crosscheck_data::Column) -> bool {
        crosscheck_data::Column::is_empty(this)
    }
    fn kind(this: &crosscheck_data::Column) -> crosscheck_data::Type {
        crosscheck_data::Column::kind(this)
    }
    fn get(this: &crosscheck_data::Column, row: usize) -> crosscheck_data::Value<'_> {
        crosscheck_data::Column::get(this, row)
    }
    fn values(this: &crosscheck_data::Column) -> impl ExactSizeIterator<Item = crosscheck_data::Value<'_>> {
        crosscheck_data::Column::values(this)
    }
    fn text(this: &crosscheck_data::Column, row: usize) -> std::borrow::Cow<'_, str> {
        crosscheck_data::Column::text(this, row)
    }
    implements!(crosscheck_data::Column: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod format_enum {
    fn variants(it: crosscheck_data::Format) -> crosscheck_data::Format {
        match it {
            crosscheck_data::Format::Csv => crosscheck_data::Format::Csv,
            crosscheck_data::Format::Tsv => crosscheck_data::Format::Tsv,
            crosscheck_data::Format::Parquet => crosscheck_data::Format::Parquet,
            crosscheck_data::Format::Feather => crosscheck_data::Format::Feather,
            other => other,
        }
    }
    fn of(path: impl AsRef<std::path::Path>) -> crosscheck_data::Format {
        crosscheck_data::Format::of(path)
    }
    fn is_text(this: crosscheck_data::Format) -> bool {
        crosscheck_data::Format::is_text(this)
    }
    fn read(this: crosscheck_data::Format, bytes: &[u8]) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::Format::read(this, bytes)
    }
    fn write(
        this: crosscheck_data::Format,
        table: &crosscheck_data::Table,
    ) -> crosscheck_data::Result<Vec<u8>> {
        crosscheck_data::Format::write(this, table)
    }
    implements!(crosscheck_data::Format: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod row_struct {
    fn get<'a>(this: &crosscheck_data::Row<'a>, name: &str) -> crosscheck_data::Value<'a> {
        <crosscheck_data::Row<'a>>::get(this, name)
    }
    fn index<'a>(this: &crosscheck_data::Row<'a>) -> usize {
        <crosscheck_data::Row<'a>>::index(this)
    }
    fn traits_2<'a>(
        it: Box<crosscheck_data::Row<'a>>,
    ) -> Box<
        impl Clone + Copy + Send + Sync + Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + ?Sized,
    > {
        it
    }
    fn traits_3<'any>(it: Box<crosscheck_data::Row<'any>>) -> Box<impl std::fmt::Debug + ?Sized> {
        it
    }
}

mod table_struct {
    fn from_rows<T: serde::Serialize>(
        rows: impl IntoIterator<Item = T>,
    ) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::Table::from_rows::<T>(rows)
    }
    fn new(
        columns: impl IntoIterator<Item = crosscheck_data::Column>,
    ) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::Table::new(columns)
    }
    fn from_csv(text: impl AsRef<[u8]>) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::Table::from_csv(text)
    }
    fn read(path: impl AsRef<std::path::Path>) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::Table::read(path)
    }
    fn write(
        this: &crosscheck_data::Table,
        path: impl AsRef<std::path::Path>,
    ) -> crosscheck_data::Result<()> {
        crosscheck_data::Table::write(this, path)
    }
    fn to_csv(this: &crosscheck_data::Table) -> String {
        crosscheck_data::Table::to_csv(this)
    }
    fn len(this: &crosscheck_data::Table) -> usize {
        crosscheck_data::Table::len(this)
    }
    fn is_empty(this: &crosscheck_data::Table) -> bool {
        crosscheck_data::Table::is_empty(this)
    }
    fn columns(this: &crosscheck_data::Table) -> &[crosscheck_data::Column] {
        crosscheck_data::Table::columns(this)
    }
    fn names(this: &crosscheck_data::Table) -> impl ExactSizeIterator<Item = &str> {
        crosscheck_data::Table::names(this)
    }
    fn column<'this>(
        this: &'this crosscheck_data::Table,
        name: &str,
    ) -> Option<&'this crosscheck_data::Column> {
        crosscheck_data::Table::column(this, name)
    }
    fn row(this: &crosscheck_data::Table, index: usize) -> crosscheck_data::Row<'_> {
        crosscheck_data::Table::row(this, index)
    }
    fn rows(this: &crosscheck_data::Table) -> impl ExactSizeIterator<Item = crosscheck_data::Row<'_>> {
        crosscheck_data::Table::rows(this)
    }
    fn notes(this: &crosscheck_data::Table) -> &[String] {
        crosscheck_data::Table::notes(this)
    }
    fn append(
        this: &mut crosscheck_data::Table,
        batch: crosscheck_data::Table,
    ) -> crosscheck_data::Result<()> {
        crosscheck_data::Table::append(this, batch)
    }
    implements!(crosscheck_data::Table: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
    implements!(crosscheck_data::source::Batch: From<crosscheck_data::Table>);
    fn traits_17<'any>(
        it: Box<&'any crosscheck_data::Table>,
    ) -> Box<impl crosscheck_data::source::Source + ?Sized> {
        it
    }
}

mod timestamp_struct {
    fn from_unix_days(days: i32) -> crosscheck_data::Timestamp {
        crosscheck_data::Timestamp::from_unix_days(days)
    }
    fn from_unix(seconds: i64, nanos: u32) -> crosscheck_data::Timestamp {
        crosscheck_data::Timestamp::from_unix(seconds, nanos)
    }
    fn with_offset(this: crosscheck_data::Timestamp, minutes: i16) -> crosscheck_data::Timestamp {
        crosscheck_data::Timestamp::with_offset(this, minutes)
    }
    fn unix(this: crosscheck_data::Timestamp) -> (i64, u32) {
        crosscheck_data::Timestamp::unix(this)
    }
    implements!(crosscheck_data::Timestamp: Clone, Copy, Eq, Ord, PartialEq, PartialOrd, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe, std::str::FromStr<Err = crosscheck_data::Error>);
    fn traits_5<'a>(
        it: Box<crosscheck_data::Value<'a>>,
    ) -> Box<impl From<crosscheck_data::Timestamp> + ?Sized> {
        it
    }
}

mod type_enum {
    fn variants(it: crosscheck_data::Type) -> crosscheck_data::Type {
        match it {
            crosscheck_data::Type::Bool => crosscheck_data::Type::Bool,
            crosscheck_data::Type::Int => crosscheck_data::Type::Int,
            crosscheck_data::Type::Real => crosscheck_data::Type::Real,
            crosscheck_data::Type::Date => crosscheck_data::Type::Date,
            crosscheck_data::Type::String => crosscheck_data::Type::String,
            other => other,
        }
    }
    fn name(this: crosscheck_data::Type) -> &'static str {
        crosscheck_data::Type::name(this)
    }
    implements!(crosscheck_data::Type: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod value_enum {
    fn variants<'a>(it: crosscheck_data::Value<'a>) -> crosscheck_data::Value<'a> {
        match it {
            crosscheck_data::Value::Null => crosscheck_data::Value::Null,
            crosscheck_data::Value::Bool(v0) => {
                let v0: bool = v0;
                crosscheck_data::Value::Bool(v0)
            }
            crosscheck_data::Value::Int(v0) => {
                let v0: i128 = v0;
                crosscheck_data::Value::Int(v0)
            }
            crosscheck_data::Value::BigInt(v0) => {
                let v0: std::borrow::Cow<'a, str> = v0;
                crosscheck_data::Value::BigInt(v0)
            }
            crosscheck_data::Value::Real(v0) => {
                let v0: f64 = v0;
                crosscheck_data::Value::Real(v0)
            }
            crosscheck_data::Value::Date(v0) => {
                let v0: crosscheck_data::Timestamp = v0;
                crosscheck_data::Value::Date(v0)
            }
            crosscheck_data::Value::String(v0) => {
                let v0: std::borrow::Cow<'a, str> = v0;
                crosscheck_data::Value::String(v0)
            }
            other => other,
        }
    }
    fn kind(this: &crosscheck_data::Value<'_>) -> Option<crosscheck_data::Type> {
        <crosscheck_data::Value<'_>>::kind(this)
    }
    fn is_null(this: &crosscheck_data::Value<'_>) -> bool {
        <crosscheck_data::Value<'_>>::is_null(this)
    }
    fn as_f64(this: &crosscheck_data::Value<'_>) -> Option<f64> {
        <crosscheck_data::Value<'_>>::as_f64(this)
    }
    fn as_i64(this: &crosscheck_data::Value<'_>) -> Option<i64> {
        <crosscheck_data::Value<'_>>::as_i64(this)
    }
    fn as_bool(this: &crosscheck_data::Value<'_>) -> Option<bool> {
        <crosscheck_data::Value<'_>>::as_bool(this)
    }
    fn as_str<'this>(this: &'this crosscheck_data::Value<'_>) -> Option<&'this str> {
        <crosscheck_data::Value<'_>>::as_str(this)
    }
    fn into_owned(this: crosscheck_data::Value<'_>) -> crosscheck_data::Value<'static> {
        <crosscheck_data::Value<'_>>::into_owned(this)
    }
    fn traits_8<'a>(
        it: Box<crosscheck_data::Value<'a>>,
    ) -> Box<
        impl Clone
        + From<&'a String>
        + From<&'a str>
        + From<String>
        + From<bool>
        + From<char>
        + From<f32>
        + From<f64>
        + From<i128>
        + From<i16>
        + From<i32>
        + From<i64>
        + From<i8>
        + From<isize>
        + From<std::borrow::Cow<'a, str>>
        + From<u128>
        + From<u16>
        + From<u32>
        + From<u64>
        + From<u8>
        + From<usize>
        + Send
        + Sync
        + Unpin
        + std::fmt::Debug
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe
        + ?Sized,
    > {
        it
    }
    fn traits_9<'any>(
        it: Box<crosscheck_data::Value<'any>>,
    ) -> Box<
        impl PartialEq<&'any str>
        + PartialEq<bool>
        + PartialEq<f64>
        + PartialEq<i32>
        + PartialEq<i64>
        + PartialEq<u64>
        + PartialEq<usize>
        + PartialOrd<&'any str>
        + PartialOrd<bool>
        + PartialOrd<f64>
        + PartialOrd<i32>
        + PartialOrd<i64>
        + PartialOrd<u64>
        + PartialOrd<usize>
        + std::fmt::Display
        + ?Sized,
    > {
        it
    }
    fn traits_10<'any, 'b>(
        it: Box<crosscheck_data::Value<'any>>,
    ) -> Box<impl PartialEq<crosscheck_data::Value<'b>> + PartialOrd<crosscheck_data::Value<'b>> + ?Sized>
    {
        it
    }
    fn traits_11<'a, T: Into<crosscheck_data::Value<'a>>>(
        it: Box<crosscheck_data::Value<'a>>,
    ) -> Box<impl From<Option<T>> + ?Sized> {
        it
    }
}
