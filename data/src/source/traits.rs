//! What every source of records offers.

use super::question::{Offenders, Request, Rule, Summary};
use crate::batch::Batch;
use crate::error::Result;
use crate::parallel::{self, Each};
use crate::table::Table;
use crate::table::column::Column;

/// Records that can be read more than once.
///
/// Two methods are enough. A source that can aggregate, as a database can, also answers [`summarize`] and
/// [`offenders`], and is scanned only for what it declines.
///
/// ```
/// use crosscheck_data::source::{Batch, Source};
/// use crosscheck_data::{Column, Result, Table, constraints};
///
/// struct Squares;
///
/// impl Source for Squares {
///     fn fields(&mut self) -> Result<Vec<String>> {
///         Ok(vec!["square".into()])
///     }
///
///     fn scan(&mut self, _fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
///         for start in [0, 100, 200] {
///             each(Table::new([Column::new("square", (start..start + 100).map(|n| n * n))])?.into())?;
///         }
///         Ok(())
///     }
/// }
///
/// assert!(constraints::discover(Squares)?.to_json().contains(r#""max": 89401"#));
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
///
/// [`summarize`]: Source::summarize
/// [`offenders`]: Source::offenders
pub trait Source {
    /// The names of the fields, in order.
    fn fields(&mut self) -> Result<Vec<String>>;

    /// Gives `each` all the records, in batches that hold at least `fields`. An error from `each` ends it.
    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()>;

    /// A summary for each request, in order, or `None` to have that field scanned.
    fn summarize(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
        Ok(vec![None; requests.len()])
    }

    /// The records whose `field` breaks `rule`, or `None` to have them found by a scan.
    ///
    /// It is asked only about fields that it summarized, and only with rules that suit their types.
    fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        let _ = (field, rule);
        Ok(None)
    }

    /// What it had to assume or leave out so far, for the user to read.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// Fields that `fields` leaves out, but `scan` gives to constraints that name them.
    #[doc(hidden)]
    fn hidden_fields(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }
}

impl Source for &Table {
    fn fields(&mut self) -> Result<Vec<String>> {
        Ok(self.names().map(String::from).collect())
    }

    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        const ROWS: usize = 1 << 14;
        let wanted: foldhash::HashSet<&str> = fields.iter().copied().collect();
        (0..self.len()).step_by(ROWS).try_for_each(|start| {
            let rows = Vec::from_iter(start..self.len().min(start + ROWS));
            let columns =
                self.columns.iter().chain(&self.hidden).filter(|column| wanted.contains(column.name()));
            each(Table::of(columns.map(|column| column.take(&rows)).collect()).into())
        })
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn hidden_fields(&mut self) -> Result<Vec<String>> {
        Ok(self.hidden.iter().map(|column| column.name.clone()).collect())
    }
}

macro_rules! forwards {
    ($($pointer:ty),+) => {$(
        impl<S: Source + ?Sized> Source for $pointer {
            fn fields(&mut self) -> Result<Vec<String>> {
                (**self).fields()
            }

            fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
                (**self).scan(fields, each)
            }

            fn summarize(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
                (**self).summarize(requests)
            }

            fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
                (**self).offenders(field, rule)
            }

            fn notes(&self) -> Vec<String> {
                (**self).notes()
            }

            fn hidden_fields(&mut self) -> Result<Vec<String>> {
                (**self).hidden_fields()
            }
        }
    )+};
}
forwards!(&mut S, Box<S>);

/// All the records of `source`, in memory.
pub fn load(source: &mut dyn Source) -> Result<Table> {
    let (shown, hidden) = (source.fields()?, source.hidden_fields()?);
    let names: Vec<&str> = shown.iter().chain(&hidden).map(String::as_str).collect();
    let mut table = Table::of(names.iter().map(|name| Column::empty(name.to_string())).collect());
    let produce = &mut |each: Each<'_, Batch>| source.scan(&names, each);
    parallel::pipeline(produce, &|batch| batch.into_columns(&names), &mut |records| table.append(records))?;
    (table.hidden, table.notes) = (table.columns.split_off(shown.len()), source.notes());
    Ok(table)
}
