//! Every public path of `crosscheck`.

mod assert;
mod command;
#[cfg(feature = "console")]
mod console;
mod root;

mod in_crosscheck {
    use crosscheck::{
        Columns, Param, Params, Refs, SeededRng, Table, Target, TmpDir, assert, command, data, fixture, main,
        marks, prelude, register, registered, skip, test,
    };
}
mod in_crosscheck_assert {
    use crosscheck::assert::{
        Array, Element, LogRecord, Shaped, assert_arrays_close, assert_arrays_equal, assert_error,
        assert_no_warnings, assert_panics, assert_warns, capture_logs, forward_logs,
    };
}
mod in_crosscheck_command {
    use crosscheck::command::{Output, Shell, mask_column, shell};
}
#[cfg(feature = "console")]
mod in_crosscheck_console {
    use crosscheck::console::{Block, Console, blocks, console, examples};
}
mod in_crosscheck_prelude {
    use crosscheck::prelude::{
        Columns, Param, Params, Refs, SeededRng, Table, Target, TmpDir, case_id, fixture, refs, rng,
        rng_seed, seed, target, test_name, tmp_dir,
    };
}
mod in_crosscheck_data {
    use crosscheck::data::{
        Column, Columns, Comparison, Difference, Encoding, EncodingError, Error, Format, Result, Retyped,
        Row, RowDifference, Table, Timestamp, Type, Value, constraints, csv, database, rexpy, source,
    };
}
mod in_crosscheck_data_constraints {
    use crosscheck::data::constraints::{
        Check, Constraint, Constraints, DateOrder, Detection, Detector, Discoverer, Group, Limit, Precision,
        Sign, TypeChecking, Verification, Verifier, detect, discover, verify,
    };
}
mod in_crosscheck_data_csv {
    use crosscheck::data::csv::{Reader, Writer};
}
mod in_crosscheck_data_database {
    use crosscheck::data::database::{Settings, SslMode, System};
}
mod in_crosscheck_data_rexpy {
    use crosscheck::data::rexpy::{Coverage, Dialect, Examples, Lengths, Options, Pattern, coverage, infer};
}
mod in_crosscheck_data_source {
    use crosscheck::data::source::{
        Batch, Duplicates, File, Offenders, Relation, Request, Rule, Source, Summary,
    };
}
