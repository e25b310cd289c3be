//! Every public path of `crosscheck_data`.

mod constraints;
mod csv;
mod database;
mod rexpy;
mod root;
mod source;

mod in_crosscheck_data {
    use crosscheck_data::{
        Column, Columns, Comparison, Difference, Encoding, EncodingError, Error, Format, Result, Retyped,
        Row, RowDifference, Table, Timestamp, Type, Value, constraints, csv, database, rexpy, source,
    };
}
mod in_crosscheck_data_constraints {
    use crosscheck_data::constraints::{
        Check, Constraint, Constraints, DateOrder, Detection, Detector, Discoverer, Group, Limit, Precision,
        Sign, TypeChecking, Verification, Verifier, detect, discover, verify,
    };
}
mod in_crosscheck_data_csv {
    use crosscheck_data::csv::{Reader, Writer};
}
mod in_crosscheck_data_database {
    use crosscheck_data::database::{Settings, SslMode, System};
}
mod in_crosscheck_data_rexpy {
    use crosscheck_data::rexpy::{Coverage, Dialect, Examples, Lengths, Options, Pattern, coverage, infer};
}
mod in_crosscheck_data_source {
    use crosscheck_data::source::{
        Batch, Duplicates, File, Offenders, Relation, Request, Rule, Source, Summary,
    };
}
