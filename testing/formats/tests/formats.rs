//! Parquet and Feather references. The suite is in the workspace so that it shares one build of Arrow.

#[macro_use]
extern crate crosscheck;

use std::env;
use std::process::Command;

use crosscheck::assert::assert_panics;
use crosscheck::data::Column;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture(params)]
fn name() -> Params<&'static str> {
    Params::of(["rain.parquet", "rain.feather"])
}

fn rain(last: f64) -> Table {
    Table::new([Column::new("code", ["007", "8"]), Column::new("mm", [None, Some(last)])]).unwrap()
}

#[test]
fn a_reference_is_compared_by_its_values(name: &'static str, refs: Refs, tmp_dir: TmpDir) {
    let (refs, actual) = (refs.location(&*tmp_dir), tmp_dir.join(format!("actual-{name}")));
    rain(1.5).write(tmp_dir.join(name)).unwrap();
    refs.assert_table(&rain(1.5), name);
    rain(1.75).write(&actual).unwrap();
    refs.tolerance(0.5, 0.0).assert_csv_file(&actual, name);
    assert_panics(|| refs.assert_table(&rain(1.75), name), "1 cell differs: 1 in mm");
    assert_panics(|| refs.assert_csv_file(&actual, name), "1 cell differs: 1 in mm");
}

#[test]
#[ignore = "the next test runs it"]
fn writer(name: &'static str, refs: Refs) {
    let Some(folder) = env::var_os("FORMATS_FOLDER") else {
        crosscheck::skip!("it has no folder to write to")
    };
    refs.location(folder).assert_table(&rain(2.0), name);
}

#[test]
fn a_written_reference_keeps_its_types(name: &'static str, tmp_dir: TmpDir) {
    let mut suite = Command::new(env::current_exe().unwrap());
    suite.args(["--exact", &format!("writer::{name}"), "--ignored", "--write-all"]);
    assert!(suite.env("FORMATS_FOLDER", &*tmp_dir).status().unwrap().success());
    let written = Table::read(tmp_dir.join(name)).unwrap();
    assert_eq!((written.row(1).get("code"), written.row(1).get("mm")), ("8".into(), 2.0.into()));
}
