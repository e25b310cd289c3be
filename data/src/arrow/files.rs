//! Parquet and Feather files, read a batch at a time.

use std::fs::File;
use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};

use super::export;
use super::import::table_of;
#[cfg(feature = "parquet")]
use super::parquet::{Parquet, SharedFile};
use crate::batch::Batch;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::table::column::Column;
use crate::table::original::Original;
use crate::table::{Table, check_names};

/// Where the bytes of a file are.
#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    File(&'a File),
    Bytes(&'a [u8]),
}

/// A file whose schema has been read.
struct Opened<'a> {
    schema: SchemaRef,
    /// Of the columns that are read, the places of those whose bytes are text.
    bare_texts: Arc<[usize]>,
    /// Each batch, with how much of how much has been read.
    batches: Box<dyn Iterator<Item = Result<(RecordBatch, u64, u64), ArrowError>> + 'a>,
}

/// Opens a file to read just the columns that `wanted` accepts.
fn open<'a>(format: Format, content: Content<'a>, wanted: &dyn Fn(&str) -> bool) -> Result<Opened<'a>> {
    let opened = match (format, content) {
        #[cfg(feature = "parquet")]
        (Format::Parquet, Content::File(file)) => open_parquet(SharedFile(file.try_clone()?.into()), wanted),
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
    content: impl parquet::file::reader::ChunkReader + Clone + 'static,
    wanted: &dyn Fn(&str) -> bool,
) -> Result<Opened<'static>, ArrowError> {
    let file = Parquet::open(content)?;
    let (schema, total, mut bare_texts) = (file.schema().clone(), file.rows, Vec::new());
    let places = places(&schema, wanted);
    for (at, place) in places.iter().enumerate() {
        bare_texts.extend(file.is_bare_text(*place)?.then_some(at));
    }
    let (mut reader, mut done) = (file.batches(&places)?, 0);
    let batches = std::iter::from_fn(move || match reader.next() {
        Some(batch) => Some(batch.map(|batch| {
            done += batch.num_rows() as u64;
            (batch, done, total)
        })),
        None if done < total => {
            Some(Err(ArrowError::ParquetError(format!("it holds {done} of its {total} rows"))))
        }
        None => None,
    });
    Ok(Opened { schema, bare_texts: bare_texts.into(), batches: Box::new(batches) })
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
    let batches = Box::new(batches.zip(1..).map(move |(batch, done)| Ok((batch?, done, total))));
    Ok(Opened { schema, bare_texts: Arc::new([]), batches })
}

/// Whether a column is an index that pandas saved, to which the user gave no name.
fn is_unnamed_index(schema: &Schema, name: &str) -> bool {
    let level = name.strip_prefix("__index_level_").and_then(|rest| rest.strip_suffix("__"));
    level.is_some_and(|level| level.parse::<u32>().is_ok())
        && schema.metadata().contains_key("pandas")
        && !schema.fields().iter().all(|field| field.name().starts_with("__index_level_"))
}

fn table(batch: &RecordBatch, bare_texts: &[usize]) -> Result<Table> {
    if bare_texts.is_empty() {
        return table_of(batch);
    }
    let mut arrays = batch.columns().to_vec();
    for place in bare_texts {
        arrays[*place] = arrow_cast::cast(&arrays[*place], &DataType::LargeUtf8).map_err(Error::new)?;
    }
    let names = batch.schema_ref().fields().iter().map(|field| field.name());
    table_of(&RecordBatch::try_from_iter(names.zip(arrays)).map_err(Error::new)?)
}

/// The names of the fields, and of those that are read only if they are asked for.
pub(crate) fn fields(format: Format, content: Content<'_>) -> Result<(Vec<String>, Vec<String>)> {
    let schema = open(format, content, &|_| false)?.schema;
    let names = || schema.fields().iter().map(|field| field.name());
    check_names(names().map(String::as_str))?;
    Ok(names().cloned().partition(|name| !is_unnamed_index(&schema, name)))
}

pub(crate) fn scan(
    format: Format,
    content: Content<'_>,
    fields: &[&str],
    each: &mut dyn FnMut(Batch) -> Result<()>,
) -> Result<()> {
    let wanted: foldhash::HashSet<&str> = fields.iter().copied().collect();
    let Opened { bare_texts, mut batches, .. } = open(format, content, &|name| wanted.contains(name))?;
    batches.try_for_each(|batch| {
        let ((batch, done, total), bare_texts) =
            (batch.map_err(|error| unreadable(format, &error))?, bare_texts.clone());
        let convert = move || {
            let mut table = table(&batch, &bare_texts)?;
            for (place, column) in table.columns.iter_mut().enumerate() {
                column.original =
                    Original::new(batch.schema_ref().fields()[place].clone(), batch.column(place).clone());
            }
            Ok(table)
        };
        each(Batch::deferred(convert).with_progress(done, total))
    })
}

pub(crate) fn read(format: Format, content: Content<'_>) -> Result<Table> {
    let Opened { schema, bare_texts, batches } = open(format, content, &|_| true)?;
    let mut all = table_of(&RecordBatch::new_empty(schema.clone()))?;
    for batch in batches {
        all.append(table(&batch.map_err(|error| unreadable(format, &error))?.0, &bare_texts)?)?;
    }
    (all.hidden, all.columns) =
        all.columns.into_iter().partition(|column| is_unnamed_index(&schema, column.name()));
    Ok(all)
}

/// Records that were scanned from such a file keep the types that they had there.
fn batch_of(table: &Table) -> Result<RecordBatch> {
    let exported = |column: &Column| {
        let array = export::array(column);
        (Arc::new(Field::new(column.name(), array.data_type().clone(), true)), array)
    };
    let columns =
        table.columns.iter().map(|column| column.original.whole().unwrap_or_else(|| exported(column)));
    let (fields, arrays): (Vec<_>, Vec<_>) = columns.unzip();
    RecordBatch::try_new(Arc::new(Schema::new(fields)), arrays).map_err(Error::new)
}

pub(crate) fn write(format: Format, table: &Table) -> Result<Vec<u8>> {
    let (batch, mut bytes) = (batch_of(table)?, Vec::new());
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
