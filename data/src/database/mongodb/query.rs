//! Runs pipelines on a collection.

use mongodb::bson::{Bson, Document, doc};
use mongodb::error::ErrorKind;
use mongodb::options::{AggregateOptions, Collation};
use mongodb::sync::Collection;

use super::connect::explained;
use crate::database::remote::Each;
use crate::error::Result;

pub(super) struct Queries {
    collection: Collection<Document>,
    /// One that compares by code point, whichever the collection has. A view with another cannot be given it.
    pub(super) collation: Option<Collation>,
}

impl Queries {
    pub(super) fn new(collection: Collection<Document>) -> Result<Queries> {
        Ok(Queries { collation: by_code_point(&collection)?, collection })
    }

    pub(super) fn aggregate(&self, stages: Vec<Document>, each: Each<'_, Document>) -> Result<()> {
        let options =
            AggregateOptions::builder().collation(self.collation.clone()).allow_disk_use(true).build();
        let cursor = self.collection.aggregate(stages).with_options(options).run();
        cursor.map_err(explained)?.try_for_each(|document| each(document.map_err(explained)?))
    }

    /// The one document of a pipeline that ends in a total. With nothing to add up, it is empty.
    pub(super) fn total(&self, stages: Vec<Document>) -> Result<Document> {
        let mut found = Document::new();
        self.aggregate(stages, &mut |document| {
            found = document;
            Ok(())
        })
        .map(|()| found)
    }
}

fn by_code_point(collection: &Collection<Document>) -> Result<Option<Collation>> {
    const NOT_SUPPORTED_ON_VIEW: i32 = 167;
    let simple = Collation::builder().locale("simple").build();
    match collection.aggregate([doc! { "$limit": 1 }]).collation(simple.clone()).run() {
        Ok(_) => Ok(Some(simple)),
        Err(error) => match &*error.kind {
            ErrorKind::Command(refusal) if refusal.code == NOT_SUPPORTED_ON_VIEW => Ok(None),
            _ => Err(explained(error)),
        },
    }
}

pub(super) fn count(stored: Option<&Bson>) -> u64 {
    match stored {
        Some(Bson::Int32(int)) => *int as u64,
        Some(Bson::Int64(int)) => *int as u64,
        Some(Bson::Double(real)) => *real as u64,
        _ => 0,
    }
}
