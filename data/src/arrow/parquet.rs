//! Opening a Parquet file, and making up for what older writers leave unsaid or say wrongly.

use std::sync::Arc;

use arrow_schema::{DataType, Field, Schema, SchemaRef, TimeUnit};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader, ParquetRecordBatchReaderBuilder,
};
use parquet::basic::Type as Physical;
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::{ByteArray, ByteArrayType, Int96, Int96Type};
use parquet::errors::Result;
use parquet::file::metadata::{FileMetaData, ParquetMetaData};
use parquet::file::reader::ChunkReader;
use parquet::file::serialized_reader::SerializedPageReader;

use super::import::map_leaves;

const BATCH_ROWS: usize = 8192;

pub(super) struct Parquet<R> {
    content: R,
    metadata: ArrowReaderMetadata,
    /// The number of rows in its row groups, whatever the footer claims.
    pub(super) rows: u64,
}

impl<R: ChunkReader + Clone + 'static> Parquet<R> {
    pub(super) fn open(content: R) -> Result<Parquet<R>> {
        let mut metadata = ArrowReaderMetadata::load(&content, ArrowReaderOptions::new())?;
        let (file, groups) = (metadata.metadata().file_metadata(), metadata.metadata().row_groups());
        let rows = groups.iter().fold(0_i64, |rows, group| rows.saturating_add(group.num_rows().max(0)));
        // The reader takes no more rows at a time than the footer claims, which may be none.
        if file.num_rows() < rows.max(1) {
            let (pairs, schema) = (file.key_value_metadata().cloned(), file.schema_descr_ptr());
            let file = FileMetaData::new(file.version(), rows.max(1), None, pairs, schema, None);
            let mended = Arc::new(ParquetMetaData::new(file, groups.to_vec()));
            metadata = ArrowReaderMetadata::try_new(mended, ArrowReaderOptions::new())?;
        }
        Ok(Parquet { content, metadata, rows: rows as u64 })
    }

    pub(super) fn schema(&self) -> &SchemaRef {
        self.metadata.schema()
    }

    /// Whether the field at `place` is bytes with no stated meaning, which are all text.
    pub(super) fn is_bare_text(&self, place: usize) -> Result<bool> {
        let kind = match self.schema().field(place).data_type() {
            DataType::Dictionary(_, values) => values,
            other => other,
        };
        let leaves = self.metadata.parquet_schema();
        let leaf = (0..leaves.num_columns()).find(|leaf| leaves.get_column_root_idx(*leaf) == place);
        let is_bytes = matches!(kind, DataType::Binary | DataType::LargeBinary | DataType::BinaryView);
        let is_text = |bytes: &ByteArray| {
            bytes
                .as_utf8()
                .is_ok_and(|text| !text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace()))
        };
        match leaf.filter(|leaf| is_bytes && leaves.column(*leaf).physical_type() == Physical::BYTE_ARRAY) {
            Some(leaf) => self.all::<ByteArrayType>(leaf, is_text),
            None => Ok(false),
        }
    }

    /// The batches of the fields at `places`.
    pub(super) fn batches(self, places: &[usize]) -> Result<ParquetRecordBatchReader> {
        let metadata = self.with_far_times(places)?;
        let mask = ProjectionMask::roots(metadata.parquet_schema(), places.iter().copied());
        let builder = ParquetRecordBatchReaderBuilder::new_with_metadata(self.content, metadata);
        builder.with_projection(mask).with_batch_size(BATCH_ROWS).build()
    }

    /// INT96 times are read in nanoseconds, which wrap outside 1677 to 2262. A column with such times gets microseconds.
    fn with_far_times(&self, places: &[usize]) -> Result<ArrowReaderMetadata> {
        let (leaves, mut far) = (self.metadata.parquet_schema(), Vec::new());
        let is_near = |time: &Int96| time.to_seconds().abs() < i64::MAX / 1_000_000_000;
        for leaf in
            (0..leaves.num_columns()).filter(|leaf| leaves.column(*leaf).physical_type() == Physical::INT96)
        {
            if places.contains(&leaves.get_column_root_idx(leaf)) && !self.all::<Int96Type>(leaf, is_near)? {
                far.push(leaf);
            }
        }
        if far.is_empty() {
            return Ok(self.metadata.clone());
        }
        let mut numbers = 0..;
        let mut widen = |kind: &DataType| match (numbers.next(), kind) {
            (Some(leaf), DataType::Timestamp(_, zone)) if far.contains(&leaf) => {
                DataType::Timestamp(TimeUnit::Microsecond, zone.clone())
            }
            _ => kind.clone(),
        };
        let fields = self.schema().fields().iter();
        let fields: Vec<Field> = fields
            .map(|field| field.as_ref().clone().with_data_type(map_leaves(field.data_type(), &mut widen)))
            .collect();
        let options = ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)));
        ArrowReaderMetadata::try_new(self.metadata.metadata().clone(), options)
    }

    /// Whether `holds` accepts every stored value of a leaf column.
    fn all<T: parquet::data_type::DataType>(
        &self,
        leaf: usize,
        holds: impl Fn(&T::T) -> bool,
    ) -> Result<bool> {
        for group in self.metadata.metadata().row_groups() {
            let (content, chunk) = (Arc::new(self.content.clone()), group.column(leaf));
            let pages = SerializedPageReader::new(content, chunk, group.num_rows() as usize, None)?;
            let mut reader = ColumnReaderImpl::<T>::new(chunk.column_descr_ptr(), Box::new(pages));
            loop {
                let (mut defined, mut repeated, mut values) = (Vec::new(), Vec::new(), Vec::new());
                let (.., levels) =
                    reader.read_records(BATCH_ROWS, Some(&mut defined), Some(&mut repeated), &mut values)?;
                if !values.iter().all(&holds) {
                    return Ok(false);
                } else if levels == 0 {
                    break;
                }
            }
        }
        Ok(true)
    }
}

/// A file that several readers take turns with.
#[derive(Clone)]
pub(super) struct SharedFile(pub(super) Arc<std::fs::File>);

impl parquet::file::reader::Length for SharedFile {
    fn len(&self) -> u64 {
        self.0.len()
    }
}

impl ChunkReader for SharedFile {
    type T = <std::fs::File as ChunkReader>::T;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        self.0.get_read(start)
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<bytes::Bytes> {
        self.0.get_bytes(start, length)
    }
}
