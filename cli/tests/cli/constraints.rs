//! `discover`, `verify` and `detect`.

use std::fs::File;

use test_support::{Project, Run};

use crate::{crosscheck, prepare};

const KNOWN: &str = "id,price,code\n1,2.50,AB-1\n2,10.00,CD-2\n3,4.25,EF-3\n";
const NEW: &str = "id,price,code\n1,3.00,=A+1\n2,10.50,CD-2\n3,,EF-3\n";

/// A folder with `known.csv`, its `known.tdda`, and `new.csv`, which breaks that.
fn project() -> Project {
    let project = Project::empty();
    project.write("known.csv", KNOWN).write("new.csv", NEW);
    run(&project, "discover known.csv known.tdda").exits(0);
    project
}

fn run(project: &Project, line: &str) -> Run {
    crosscheck(project, &line.split(' ').collect::<Vec<_>>())
}

fn piped(project: &Project, line: &str, input: &str) -> Run {
    let input = File::open(project.path(input)).unwrap();
    Run::of(prepare(project, &line.split(' ').collect::<Vec<_>>()).stdin(input))
}

#[test]
fn discover_prints_unless_a_file_is_named() {
    let project = project();
    for line in ["discover known.csv", "discover known.csv -", "discover -r -R known.csv"] {
        assert_eq!(run(&project, line).exits(0).stdout, project.read("known.tdda"));
    }
    assert_eq!(piped(&project, "discover -", "known.csv").stdout, project.read("known.tdda"));
    run(&project, "discover --rex known.csv").says("\"rex\": [");
}

#[test]
fn verify_says_what_it_found_and_exits_with_1() {
    let project = project();
    run(&project, "verify known.csv").exits(0).says("id: type ✓").says("18 constraints passed and 0 failed");
    let expected = "price: type OK  min OK  max X  sign OK  max_nulls X\n    \
        max 10.0: broken by 1 record: \"10.50\" in record 2\n    max_nulls 0: broken by 1 record: record 3\n\
        16 constraints passed and 2 failed, on 3 records\n";
    assert_eq!(run(&project, "verify -f -7 new.csv known.tdda").exits(1).stdout, expected);
    run(&project, "verify new.csv known.tdda --epsilon 0.05 --format json")
        .says(r#"{"passes": 17, "failures": 1, "fields": {"id": {"type": true, "#);
    piped(&project, "verify new.csv -", "known.tdda").exits(1);
}

#[test]
fn types_are_sloppy_unless_strict() {
    let project = project();
    project.write("whole.csv", "id,price,code\n1,3,AB-1\n");
    run(&project, "verify whole.csv known.tdda").exits(0);
    run(&project, "verify whole.csv known.tdda --type_checking strict").exits(1).says("the field is int");
}

#[test]
fn detect_writes_failing_records_as_they_were_read() {
    let project = project();
    run(&project, "detect new.csv known.tdda bad.csv").exits(1).says("2 records fail; see bad.csv");
    let expected = "id,price,code,price_max_ok,price_nonnull_ok,n_failures\n2,10.50,CD-2,false,true,1\n3,,EF-3,,false,1\n";
    assert_eq!(project.read("bad.csv"), expected);
    assert_eq!(
        piped(&project, "detect - known.tdda - --per-constraint --output-fields", "new.csv").stdout,
        expected
    );
    let line = "detect new.csv known.tdda - --write-all --index --interleave --int --spreadsheet-safe --output-fields price code";
    let expected = "RowNumber,price,price_max_ok,price_nonnull_ok,code,n_failures\n\
        1,3.00,1,1,'=A+1,0\n2,10.50,0,1,CD-2,1\n3,,,0,EF-3,1\n";
    assert_eq!(run(&project, line).stdout, expected);
}

#[test]
fn detect_removes_an_old_file_when_nothing_fails() {
    let project = project();
    project.write("bad.csv", "old");
    run(&project, "detect known.csv known.tdda bad.csv").exits(0).says("no record fails");
    assert_eq!(std::fs::read_dir(project.dir()).unwrap().count(), 3);
}

#[test]
fn no_input_is_overwritten() {
    let project = project();
    for line in [
        "detect new.csv known.tdda ./new.csv",
        "detect new.csv known.tdda known.tdda",
        "discover new.csv new.csv",
    ] {
        run(&project, line).exits(2).says("is an input");
    }
    piped(&project, "detect - known.tdda new.csv", "new.csv").exits(2);
    run(&project, "discover known.csv new.csv").exits(2).says("ends in .tdda");
    assert_eq!(project.read("new.csv"), NEW);
}

#[test]
fn bad_input_gives_status_2_and_leaves_the_output_alone() {
    let project = project();
    project
        .write("out", "old")
        .write("ragged.csv", "id,price\n1,2\n3\n")
        .write("broken.tdda", "{\"fields\":\n");
    project.write("rex.tdda", r#"{"fields": {"code": {"rex": ["[a"]}}}"#);
    for (line, message) in [
        ("discover ragged.csv out", "ragged.csv, line 3: this row has 1 cell"),
        ("detect ragged.csv known.tdda out", "ragged.csv, line 3"),
        ("detect new.csv broken.tdda out", "broken.tdda, line 2: not valid JSON"),
        ("detect new.csv rex.tdda out", "rex.tdda: field \"code\", rex: the regex [a is not valid"),
        ("detect absent.csv known.tdda out", "absent.csv: No such file"),
        ("detect new.csv known.tdda out --output-fields prise", "no field \"prise\""),
        ("detect new.csv known.tdda out --epsilon -1", "epsilon must be"),
        ("verify new.csv", "new.tdda: No such file"),
    ] {
        run(&project, line).exits(2).says(message);
        assert_eq!(project.read("out"), "old");
    }
}

#[test]
fn options_say_what_a_file_cannot() {
    let project = Project::empty();
    project.write("odd.csv", b"a:b\nday:n\n01/02/2020:1.000\n03/02/2020:\xed\xe5\xf2\n");
    let line = "discover odd.csv --separator : --skip-rows 1 --encoding cp1251 --null нет --decimal comma";
    run(&project, line).says("\"max\": 1000,").says("the day or the month first");
    run(&project, &format!("{line} --day-first")).says("\"max\": \"2020-02-03 00:00:00\"");
}

#[cfg(feature = "arrow")]
#[test]
fn parquet_and_feather_go_out_and_come_in() {
    let project = project();
    for file in ["bad.parquet", "bad.feather"] {
        run(&project, &format!("detect new.csv known.tdda {file} --no-per-constraint")).exits(1);
        let again = piped(&project, "detect - known.tdda - --no-per-constraint", file).exits(1);
        assert_eq!(again.stdout, "id,price,code,n_failures,n_failures_\n2,10.5,CD-2,1,1\n3,,EF-3,1,1\n");
    }
}

#[test]
fn a_misspelt_constraint_fails_with_the_right_spelling() {
    let project = project();
    project.write("typo.tdda", r#"{"fields": {"price": {"max_null": 0}}}"#);
    run(&project, "verify known.csv typo.tdda").exits(1).says("write \"max_nulls\"");
    run(&project, "detect known.csv typo.tdda bad.csv").exits(1).says("write \"max_nulls\"");
}
