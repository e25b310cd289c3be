//! The signatures and trait implementations of the items in `crosscheck_data::csv`.

mod writer_struct {
    fn new() -> crosscheck_data::csv::Writer {
        crosscheck_data::csv::Writer::new()
    }
    fn separator(this: crosscheck_data::csv::Writer, separator: u8) -> crosscheck_data::csv::Writer {
        crosscheck_data::csv::Writer::separator(this, separator)
    }
    fn spreadsheet_safe(
        this: crosscheck_data::csv::Writer,
        spreadsheet_safe: bool,
    ) -> crosscheck_data::csv::Writer {
        crosscheck_data::csv::Writer::spreadsheet_safe(this, spreadsheet_safe)
    }
    fn write(this: &crosscheck_data::csv::Writer, table: &crosscheck_data::Table) -> String {
        crosscheck_data::csv::Writer::write(this, table)
    }
    fn write_rows(this: &crosscheck_data::csv::Writer, table: &crosscheck_data::Table) -> String {
        crosscheck_data::csv::Writer::write_rows(this, table)
    }
    implements!(crosscheck_data::csv::Writer: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod reader_struct {
    fn new() -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::new()
    }
    fn separator(this: crosscheck_data::csv::Reader, separator: u8) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::separator(this, separator)
    }
    fn encoding(
        this: crosscheck_data::csv::Reader,
        encoding: crosscheck_data::Encoding,
    ) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::encoding(this, encoding)
    }
    fn decimal_comma(
        this: crosscheck_data::csv::Reader,
        decimal_comma: bool,
    ) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::decimal_comma(this, decimal_comma)
    }
    fn backslash_escapes(
        this: crosscheck_data::csv::Reader,
        backslash_escapes: bool,
    ) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::backslash_escapes(this, backslash_escapes)
    }
    fn skip_rows(this: crosscheck_data::csv::Reader, lines: usize) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::skip_rows(this, lines)
    }
    fn names<S: Into<String>>(
        this: crosscheck_data::csv::Reader,
        names: impl IntoIterator<Item = S>,
    ) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::names::<S>(this, names)
    }
    fn nulls<S: Into<String>>(
        this: crosscheck_data::csv::Reader,
        nulls: impl IntoIterator<Item = S>,
    ) -> crosscheck_data::csv::Reader {
        crosscheck_data::csv::Reader::nulls::<S>(this, nulls)
    }
    fn read(
        this: &crosscheck_data::csv::Reader,
        bytes: &[u8],
    ) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::csv::Reader::read(this, bytes)
    }
    fn read_file(
        this: &crosscheck_data::csv::Reader,
        path: impl AsRef<std::path::Path>,
    ) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::csv::Reader::read_file(this, path)
    }
    implements!(crosscheck_data::csv::Reader: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}
