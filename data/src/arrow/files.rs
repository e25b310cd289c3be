//! Parquet and Feather files, read a batch at a time.

use std::fs::File;

use arrow_array::RecordBatch;
use arrow_schema::{ArrowError, SchemaRef};

use super::table_of;
use crate::batch::Batch;
use crate::{Error, Format, Result, Table};

/// Where the bytes of a file are.
#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    File(&'a File),
    Bytes(&'a [u8]),
}

/// A file whose schema has been read.
struct Opened<'a> {
    schema: SchemaRef,
    /// Each batch, with how much of how much has been read.
    batches: Box<dyn Iterator<Item = (Result<RecordBatch, ArrowError>, u64, u64)> + 'a>,
}

/// Opens a file to read just the columns that `wanted` accepts.
fn open<'a>(format: Format, content: Content<'a>, wanted: &dyn Fn(&str) -> bool) -> Result<Opened<'a>> {
    let opened = match (format, content) {
        #[cfg(feature = "parquet")]
        (Format::Parquet, Content::File(file)) => open_parquet(file.try_clone()?, wanted),
        #[cfg(feature = "parquet")]
        (Format::Parquet, Content::Bytes(bytes)) => {
            open_parquet(bytes::Bytes::copy_from_slice(bytes), wanted)
        }
        #[cfg(feature = "feather")]
        (Format::Feather, Content::File(file)) => open_feather(file, wanted),
        #[cfg(feature = "feather")]
        (Format::Feather, Content::Bytes(bytes)) => open_feather(std::io::Cursor::new(bytes), wanted),
        _ => return Err(format.not_built()),
    };
    opened.map_err(|error| unreadable(format, &error))
}

fn unreadable(format: Format, cause: &ArrowError) -> Error {
    Error::new(format!("cannot be read as {format:?}: {cause}"))
}

fn places(schema: &SchemaRef, wanted: &dyn Fn(&str) -> bool) -> Vec<usize> {
    (0..schema.fields().len()).filter(|place| wanted(schema.field(*place).name())).collect()
}

#[cfg(feature = "parquet")]
fn open_parquet(
    content: impl parquet::file::reader::ChunkReader + 'static,
    wanted: &dyn Fn(&str) -> bool,
) -> Result<Opened<'static>, ArrowError> {
    use parquet::arrow::ProjectionMask;
    use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;

    const ROWS: usize = 8192;
    let builder = ParquetRecordBatchReaderBuilder::try_new(content)?;
    let (schema, total) = (builder.schema().clone(), builder.metadata().file_metadata().num_rows() as u64);
    let mask = ProjectionMask::roots(builder.parquet_schema(), places(&schema, wanted));
    let batches = builder.with_projection(mask).with_batch_size(ROWS).build()?;
    Ok(Opened {
        schema,
        batches: Box::new(batches.zip(1..).map(move |(batch, done)| (batch, done * ROWS as u64, total))),
    })
}

#[cfg(feature = "feather")]
fn open_feather<'a>(
    mut content: impl std::io::Read + std::io::Seek + 'a,
    wanted: &dyn Fn(&str) -> bool,
) -> Result<Opened<'a>, ArrowError> {
    use arrow_ipc::reader::FileReader;

    let schema = FileReader::try_new(&mut content, None)?.schema();
    let batches = FileReader::try_new_buffered(content, Some(places(&schema, wanted)))?;
    let total = batches.num_batches() as u64;
    Ok(Opened { schema, batches: Box::new(batches.zip(1..).map(move |(batch, done)| (batch, done, total))) })
}

pub(crate) fn fields(format: Format, content: Content<'_>) -> Result<Vec<String>> {
    let schema = open(format, content, &|_| false)?.schema;
    let names: Vec<String> = schema.fields().iter().map(|field| field.name().clone()).collect();
    crate::table::check_names(names.iter().map(String::as_str))?;
    Ok(names)
}

pub(crate) fn scan(
    format: Format,
    content: Content<'_>,
    fields: &[&str],
    each: &mut dyn FnMut(Batch) -> Result<()>,
) -> Result<()> {
    let wanted: foldhash::HashSet<&str> = fields.iter().copied().collect();
    open(format, content, &|name| wanted.contains(name))?.batches.try_for_each(|(batch, done, total)| {
        let batch = batch.map_err(|error| unreadable(format, &error))?;
        each(Batch::deferred(move || table_of(&batch)).with_progress(done, total))
    })
}

pub(crate) fn read(format: Format, content: Content<'_>) -> Result<Table> {
    let Opened { schema, mut batches } = open(format, content, &|_| true)?;
    let mut table = table_of(&RecordBatch::new_empty(schema))?;
    batches.try_for_each(|(batch, ..)| {
        table.append(table_of(&batch.map_err(|error| unreadable(format, &error))?)?)
    })?;
    Ok(table)
}

pub(crate) fn write(format: Format, table: &Table) -> Result<Vec<u8>> {
    let (batch, mut bytes) = (table.to_arrow()?, Vec::new());
    match format {
        #[cfg(feature = "parquet")]
        Format::Parquet => {
            let snappy = parquet::file::properties::WriterProperties::builder()
                .set_compression(parquet::basic::Compression::SNAPPY);
            let writer =
                parquet::arrow::ArrowWriter::try_new(&mut bytes, batch.schema(), Some(snappy.build()));
            writer
                .and_then(|mut writer| writer.write(&batch).and_then(|()| writer.close()))
                .map_err(Error::new)?;
        }
        #[cfg(feature = "feather")]
        Format::Feather => {
            let writer = arrow_ipc::writer::FileWriter::try_new(&mut bytes, &batch.schema());
            writer
                .and_then(|mut writer| writer.write(&batch).and_then(|()| writer.finish()))
                .map_err(Error::new)?;
        }
        _ => return Err(format.not_built()),
    }
    Ok(bytes)
}
