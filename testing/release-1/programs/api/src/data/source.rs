//! The signatures and trait implementations of the items in `crosscheck_data::source`.

mod file_struct {
    fn open(path: impl AsRef<std::path::Path>) -> crosscheck_data::Result<crosscheck_data::source::File> {
        crosscheck_data::source::File::open(path)
    }
    fn new(file: std::fs::File, name: impl AsRef<std::path::Path>) -> crosscheck_data::source::File {
        crosscheck_data::source::File::new(file, name)
    }
    fn reader(
        this: crosscheck_data::source::File,
        reader: crosscheck_data::csv::Reader,
    ) -> crosscheck_data::source::File {
        crosscheck_data::source::File::reader(this, reader)
    }
    implements!(crosscheck_data::source::File: Send, Sync, Unpin, crosscheck_data::source::Source, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod duplicates_enum {
    fn variants(it: crosscheck_data::source::Duplicates) -> crosscheck_data::source::Duplicates {
        match it {
            crosscheck_data::source::Duplicates::None => crosscheck_data::source::Duplicates::None,
            crosscheck_data::source::Duplicates::Any => crosscheck_data::source::Duplicates::Any,
            crosscheck_data::source::Duplicates::All => crosscheck_data::source::Duplicates::All,
            other => other,
        }
    }
    implements!(crosscheck_data::source::Duplicates: Clone, Copy, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod offenders_struct {
    fn field_count(it: crosscheck_data::source::Offenders) -> u64 {
        it.count
    }
    fn field_example(it: crosscheck_data::source::Offenders) -> Vec<String> {
        it.example
    }
    fn field_record(it: crosscheck_data::source::Offenders) -> Option<u64> {
        it.record
    }
    fn new<'a>(
        count: u64,
        example: impl IntoIterator<Item = crosscheck_data::Value<'a>>,
    ) -> crosscheck_data::source::Offenders {
        crosscheck_data::source::Offenders::new(count, example)
    }
    implements!(crosscheck_data::source::Offenders: Clone, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod relation_enum {
    fn variants(it: crosscheck_data::source::Relation) -> crosscheck_data::source::Relation {
        match it {
            crosscheck_data::source::Relation::Lt => crosscheck_data::source::Relation::Lt,
            crosscheck_data::source::Relation::Lte => crosscheck_data::source::Relation::Lte,
            crosscheck_data::source::Relation::Eq => crosscheck_data::source::Relation::Eq,
            crosscheck_data::source::Relation::Gt => crosscheck_data::source::Relation::Gt,
            crosscheck_data::source::Relation::Gte => crosscheck_data::source::Relation::Gte,
            other => other,
        }
    }
    fn name(this: crosscheck_data::source::Relation) -> &'static str {
        crosscheck_data::source::Relation::name(this)
    }
    fn holds(this: crosscheck_data::source::Relation, order: std::cmp::Ordering) -> bool {
        crosscheck_data::source::Relation::holds(this, order)
    }
    implements!(crosscheck_data::source::Relation: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod request_struct {
    fn field(this: &crosscheck_data::source::Request) -> &str {
        crosscheck_data::source::Request::field(this)
    }
    fn range(this: &crosscheck_data::source::Request, kind: crosscheck_data::Type) -> bool {
        crosscheck_data::source::Request::range(this, kind)
    }
    fn values(this: &crosscheck_data::source::Request, kind: crosscheck_data::Type) -> usize {
        crosscheck_data::source::Request::values(this, kind)
    }
    fn duplicates(
        this: &crosscheck_data::source::Request,
        kind: crosscheck_data::Type,
    ) -> crosscheck_data::source::Duplicates {
        crosscheck_data::source::Request::duplicates(this, kind)
    }
    implements!(crosscheck_data::source::Request: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod rule_enum {
    fn variants(it: crosscheck_data::source::Rule) -> crosscheck_data::source::Rule {
        match it {
            crosscheck_data::source::Rule::Limit(v0, v1) => {
                let v0: crosscheck_data::source::Relation = v0;
                let v1: crosscheck_data::Value<'static> = v1;
                crosscheck_data::source::Rule::Limit(v0, v1)
            }
            crosscheck_data::source::Rule::Length(v0, v1) => {
                let v0: crosscheck_data::source::Relation = v0;
                let v1: u64 = v1;
                crosscheck_data::source::Rule::Length(v0, v1)
            }
            crosscheck_data::source::Rule::OneOf(v0) => {
                let v0: Vec<crosscheck_data::Value<'static>> = v0;
                crosscheck_data::source::Rule::OneOf(v0)
            }
            crosscheck_data::source::Rule::Matches(v0) => {
                let v0: Vec<String> = v0;
                crosscheck_data::source::Rule::Matches(v0)
            }
            crosscheck_data::source::Rule::Whole => crosscheck_data::source::Rule::Whole,
            crosscheck_data::source::Rule::Unique => crosscheck_data::source::Rule::Unique,
            crosscheck_data::source::Rule::NotNull => crosscheck_data::source::Rule::NotNull,
            crosscheck_data::source::Rule::Field(v0, v1) => {
                let v0: crosscheck_data::source::Relation = v0;
                let v1: String = v1;
                crosscheck_data::source::Rule::Field(v0, v1)
            }
            other => other,
        }
    }
    implements!(crosscheck_data::source::Rule: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod summary_struct {
    fn field_kind(it: crosscheck_data::source::Summary) -> Option<crosscheck_data::Type> {
        it.kind
    }
    fn field_records(it: crosscheck_data::source::Summary) -> u64 {
        it.records
    }
    fn field_nulls(it: crosscheck_data::source::Summary) -> u64 {
        it.nulls
    }
    fn field_range(
        it: crosscheck_data::source::Summary,
    ) -> Option<(crosscheck_data::Value<'static>, crosscheck_data::Value<'static>)> {
        it.range
    }
    fn field_lengths(it: crosscheck_data::source::Summary) -> Option<(u64, u64)> {
        it.lengths
    }
    fn field_values(it: crosscheck_data::source::Summary) -> Option<Vec<crosscheck_data::Value<'static>>> {
        it.values
    }
    fn field_duplicates(it: crosscheck_data::source::Summary) -> Vec<crosscheck_data::Value<'static>> {
        it.duplicates
    }
    implements!(crosscheck_data::source::Summary: Clone, Default, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod source_trait {
    fn fields<This: crosscheck_data::source::Source + ?Sized>(
        this: &mut This,
    ) -> crosscheck_data::Result<Vec<String>> {
        <This as crosscheck_data::source::Source>::fields(this)
    }
    fn scan<This: crosscheck_data::source::Source + ?Sized>(
        this: &mut This,
        fields: &[&str],
        each: &mut dyn FnMut(crosscheck_data::source::Batch) -> crosscheck_data::Result<()>,
    ) -> crosscheck_data::Result<()> {
        <This as crosscheck_data::source::Source>::scan(this, fields, each)
    }
    fn summarize<This: crosscheck_data::source::Source + ?Sized>(
        this: &mut This,
        requests: &[crosscheck_data::source::Request],
    ) -> crosscheck_data::Result<Vec<Option<crosscheck_data::source::Summary>>> {
        <This as crosscheck_data::source::Source>::summarize(this, requests)
    }
    fn offenders<This: crosscheck_data::source::Source + ?Sized>(
        this: &mut This,
        field: &str,
        rule: &crosscheck_data::source::Rule,
    ) -> crosscheck_data::Result<Option<crosscheck_data::source::Offenders>> {
        <This as crosscheck_data::source::Source>::offenders(this, field, rule)
    }
    fn notes<This: crosscheck_data::source::Source + ?Sized>(this: &This) -> Vec<String> {
        <This as crosscheck_data::source::Source>::notes(this)
    }
    struct Least;
    impl crosscheck_data::source::Source for Least {
        fn fields(&mut self) -> crosscheck_data::Result<Vec<String>> {
            unimplemented!()
        }
        fn scan(
            &mut self,
            _: &[&str],
            _: &mut dyn FnMut(crosscheck_data::source::Batch) -> crosscheck_data::Result<()>,
        ) -> crosscheck_data::Result<()> {
            unimplemented!()
        }
    }
    struct Most;
    impl crosscheck_data::source::Source for Most {
        fn fields(&mut self) -> crosscheck_data::Result<Vec<String>> {
            unimplemented!()
        }
        fn scan(
            &mut self,
            _: &[&str],
            _: &mut dyn FnMut(crosscheck_data::source::Batch) -> crosscheck_data::Result<()>,
        ) -> crosscheck_data::Result<()> {
            unimplemented!()
        }
        fn summarize(
            &mut self,
            _: &[crosscheck_data::source::Request],
        ) -> crosscheck_data::Result<Vec<Option<crosscheck_data::source::Summary>>> {
            unimplemented!()
        }
        fn offenders(
            &mut self,
            _: &str,
            _: &crosscheck_data::source::Rule,
        ) -> crosscheck_data::Result<Option<crosscheck_data::source::Offenders>> {
            unimplemented!()
        }
        fn notes(&self) -> Vec<String> {
            unimplemented!()
        }
    }
    fn as_object(_: &dyn crosscheck_data::source::Source) {}
    fn traits_8<'any, S: crosscheck_data::source::Source + ?Sized>(
        it: Box<&'any mut S>,
    ) -> Box<impl crosscheck_data::source::Source + ?Sized> {
        it
    }
    fn traits_9<S: crosscheck_data::source::Source + ?Sized>(
        it: Box<Box<S>>,
    ) -> Box<impl crosscheck_data::source::Source + ?Sized> {
        it
    }
}

mod batch_struct {
    fn deferred(
        make: impl FnOnce() -> crosscheck_data::Result<crosscheck_data::Table> + Send + 'static,
    ) -> crosscheck_data::source::Batch {
        crosscheck_data::source::Batch::deferred(make)
    }
    fn with_progress(
        this: crosscheck_data::source::Batch,
        done: u64,
        total: u64,
    ) -> crosscheck_data::source::Batch {
        crosscheck_data::source::Batch::with_progress(this, done, total)
    }
    fn progress(this: &crosscheck_data::source::Batch) -> Option<f64> {
        crosscheck_data::source::Batch::progress(this)
    }
    fn into_table(this: crosscheck_data::source::Batch) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::source::Batch::into_table(this)
    }
    implements!(crosscheck_data::source::Batch: Send, Unpin, std::fmt::Debug);
}
