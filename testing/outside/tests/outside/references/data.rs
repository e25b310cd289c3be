//! What is not a cell or a constraint, and must not be skipped in silence: titles and unknown keys.

use super::{one, step, write_all};

#[test]
fn lines_above_a_header_are_compared_and_written() {
    let suite = one(step("csv_file", "out.csv", "rain.csv"));
    suite.write("refdata/rain.csv", "All stations,\n,\ntown,mm\nOban,1.50\n");
    suite.write("out.csv", "All stations\ntown,mm\nOban,1.5\n");
    suite.run(&[]).exits(0).never_says("warning");
    suite.write("out.csv", "town,mm\nOban,1.5\n");
    suite.run(&[]).exits(0).says("rain.csv: the lines above the header differ: no line (expected \"All");
    suite.write("out.csv", "ERROR: no data\ntown,mm\nOban,1.5\n");
    suite.run(&[]).exits(101).says("differ: \"ERROR: no data\" (expected \"All stations\")");
    write_all(&suite);
    assert_eq!(suite.read("refdata/rain.csv"), "ERROR: no data\ntown,mm\nOban,1.50\n");
    // This title is taken for a header, so the reference cannot be read.
    suite.write("refdata/rain.csv", "Rain, all stations\ntown,mm,days\nOban,1.5,3\n");
    suite.run(&[]).exits(101).says("this row has 3 cells").says("differ: \"ERROR: no data\"");
}

#[test]
fn a_misspelt_key_fails_and_an_unknown_one_is_named_by_a_run_that_passes() {
    let suite = one(step("constraints", "kg\n1\n", "a.tdda"));
    suite.write("refdata/a.tdda", r#"{"fields": {"kg": {"Min": 5}}}"#);
    suite.run(&[]).exits(101).says("write \"min\"");
    suite.write("refdata/a.tdda", r#"{"fields": {"kg": {"unit": "kg"}}}"#);
    suite.run(&[]).exits(0).says("a.tdda: skipped the unknown constraint \"unit\"");
}
