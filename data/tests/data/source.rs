//! Sources that users write.

use crosscheck_data::constraints::{self, Constraint, Constraints, Limit};
use crosscheck_data::source::{Batch, Offenders, Relation, Request, Rule, Source, Summary};
use crosscheck_data::{Column, Result, Table, Type};
use proptest::prelude::*;

use crate::constraints::cells;

/// A field of text cells, this many to a batch.
struct Pieces<'a>(&'a [String], usize);

impl Source for Pieces<'_> {
    fn fields(&mut self) -> Result<Vec<String>> {
        Ok(vec!["x".into()])
    }

    fn scan(&mut self, _: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        self.0.chunks(self.1).try_for_each(|cells| each(Table::new([Column::parse("x", cells)])?.into()))
    }
}

/// The numbers from 1 to a billion, known only by their aggregates.
struct Billion {
    knows_range: bool,
}

impl Source for Billion {
    fn fields(&mut self) -> Result<Vec<String>> {
        Ok(vec!["n".into()])
    }

    fn scan(&mut self, _: &[&str], _: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        panic!("no record should travel")
    }

    fn summarize(&mut self, _: &[Request]) -> Result<Vec<Option<Summary>>> {
        let mut summary = Summary::default();
        (summary.kind, summary.records) = (Some(Type::Int), 1_000_000_000);
        summary.range = self.knows_range.then(|| (1.into(), 1_000_000_000.into()));
        Ok(vec![Some(summary)])
    }

    fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        assert_eq!((field, rule), ("n", &Rule::Limit(Relation::Gt, 3.into())));
        Ok(Some(Offenders::new(3, [1.into()])))
    }
}

#[test]
fn a_source_that_aggregates_is_not_scanned() {
    let source = || Billion { knows_range: true };
    assert!(constraints::discover(source()).unwrap().of("n").contains(&Constraint::NoDuplicates));
    let rules = Constraints::new().field("n", [Constraint::Min(Limit::open(3))]);
    let found = constraints::verify(source(), &rules).unwrap().to_string();
    assert!(found.contains("broken by 3 records, such as \"1\"\n"), "{found}");
}

#[test]
fn an_incomplete_summary_is_an_error_and_not_a_pass() {
    let error = constraints::discover(Billion { knows_range: false }).unwrap_err();
    assert_eq!(error.to_string(), "the source's summary of \"n\" lacks its range");
}

proptest! {
    #![proptest_config(test_support::seeded(400))]

    #[test]
    fn results_do_not_depend_on_where_batches_end(known in cells(), new in cells(), size in 1_usize..4) {
        let rules = constraints::discover(Pieces(&known, 99)).unwrap();
        prop_assert_eq!(&constraints::discover(Pieces(&known, size)).unwrap().fields, &rules.fields);
        let verdicts = |size| constraints::verify(Pieces(&new, size), &rules).unwrap().to_json();
        prop_assert_eq!(verdicts(size), verdicts(99));
    }
}
